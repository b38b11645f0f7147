namespace Lazaret.Formats.Cases;

/// <summary>
/// Finds the zeros that only fill the days between reports, as where a week's cases stand on its last day, and gives
/// their days to the report that follows. No case is added or lost.
/// </summary>
internal static class ZeroPadding
{
    private const int LongestDays = 14, FewestRuns = 2, FewestWeeks = 4;

    // Where this many cases are expected, chance gives none once in 20,000 times.
    private const double LeastExpected = 10;

    /// <summary>The reports without such zeros.</summary>
    public static CaseReport[] Removed(CaseReport[] reports, CaseNotices notices)
    {
        int[] withCases = [.. Enumerable.Range(0, reports.Length).Where(i => reports[i].New is not (null or 0))];
        HashSet<int> padding = IsWeekly(reports, withCases) ? OffTheWeekday(reports, withCases[0]) : Unlikely(reports, withCases);
        if (padding.Count == 0)
        {
            return reports;
        }

        List<CaseReport> kept = [];
        DateOnly? first = null;
        foreach ((int i, CaseReport report) in reports.Index())
        {
            bool followsOn = i > 0 && reports[i - 1].Last.AddDays(1) == report.First;
            first = followsOn ? first ?? report.First : report.First;
            if (!padding.Contains(i))
            {
                kept.Add(report with { First = first.Value });
                first = null;
            }
        }

        notices.Warn(
            Codes.ReadingGuessed,
            $"On {notices.Dates([.. padding.Order().Select(i => reports[i].Last)])} there are no new cases, as if no report was "
            + "made. Those days were taken to belong to the next report. "
            + $"If they truly had no cases, set period ({Mention.Option("period", "day")}).");
        return [.. kept];
    }

    private static bool IsWeekly(CaseReport[] reports, int[] withCases) =>
        withCases.Length >= FewestWeeks && withCases.DistinctBy(i => reports[i].Last.DayOfWeek).Count() == 1;

    private static HashSet<int> OffTheWeekday(CaseReport[] reports, int reported) =>
    [
        .. Enumerable.Range(0, reports.Length)
            .Where(i => reports[i].New == 0 && reports[i].Last.DayOfWeek != reports[reported].Last.DayOfWeek),
    ];

    /// <summary>The runs of zeros that the counts on both sides make unlikely, if they recur.</summary>
    private static HashSet<int> Unlikely(CaseReport[] reports, int[] withCases)
    {
        int Days(int n) => n == 0 ? 1 : reports[withCases[n]].Last.DayNumber - reports[withCases[n - 1]].Last.DayNumber;
        double PerDay(int n, int days) => reports[withCases[n]].New!.Value / days;
        bool IsPadded(int n)
        {
            int zeros = withCases[n] - withCases[n - 1] - 1;
            double rate = Math.Min(PerDay(n, Days(n)), PerDay(n - 1, Math.Max(Days(n - 1), Days(n))));
            return zeros >= 2 && Days(n) <= LongestDays && rate * zeros >= LeastExpected;
        }

        int[] padded = [.. Enumerable.Range(1, Math.Max(0, withCases.Length - 1)).Where(IsPadded)];
        if (padded.Length < FewestRuns)
        {
            return [];
        }

        static IEnumerable<int> Between(int before, int after) => Enumerable.Range(before + 1, after - before - 1);
        HashSet<int> padding = [.. padded.SelectMany(n => Between(withCases[n - 1], withCases[n]))];

        // The pattern holds for the first report too, and for the days whose report is yet to come.
        if (padded[0] == 1)
        {
            padding.UnionWith(Between(Math.Max(-1, withCases[0] - Days(1)), withCases[0]).Where(i => reports[i].New == 0));
        }

        bool isRecent = reports[^1].Last.DayNumber - reports[withCases[padded[^1]]].Last.DayNumber < LongestDays;
        if (isRecent && reports.Length - withCases[^1] <= Days(padded[^1]))
        {
            padding.UnionWith(Between(withCases[^1], reports.Length));
        }

        return padding;
    }
}
