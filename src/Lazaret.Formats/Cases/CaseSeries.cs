using Lazaret.Settings;

namespace Lazaret.Formats.Cases;

/// <summary>How often a series is reported.</summary>
internal enum Cadence
{
    Daily,
    Weekly,
    Monthly,
    Irregular,
}

/// <summary>One count and the days that it covers, both included.</summary>
/// <param name="First">The first day. It equals the last for a prevalence and for the first of running totals.</param>
/// <param name="Last">The last day, by which the count is dated.</param>
/// <param name="Cumulative">All reported cases up to and including the last day; or the prevalence on that day.</param>
/// <param name="New">
/// The cases of these days alone, negative after a correction. Null for a prevalence and for the first of running totals.
/// </param>
internal readonly record struct CaseReport(DateOnly First, DateOnly Last, double Cumulative, double? New)
{
    public int Days => Last.DayNumber - First.DayNumber + 1;
}

/// <summary>One place's cases. A day that no report covers is missing, not zero. Immutable.</summary>
/// <param name="Reports">At least one, in order. No two cover the same day.</param>
/// <param name="Counts">What the file's numbers count.</param>
/// <param name="Cadence">How often the file has a count.</param>
/// <param name="Source">The column that was read, for the user.</param>
/// <param name="IsDated">
/// False if the file numbers its days or weeks; day 0 is then <see cref="CaseOptions.Start"/>.
/// </param>
[FromFile]
internal sealed record CaseSeries(
    IReadOnlyList<CaseReport> Reports, CaseCounts Counts, Cadence Cadence, string Source, bool IsDated)
{
    /// <summary>The reports as the file lists them: with the zeros that only fill the days between two reports.</summary>
    public IReadOnlyList<CaseReport> Listed { get; init; } = Reports;

    /// <summary>The first day that a report covers.</summary>
    public DateOnly First => Reports[0].First;

    public DateOnly Last => Reports[^1].Last;

    /// <summary>All reported cases; or the last prevalence.</summary>
    public double Total => Reports[^1].Cumulative;

    /// <summary>The days between the first and the last that no report covers.</summary>
    public int MissingDays => Last.DayNumber - First.DayNumber + 1 - Reports.Sum(report => report.Days);
}
