namespace Lazaret.Risk.MessagePassing;

/// <summary>
/// Two people whose messages leave each other out over the whole window. Side 0 is <see cref="A"/> and side 1 is
/// <see cref="B"/>, and days are positions in the window. All its numbers lie in one array, since there may be millions.
/// </summary>
internal sealed class ClosePair
{
    private readonly float[] values;
    private readonly int days;
    private readonly int states;

    public ClosePair(int a, int b, int days, int states)
    {
        A = a;
        B = b;
        this.days = days;
        this.states = states;
        values = new float[(5 * days) + (8 * states)];
        Blame(0).Fill(1);
        Blame(1).Fill(1);
    }

    public int A { get; }

    public int B { get; }

    /// <summary>The day, counted from the epidemic's first, on which they last met.</summary>
    public int LastMet { get; set; }

    /// <summary>τ on each day, and 0 where they did not meet.</summary>
    public Span<float> Transmission => values.AsSpan(0, days);

    /// <summary>
    /// Both sides' chances as the window starts. Each has them twice: without the other, and given that the other has so
    /// far escaped them.
    /// </summary>
    public Span<float> Starts => values.AsSpan(5 * days, 4 * states);

    /// <summary>The same a day later.</summary>
    public Span<float> SecondStarts => values.AsSpan((5 * days) + (4 * states), 4 * states);

    public int PersonOn(int side) => side == 0 ? A : B;

    /// <summary>Each day's chance that the other infects this side, if it is still susceptible.</summary>
    public Span<float> Danger(int side) => values.AsSpan((1 + side) * days, days);

    /// <summary>The likelihood ratio that the other's evidence gives to this side's transmitting on each day.</summary>
    public Span<float> Blame(int side) => values.AsSpan((3 + side) * days, days);

    /// <summary>Drops the window's first day, and makes room for a new last one.</summary>
    public void Slide()
    {
        SecondStarts.CopyTo(Starts);
        values.AsSpan(1, (5 * days) - 1).CopyTo(values);
        Transmission[^1] = 0;
        for (int side = 0; side < 2; side++)
        {
            Danger(side)[^1] = 0;
            Blame(side)[^1] = 1;
        }
    }
}
