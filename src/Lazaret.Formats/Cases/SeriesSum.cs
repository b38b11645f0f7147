using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>Adds up the chosen series of a case file on each date.</summary>
internal static class SeriesSum
{
    /// <summary>The sums in order of date. One is blank where one of its terms is, and an absent row adds nothing.</summary>
    public static DatedCount[] Of(IEnumerable<CasePart> parts) => Of(parts.SelectMany(part => part.Counts));

    /// <summary>Whether most places lack most dates, as in a file that lists only the days with cases.</summary>
    public static bool IsSparse(IReadOnlyList<CasePart> parts, DatedCount[] sums) =>
        parts.Sum(part => (long)part.Counts.Count()) * 2 < (long)parts.Count * sums.Length;

    /// <summary>The sums of running totals, in which a place without a row keeps its last total.</summary>
    public static DatedCount[] OfTotals(IReadOnlyList<CasePart> parts, DatedCount[] sums, CaseNotices notices)
    {
        // Cases of unknown place leave the file when they are assigned to one.
        DatedCount[] carried = [.. parts.Where(part => !part.Labels.Any(IsUnknown)).SelectMany(part => Absent(part, sums))];
        if (carried.Length == 0)
        {
            return sums;
        }

        notices.Warn(
            Codes.MissingCounts,
            $"On {notices.Dates(Dates(carried))}, a place has no row and keeps its last total, so the sum may be too low.");
        return Of(sums.Concat(carried));
    }

    /// <summary>Warns of the dates on which a place has no row, although it has rows before and after.</summary>
    public static void WarnOfAbsent(IReadOnlyList<CasePart> parts, DatedCount[] sums, CaseNotices notices)
    {
        IEnumerable<DatedCount> Between(CasePart part)
        {
            DateOnly last = part.Counts.LastOrDefault().Date;
            return Absent(part, sums).TakeWhile(count => count.Date < last);
        }

        if (Dates(parts.SelectMany(Between)) is [_, ..] dates)
        {
            notices.Warn(
                Codes.MissingCounts,
                $"On {notices.Dates(dates)}, a place has no row and adds nothing, so the sum may be too low.");
        }
    }

    private static DatedCount[] Of(IEnumerable<DatedCount> counts) =>
    [
        .. counts.GroupBy(count => count.Date).OrderBy(day => day.Key).Select(day => new DatedCount(
            day.Key,
            day.Min(count => count.First),
            day.Any(count => count.Value is null) ? null : day.Sum(count => count.Value))),
    ];

    /// <summary>A series' last number, on each later date of the sums for which it has no row.</summary>
    private static IEnumerable<DatedCount> Absent(CasePart part, DatedCount[] sums)
    {
        Dictionary<DateOnly, double?> own = part.Counts.ToDictionary(count => count.Date, count => count.Value);
        double? last = null;
        foreach (DatedCount sum in sums)
        {
            if (own.TryGetValue(sum.Date, out double? value))
            {
                last = value ?? last;
            }
            else if (last is not null)
            {
                yield return sum with { Value = last };
            }
        }
    }

    private static DateOnly[] Dates(IEnumerable<DatedCount> counts) => [.. counts.Select(count => count.Date).Distinct().Order()];

    private static bool IsUnknown(string label) =>
        TableReader.Key(label) is "unknown" or "unassigned" or "unallocated" or "unbekannt";
}
