using System.Runtime.CompilerServices;
using Lazaret.Randomness;

namespace Lazaret.NetworkWorld;

/// <summary>A person's contacts per day at night (λmin) and at noon (λmax).</summary>
internal readonly record struct ContactRates(float Night, float Peak)
{
    /// <summary>The rates of an edge between two people, or of a person under two limits.</summary>
    public ContactRates Lower(ContactRates other) => new(float.MinNative(Night, other.Night), float.MinNative(Peak, other.Peak));

    /// <summary>
    /// The rate at a moment when the cycle stands at <paramref name="daylight"/>, from 0 at midnight to 1 at noon (eq.
    /// 6).
    /// </summary>
    public float At(float daylight) => float.MaxNative(Night, Peak * daylight);
}

/// <summary>A contact that takes place unless something limits its two people.</summary>
/// <param name="Start">Hours since midnight.</param>
/// <param name="End">Hours since midnight, at most 24.</param>
/// <param name="Daylight">Where the daily cycle stands at its start.</param>
/// <param name="Need">It takes place if the edge's rate is above this, so a stricter limit only ever removes contacts.</param>
internal readonly record struct Spell(float Start, float End, float Daylight, float Need);

/// <summary>When edges are active: a pure function of its arguments, so the world and the estimators see one history.</summary>
internal interface IEdgeActivity
{
    /// <summary>An edge's spells on a day in order of their start, in a buffer that grows as needed.</summary>
    /// <param name="dayKey">The key of this rollout's day.</param>
    /// <param name="day">The day.</param>
    /// <param name="edge">The edge.</param>
    /// <param name="buffer">Holds the result until the next call.</param>
    Span<Spell> Spells(RandomKey dayKey, int day, long edge, ref Spell[] buffer);
}

/// <summary>Activations as a Poisson process that peaks at noon, each of exponential length (Schneider et al., eq. 6).</summary>
internal sealed class DailyCycle : IEdgeActivity
{
    private const int Steps = 1024;
    private const int SecondsPerDay = 86_400;

    // The day cut into steps of equal expected activations, in which the process is homogeneous.
    private readonly (float Start, float Length, float Daylight, float Rate)[] steps = new (float, float, float, float)[Steps];
    private readonly float stepsPerActivation;
    private readonly float meanHours;

    public DailyCycle(ContactRates usual, double degree, double contactMinutes)
    {
        double[] soFar = new double[SecondsPerDay + 1];
        for (int second = 0; second < SecondsPerDay; second++)
        {
            soFar[second + 1] = soFar[second] + (usual.At(Daylight((second + 0.5) / 3600)) / SecondsPerDay);
        }

        ContactsPerDay = soFar[^1];
        stepsPerActivation = (float)(Steps * degree / ContactsPerDay);
        meanHours = (float)(contactMinutes / 60);
        float start = 0;
        for (int step = 0; step < Steps; step++)
        {
            int found = Array.BinarySearch(soFar, ContactsPerDay * (step + 1) / Steps);
            float end = Math.Min(found < 0 ? ~found : found, SecondsPerDay) / 3600f;
            float daylight = Daylight((start + end) / 2);
            steps[step] = (start, end - start, daylight, usual.At(daylight));
            start = end;
        }
    }

    /// <summary>The daily mean of the usual rates: 37.7 for the paper's (eq. 8).</summary>
    public double ContactsPerDay { get; }

    public Span<Spell> Spells(RandomKey dayKey, int day, long edge, ref Spell[] buffer)
    {
        RandomStream random = dayKey.With(edge).Stream();
        int count = 0;
        for (float position = 0; ;)
        {
            // One draw gives the gap, the length and the need: 24, 24 and 16 bits.
            ulong bits = random.NextBits();
            position += stepsPerActivation * Exponential((int)(bits >> 40));
            if (position >= Steps)
            {
                return buffer.AsSpan(0, count);
            }

            if (count == buffer.Length)
            {
                Array.Resize(ref buffer, (2 * count) + 16);
            }

            int index = float.ConvertToIntegerNative<int>(position);
            ref readonly var step = ref steps[index];
            float start = step.Start + (step.Length * (position - index));
            float end = float.MinNative(24, start + (meanHours * Exponential((int)(bits >> 16) & 0xFFFFFF)));
            buffer[count++] = new Spell(start, end, step.Daylight, step.Rate * (ushort)bits * (1f / 65_536));
        }
    }

    /// <summary>A spell at a given time that a limit removes as often as it removes a simulated one.</summary>
    public Spell Recorded(float start, float end, RandomKey key)
    {
        ref readonly var step = ref steps[key.Bits >> 54];
        return new Spell(start, end, step.Daylight, step.Rate * (ushort)key.Bits * (1f / 65_536));
    }

    /// <summary>−ln of a uniform 24-bit draw, to within 0.00001. It is inlined, and the same on every platform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static float Exponential(int draw)
    {
        const int RootHalf = 0x3F3504F3;
        int bits = BitConverter.SingleToInt32Bits(draw + 0.5f) - RootHalf;
        float mantissa = BitConverter.Int32BitsToSingle((bits & 0x7FFFFF) + RootHalf);
        float s = (mantissa - 1) / (mantissa + 1), square = s * s;
        return ((24 - (bits >> 23)) * 0.6931472f) - (s * (2 + (square * ((2f / 3) + (square * 0.4f)))));
    }

    private static float Daylight(double hours)
    {
        static double Fourth(double x) => x * x * x * x;
        return (float)Fourth(1 - Fourth(double.CosPi(hours / 24)));
    }
}
