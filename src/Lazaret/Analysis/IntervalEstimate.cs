namespace Lazaret.Analysis;

/// <summary>An estimate with its 95% interval.</summary>
internal readonly record struct IntervalEstimate(double Value, double Low, double High)
{
    public const double Level = 0.95;

    /// <summary>The standard normal quantile of a two-sided 95% interval.</summary>
    public const double Z = 1.959963984540054;

    /// <summary>The fall in log-likelihood at the ends of a 95% profile interval.</summary>
    public const double ProfileDrop = Z * Z / 2;

    public static IntervalEstimate Undefined => new(double.NaN, double.NaN, double.NaN);
}
