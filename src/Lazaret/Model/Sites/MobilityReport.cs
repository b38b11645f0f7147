using Lazaret.Settings;

namespace Lazaret.Mobility;

/// <summary>Measured falls in visits, such as one place's rows of Google's Community Mobility Reports.</summary>
/// <param name="Falls">
/// By site type and date, the share by which visits were below their baseline (negative if above it).
/// A date without a value is absent.
/// </param>
[FromFile]
public sealed record MobilityReport(IReadOnlyDictionary<string, IReadOnlyDictionary<DateOnly, double>> Falls)
{
    /// <summary>
    /// The mean fall over the dates from <paramref name="first"/> to <paramref name="last"/> that have a value.
    /// </summary>
    internal double? MeanFall(string siteType, DateOnly first, DateOnly last) => Falls.GetValueOrDefault(siteType)?
        .Where(day => day.Key >= first && day.Key <= last)
        .OrderBy(day => day.Key)
        .Average(day => (double?)day.Value);
}
