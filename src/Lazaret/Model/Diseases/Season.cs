using Lazaret.Settings;

namespace Lazaret.Diseases;

/// <summary>A factor 1 + amplitude × cos(2π (t − peak) / period) on all transmission.</summary>
public sealed record Season
{
    /// <summary>How far transmission rises above and falls below its mean, as a share.</summary>
    [Within(0, 1)]
    public double Amplitude { get; init; } = 0.2;

    /// <summary>A day of highest transmission.</summary>
    public Day Peak { get; init; }

    /// <summary>Days from one peak to the next.</summary>
    [Within(1, 3660)]
    public double PeriodDays { get; init; } = 365.25;

    internal double FactorAt(double hours, DateOnly start) =>
        1 + (Amplitude * Math.Cos(2 * Math.PI * ((hours / 24) - 0.5 - Peak.Since(start)) / PeriodDays));

    /// <summary>A bound on the factor from one hour to another, from the cosine's steepest slope.</summary>
    internal double MostBetween(double from, double to, DateOnly start) =>
        Math.Min(1 + Amplitude, FactorAt(from, start) + (Amplitude * 2 * Math.PI * (to - from) / 24 / PeriodDays));
}
