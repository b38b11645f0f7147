using System.Numerics;

namespace Lazaret.Risk.MessagePassing;

/// <summary>The likelihood of an observation: one number for some of a person's states, and another for the rest.</summary>
internal readonly record struct Likelihood(int Person, int States, float Inside, float Outside);

/// <summary>
/// One day of the window: its contacts with their messages, its evidence, and what each chain leaves between sweeps.
/// </summary>
internal sealed class DayOfMessages(int blocks, int states, float background, Vector2[] linkRoom)
{
    public Links Links { get; } = new(linkRoom);

    /// <summary>
    /// Each chain at noon: its probabilities before transmission after a forward sweep, its likelihoods after
    /// transmission after a backward one.
    /// </summary>
    public Vector<float>[] Noon { get; } = new Vector<float>[blocks * states];

    /// <summary>
    /// Each person's chance of infection on this day, if susceptible, from no contact on the roster. Null if it is the
    /// background for all.
    /// </summary>
    public float[]? FromOutside { get; set; }

    /// <summary>1 − q: that chance from all sources.</summary>
    public float[] Caught { get; } = new float[blocks * Vector<float>.Count];

    /// <summary>φ: the likelihood ratio that the contacts' evidence gives to "this person transmits today".</summary>
    public float[] Blame { get; } = new float[blocks * Vector<float>.Count];

    /// <summary>g: the relative gain in the likelihood of each person's evidence if they were infected today.</summary>
    public float[] Gain { get; } = new float[blocks * Vector<float>.Count];

    /// <summary>The evidence about the midnight that begins the day.</summary>
    public List<Likelihood> Morning { get; } = [];

    /// <summary>The evidence about the midnight that ends it.</summary>
    public List<Likelihood> Evening { get; } = [];

    /// <summary>Becomes a new day on which nothing has been heard yet.</summary>
    public void Reset(ReadOnlySpan<Meeting> meetings, float hazardFactor)
    {
        Morning.Clear();
        Evening.Clear();
        Array.Fill(Noon, Vector<float>.One);
        Array.Fill(Blame, 1);
        Array.Clear(Gain);
        Links.Reset(meetings, hazardFactor);
    }

    /// <summary>Sets <see cref="Caught"/> to what it is before any contact on the roster.</summary>
    public void CatchFromOutside()
    {
        if (FromOutside is null)
        {
            Array.Fill(Caught, background);
        }
        else
        {
            FromOutside.CopyTo(Caught, 0);
        }
    }

    /// <summary>Sends u from each person's odds of transmitting, and gathers <see cref="Caught"/>.</summary>
    public void SendForward(float[] odds)
    {
        CatchFromOutside();
        Links.SendForward(odds, Caught);
    }

    /// <summary>
    /// Sends r from each person's <see cref="Gain"/>, and gathers <see cref="Blame"/>. Strong messages go by way of
    /// <paramref name="repeats"/>.
    /// </summary>
    public void SendBackward(int day, RepeatedContacts repeats)
    {
        Array.Fill(Blame, 1);
        Links.SendBackward(Gain, Blame, day, repeats);
    }
}
