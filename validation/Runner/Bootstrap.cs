using Lazaret.Randomness;

namespace Lazaret.Validation;

internal static class Bootstrap
{
    private const int Resamples = 1000;

    /// <summary>A statistic of independent units, with the central 95% of its values over resamples of them.</summary>
    public static Interval Of<T>(IEnumerable<T> units, Func<T[], double> statistic)
    {
        T[] all = [.. units];
        RandomStream random = RandomKey.FromSeed(1).With("bootstrap").Stream();
        IEnumerable<double> values = Enumerable.Range(0, Resamples)
            .Select(_ => statistic(Array.ConvertAll(all, _ => all[random.Below(all.Length)])))
            .Where(double.IsFinite);
        return Interval.Spread(values, 0.95) with { Value = statistic(all) };
    }
}
