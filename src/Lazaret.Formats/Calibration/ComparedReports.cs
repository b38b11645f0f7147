using Lazaret.Formats.Cases;

namespace Lazaret.Formats.Calibration;

/// <summary>The reports of a series that a simulation can be compared with, and the days whose cases their totals lack.</summary>
internal sealed class ComparedReports
{
    /// <param name="series">The file's reports.</param>
    /// <param name="start">Day 0.</param>
    /// <param name="days">The days that can be compared.</param>
    /// <param name="sinceStart">Whether the totals leave out what was reported before day 0.</param>
    public ComparedReports(CaseSeries series, DateOnly start, int days, bool sinceStart)
    {
        int DayOf(DateOnly date) => date.DayNumber - start.DayNumber;
        bool hasFirstDay = series.Reports.Any(report => report.First <= start && report.Last >= start);
        bool isPrevalence = series.Counts == CaseCounts.Prevalence;

        // The seeds stand for the earlier cases and are counted on day 0, so without that day neither side has them.
        bool dropsEarlier = !isPrevalence && (sinceStart || (series.Counts == CaseCounts.New && !hasFirstDay));
        bool IsCompared(CaseReport report) =>
            dropsEarlier ? report.New is not null && report.First >= start : report.Last >= start;
        double earlier = dropsEarlier ? series.Reports.LastOrDefault(report => !IsCompared(report)).Cumulative : 0;
        Reports =
        [
            .. series.Reports.Where(report => IsCompared(report) && DayOf(report.Last) < days)
                .Select(report => report with { Cumulative = Math.Max(0, report.Cumulative - earlier) }),
        ];

        if (!isPrevalence && Reports.Count > 0)
        {
            // A first running total holds all days before it, and a line list had no cases before its first row.
            bool holdsThePast = Reports[0].New is null || (series.Counts == CaseCounts.LineList && series.First >= start);
            int from = holdsThePast ? Math.Max(0, DayOf(Reports[0].First)) : 0;
            UncountedDays.UnionWith(Enumerable.Range(from, DayOf(Reports[^1].Last) - from));
            UncountedDays.ExceptWith(Reports.SelectMany(report => Enumerable.Range(DayOf(report.First), report.Days)));
        }

        CaseReport[] begun = [.. series.Reports.Where(report => sinceStart ? report.First <= start : report.Last <= start)];
        if (begun is [.., var latest])
        {
            FirstDayCases = !sinceStart ? latest.Cumulative : latest.Last >= start ? latest.New / latest.Days : null;
        }
    }

    /// <summary>Those that end in the simulated period. Each total is that of the counted days.</summary>
    public IReadOnlyList<CaseReport> Reports { get; }

    public HashSet<int> UncountedDays { get; } = [];

    /// <summary>The cases that are known on day 0, or null if no report tells.</summary>
    public double? FirstDayCases { get; }
}
