using System.Runtime.CompilerServices;

namespace Lazaret.Randomness;

/// <summary>
/// Poisson counts in one look-up, for callers that can thin the surplus. The mean is rounded up, by 4% on average, to
/// one of eight steps in each doubling, and each step has an alias table.
/// </summary>
internal static class PoissonTables
{
    private const double LeastMean = 0.25, MostMean = 256;

    // What is left of a double without these bits is its exponent and three leading digits.
    private const int DroppedBits = 49;

    private static readonly long FirstStep = BitConverter.DoubleToInt64Bits(LeastMean) >> DroppedBits;

    // The process's own: 81 tables of a few kilobytes at most, each built on first use and never changed.
    // Threads may race to build one, since all build the same.
    private static readonly AliasTable[] Tables =
        new AliasTable[(BitConverter.DoubleToInt64Bits(MostMean) >> DroppedBits) - FirstStep + 1];

    /// <summary>A Poisson count whose mean is <paramref name="drawnMean"/>, which is at least <paramref name="mean"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int DrawAtLeast(double mean, RandomKey key, out double drawnMean)
    {
        RandomStream random = key.Stream();
        if (mean is not (>= LeastMean and < MostMean))
        {
            drawnMean = mean;
            return Untabulated(mean, key);
        }

        long step = (BitConverter.DoubleToInt64Bits(mean) >> DroppedBits) + 1;
        drawnMean = BitConverter.Int64BitsToDouble(step << DroppedBits);
        ref AliasTable table = ref Tables[step - FirstStep];
        return (table.IsBuilt ? table : table = Tabulate(drawnMean)).Draw(random.NextBits());
    }

    private static int Untabulated(double mean, RandomKey key)
    {
        RandomStream random = key.Stream();
        return random.Poisson(mean);
    }

    // The counts left out have a chance below 10⁻¹² together.
    private static AliasTable Tabulate(double mean)
    {
        double[] weights = new double[(int)(mean + (7.5 * Math.Sqrt(mean))) + 12];
        weights[0] = 1;
        for (int count = 1; count < weights.Length; count++)
        {
            weights[count] = weights[count - 1] * mean / count;
        }

        return new AliasTable(weights);
    }
}
