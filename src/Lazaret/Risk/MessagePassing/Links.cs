using System.Numerics;
using System.Runtime.CompilerServices;
using Lazaret.Epidemics;

namespace Lazaret.Risk.MessagePassing;

/// <summary>
/// One day's pairs and the messages between them, which is where message passing spends its time. Each direction of
/// infection needs u only in a backward sweep and r only in a forward one, so the two take turns in one field.
/// Pairs go in batches: fetch both people's values, compute in vectors, and hand the results to both people.
/// </summary>
/// <param name="byPerson">
/// Room, shared by all days, for what each person sends (X) beside what they gather (Y). People are read in no order,
/// so keeping the two together halves the misses of the cache.
/// </param>
internal sealed unsafe class Links(Vector2[] byPerson)
{
    /// <summary>The memory of one pair, with the spare room that days of unequal length need.</summary>
    public const double BytesPerPair = 20.7;

    private const int Batch = 128;

    // A contact that cannot fail would make an escape from it impossible to explain.
    private const float MostTransmission = 0.999f;
    private const float LeastDivisor = 1e-6f;

    // Each batch lists its first people and then its second ones. A message stands beside the person who would infect.
    private int[] ends = [];
    private float[] messages = [], chances = [];
    private int batches;

    /// <summary>τ, for a day's hazard.</summary>
    public static float ChanceOfTransmission(float hazard) => float.MinNative(MostTransmission, 1 - MathF.Exp(-hazard));

    /// <summary>Takes a new day's pairs. Checking their people here is what lets the sweeps run without bounds checks.</summary>
    public void Reset(ReadOnlySpan<Meeting> meetings, float hazardFactor)
    {
        batches = (meetings.Length + Batch - 1) / Batch;
        if (chances.Length < batches * Batch)
        {
            int room = (batches + (batches / 32)) * Batch;
            ends = new int[2 * room];
            messages = new float[2 * room];
            chances = new float[room];
        }

        // The last batch is filled up with contacts that cannot transmit.
        Array.Fill(messages, 1);
        for (int i = 0; i < batches * Batch; i++)
        {
            Meeting meeting = i < meetings.Length ? meetings[i] : default;
            uint highest = Math.Max((uint)meeting.A, (uint)meeting.B);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(highest, (uint)byPerson.Length);
            int slot = i + (i & -Batch);
            ends[slot] = meeting.A;
            ends[slot + Batch] = meeting.B;
            chances[i] = ChanceOfTransmission(meeting.Hazard * hazardFactor);
        }
    }

    /// <summary>
    /// Turns each r into u, the chance that its person transmits, and adds its danger to the other's chance of being
    /// infected.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SendForward(float[] odds, float[] caught)
    {
        Pack(odds, caught);
        float* values = stackalloc float[2 * Batch];
        fixed (int* allEnds = ends)
        fixed (Vector2* people = byPerson)
        fixed (float* allMessages = messages, allChances = chances)
        {
            for (nint batch = 0; batch < batches; batch++)
            {
                int* end = allEnds + (2 * Batch * batch);
                float* message = allMessages + (2 * Batch * batch), chance = allChances + (Batch * batch);
                Fetch(people, end, values);
                int* coming = SecondPeopleAfter(end, batch);
                for (int i = 0; i < 2 * Batch; i += Vector<float>.Count)
                {
                    // Dividing by the old message leaves out what the receiver told the sender.
                    Vector<float> own = Vector.Load(values + i), transmits = own / (own + Vector.Load(message + i));
                    transmits.Store(message + i);
                    (transmits * Vector.Load(chance + (i & (Batch - 1)))).Store(values + i);
                }

                // Kept as 1 − q, because single precision would round a q near 1 to 1.
                for (nint i = 0; i < Batch; i++)
                {
                    Prefetch.Line(in people[coming[i]]);
                    float* a = &people[end[i]].Y, b = &people[end[Batch + i]].Y;
                    *a = (*a * (1 - values[Batch + i])) + values[Batch + i];
                    *b = (*b * (1 - values[i])) + values[i];
                }
            }
        }

        Unpack(caught);
    }

