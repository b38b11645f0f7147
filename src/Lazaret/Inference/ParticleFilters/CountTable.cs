using System.Runtime.CompilerServices;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>
/// A distribution of counts that is drawn by inversion in about one comparison: the top bits of the draw look up
/// where to begin. It leaves out only tails that double precision cannot tell from zero. Immutable.
/// </summary>
internal sealed class CountTable
{
    private const int GuideBits = 8;
    private const double Negligible = 1e-18;

    // The greatest draw that gives each count, from the least count on.
    private readonly ulong[] limits;
    private readonly int least;
    private readonly Guide guide;

    /// <param name="mode">The likeliest count.</param>
    /// <param name="most">The greatest possible count.</param>
    /// <param name="ratio">P(k + 1) / P(k).</param>
    private CountTable(int mode, int most, Func<int, double> ratio)
    {
        var masses = new List<double> { 1 };
        for (least = mode; least > 0 && masses[^1] > Negligible; least--)
        {
            masses.Add(masses[^1] / ratio(least - 1));
        }

        masses.Reverse();
        for (int count = mode; count < most && masses[^1] > Negligible; count++)
        {
            masses.Add(masses[^1] * ratio(count));
        }

        limits = new ulong[masses.Count];
        double total = masses.Sum();
        double below = 0;
        for (int i = 0; i < limits.Length; i++)
        {
            below += masses[i];
            limits[i] = i == limits.Length - 1 ? ulong.MaxValue : ulong.CreateSaturating(Math.ScaleB(below / total, 64));
        }

        for (int cell = 0, i = 0; cell < 1 << GuideBits; cell++)
        {
            while (limits[i] < (ulong)cell << (64 - GuideBits))
            {
                i++;
            }

            guide[cell] = (ushort)i;
        }
    }

    /// <summary>Binomial with the chance 1 − exp(−hazard).</summary>
    public static CountTable Binomial(int trials, double hazard)
    {
        double odds = MathNet.Numerics.SpecialFunctions.Expm1(hazard);
        int likeliest = Math.Min(trials, (int)((trials + 1) * (odds / (1 + odds))));
        return new CountTable(likeliest, trials, k => odds * (trials - k) / (k + 1));
    }

    public static CountTable Poisson(double mean) => new((int)mean, int.MaxValue, k => mean / (k + 1));

    /// <summary>The count for 64 random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(ulong bits)
    {
        int i = guide[(int)(bits >> (64 - GuideBits))];
        while (bits > limits[i])
        {
            i++;
        }

        return least + i;
    }

    [InlineArray(1 << GuideBits)]
    private struct Guide
    {
        private ushort first;
    }
}
