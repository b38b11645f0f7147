namespace Lazaret.Formats.Cases;

/// <summary>Makes reports of a series' dated counts, and warns of what looks wrong in them.</summary>
/// <param name="meaning">What the numbers count.</param>
/// <param name="notices">Takes warnings.</param>
internal sealed class CaseTally(CaseCounts meaning, CaseNotices notices)
{
    /// <param name="counts">In order, each with its first day.</param>
    public CaseReport[] Reports(DatedCount[] counts)
    {
        List<CaseReport> reports = [];
        foreach (DatedCount count in counts)
        {
            if (count.Value is { } value)
            {
                reports.Add(Report(count, value, reports.Count > 0 ? reports[^1] : null));
            }
        }

        RefuseNegative(reports);
        WarnOfFalls(reports);
        WarnOfFractions(counts);
        if (meaning == CaseCounts.New)
        {
            WarnOfGaps(counts, reports);
        }

        return [.. reports];
    }

    private CaseReport Report(DatedCount count, double value, CaseReport? before) => (meaning, before) switch
    {
        (CaseCounts.New or CaseCounts.LineList, _) =>
            new CaseReport(count.First!.Value, count.Date, (before?.Cumulative ?? 0) + value, value),
        (CaseCounts.Cumulative, { } earlier) =>
            new CaseReport(earlier.Last.AddDays(1), count.Date, value, value - earlier.Cumulative),
        _ => new CaseReport(count.Date, count.Date, value, null),
    };

    private void RefuseNegative(List<CaseReport> reports)
    {
        if (reports.Find(report => report.Cumulative < 0) is { Cumulative: < 0 } negative)
        {
            throw notices.Error(
                Codes.BadValue,
                $"The total on {notices.Day(negative.Last)} is negative ({negative.Cumulative}). "
                + "Mend it, or choose another column.");
        }
    }

    private void WarnOfFalls(List<CaseReport> reports)
    {
        if (reports.FindAll(report => report.New < 0) is [var first, ..] falls)
        {
            double before = first.Cumulative - first.New!.Value;
            string cause = first.Cumulative < before / 2
                ? $"If the numbers are not running totals, set counts ({Mention.Option("counts")}) to what they are. "
                    + "If they start again each year, the last total is not that of the whole file."
                : "This is usually a correction; it was kept.";
            string dates = notices.Dates([.. falls.Select(fall => fall.Last)]);
            notices.Warn(Codes.DoubtfulData, $"The total falls from {before} to {first.Cumulative} on {dates}. {cause}");
        }
    }

    private void WarnOfFractions(DatedCount[] counts)
    {
        double[] values = [.. DatedCount.Values(counts).Where(value => value != 0)];
        if (values.Count(value => !double.IsInteger(value)) * 2 > values.Length)
        {
            notices.Warn(
                Codes.DoubtfulData,
                "Most of the numbers are not whole, so they may be rates or averages. They were read as numbers of cases.");
        }
    }

    private void WarnOfGaps(DatedCount[] counts, List<CaseReport> reports)
    {
        DateOnly next = counts[0].First!.Value;
        DateOnly? firstMissing = null;
        int days = 0;
        foreach (CaseReport report in reports)
        {
            firstMissing ??= report.First > next ? next : null;
            days += report.First.DayNumber - next.DayNumber;
            next = report.Last.AddDays(1);
        }

        if (firstMissing is { } date)
        {
            notices.Warn(
                Codes.MissingCounts,
                $"There is no count for {notices.Day(date)}{(days > 1 ? $" and {Plural.Count(days - 1, "later day")}" : "")}. "
                + "A gap is missing, not zero, so the total is that of the other days.");
        }
    }
}