    /// <summary>
    /// Turns each u into r, the likelihood ratio that the other's evidence gives to its person transmitting, and
    /// multiplies it into their blame.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SendBackward(float[] gain, float[] blame, int day, RepeatedContacts repeats)
    {
        Pack(gain, blame);
        float* values = stackalloc float[2 * Batch];
        fixed (int* allEnds = ends)
        fixed (Vector2* people = byPerson)
        fixed (float* allMessages = messages, allChances = chances)
        {
            for (int batch = 0; batch < batches; batch++)
            {
                int* end = allEnds + (2 * Batch * batch);
                float* message = allMessages + (2 * Batch * batch), chance = allChances + (Batch * batch);
                Fetch(people, end, values);
                int* coming = SecondPeopleAfter(end, batch);
                for (int i = 0; i < 2 * Batch; i += Vector<float>.Count)
                {
                    Vector<float> tau = Vector.Load(chance + (i & (Batch - 1))), others = Vector.Load(values + (i ^ Batch));
                    Vector<float> one = Vector<float>.One, sent = tau * Vector.Load(message + i);
                    Vector<float> divisor = Vector.MaxNative(one - (sent * (one + others)), new Vector<float>(LeastDivisor));
                    Vector<float> ratio = one + Vector.MaxNative(-tau, tau * others / divisor);
                    ratio.Store(message + i);
                    if (Vector.GreaterThanAny(ratio, new Vector<float>(1 + RepeatedContacts.Strong)))
                    {
                        HoldStrong((2 * Batch * batch) + i, day, repeats);
                    }
                }

                for (nint i = 0; i < Batch; i++)
                {
                    Prefetch.Line(in people[coming[i]]);
                    people[end[i]].Y *= message[i];
                    people[end[Batch + i]].Y *= message[Batch + i];
                }
            }
        }

        Unpack(blame);
    }

    /// <summary>
    /// Delivers a message that was held back. The next forward sweep leaves out the pair's <paramref name="whole"/>
    /// blame.
    /// </summary>
    public void Deliver(float[] blame, int slot, float ratio, float whole)
    {
        messages[slot] = whole;
        blame[ends[slot]] *= ratio;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fetch(Vector2* people, int* numbers, float* values)
    {
        for (nint i = 0; i < 2 * Batch; i += 4)
        {
            values[i] = people[numbers[i]].X;
            values[i + 1] = people[numbers[i + 1]].X;
            values[i + 2] = people[numbers[i + 2]].X;
            values[i + 3] = people[numbers[i + 3]].X;
        }
    }

    // Pairs come in the order of their first people, so it is the second ones who must be asked for ahead.
    private int* SecondPeopleAfter(int* end, nint batch) => batch + 1 < batches ? end + (3 * Batch) : end;

    private void Pack(ReadOnlySpan<float> sent, ReadOnlySpan<float> gathered)
    {
        Span<Vector2> people = byPerson;
        for (int person = 0; person < people.Length; person++)
        {
            people[person].X = sent[person];
            people[person].Y = gathered[person];
        }
    }

    private void Unpack(Span<float> gathered)
    {
        ReadOnlySpan<Vector2> people = byPerson;
        for (int person = 0; person < people.Length; person++)
        {
            gathered[person] = people[person].Y;
        }
    }

    private void HoldStrong(int first, int day, RepeatedContacts repeats)
    {
        for (int slot = first; slot < first + Vector<float>.Count; slot++)
        {
            if (messages[slot] > 1 + RepeatedContacts.Strong)
            {
                repeats.Hold(day, slot, ends[slot], ends[slot ^ Batch], messages[slot] - 1);
                messages[slot] = 1;
            }
        }
    }
}
