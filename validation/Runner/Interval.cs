using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Lazaret.Validation;

/// <summary>
/// A value with its interval, which is of 95% unless it is made otherwise. It formats as a number does, so that
/// <c>$"{infected:N0}"</c> gives "1,580 (1,490 to 1,670)".
/// </summary>
internal readonly record struct Interval(double Value, double Low, double High) : IFormattable
{
    /// <summary>A value without an interval.</summary>
    public static implicit operator Interval(double value) => new(value, value, value);

    /// <summary>Scales by a positive factor.</summary>
    public static Interval operator *(Interval interval, double factor) =>
        new(interval.Value * factor, interval.Low * factor, interval.High * factor);

    public static Interval operator -(double whole, Interval part) =>
        new(whole - part.Value, whole - part.High, whole - part.Low);

    /// <summary>The mean of independent values, with Student's interval. One value has none.</summary>
    public static Interval Mean(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Mean();
        double margin = all.Length < 2
            ? double.NaN
            : StudentT.InvCDF(0, 1, all.Length - 1, 0.975) * all.StandardDeviation() / Math.Sqrt(all.Length);
        return new Interval(mean, mean - margin, mean + margin);
    }

    /// <summary>The mean difference of paired values, such as two arms' rollouts.</summary>
    public static Interval Difference(double[] values, double[] baseline) =>
        Mean(Pairs(values, baseline).Select(pair => pair.First - pair.Second));

    /// <summary>The ratio of the means of paired values, by the delta method. <c>1 - Ratio(…)</c> is the share saved.</summary>
    public static Interval Ratio(double[] values, double[] baseline)
    {
        double scale = baseline.Mean();
        double ratio = values.Mean() / scale;
        return Mean(Pairs(values, baseline).Select(pair => ratio + ((pair.First - (ratio * pair.Second)) / scale)));
    }

    /// <summary>A share of independent trials, with Wilson's interval.</summary>
    public static Interval Share(int successes, int trials)
    {
        double z = Normal.InvCDF(0, 1, 0.975);
        double centre = (successes + (z * z / 2)) / (trials + (z * z));
        double margin = z * Math.Sqrt(((double)successes * (trials - successes) / trials) + (z * z / 4)) / (trials + (z * z));
        return new Interval((double)successes / trials, Math.Max(0, centre - margin), Math.Min(1, centre + margin));
    }

    /// <summary>The median, with the range that holds the central share of the values themselves.</summary>
    public static Interval Spread(IEnumerable<double> values, double share = 0.9)
    {
        double[] sorted = [.. values.Order()];
        double At(double level) => SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R7);
        return new Interval(At(0.5), At((1 - share) / 2), At((1 + share) / 2));
    }

    public bool Holds(double value) => Low <= value && value <= High;

    public string ToString(string? format, IFormatProvider? formatProvider) => double.IsNaN(Low)
        ? Markdown.Number(Value, format)
        : $"{Markdown.Number(Value, format)} ({Markdown.Number(Low, format)} to {Markdown.Number(High, format)})";

    public override string ToString() => ToString("G3", null);

    private static IEnumerable<(double First, double Second)> Pairs(double[] values, double[] baseline) =>
        values.Length == baseline.Length ? values.Zip(baseline) : throw new ArgumentException("The values are not paired.");
}
