namespace Lazaret.Formats.Cases;

/// <summary>Gives each count of a series its first and last day.</summary>
/// <param name="meaning">What the numbers count.</param>
/// <param name="notices">Takes warnings.</param>
internal sealed class ReportingPeriods(CaseCounts meaning, CaseNotices notices)
{
    /// <summary>The columns of dates, whose names may tell; null in a table with a column for each date.</summary>
    public DateColumns? Columns { get; init; }

    /// <summary>The last date of a line list.</summary>
    public DateOnly? End { get; init; }

    /// <summary>Whether the file has rows only where there are cases, so that no absent day is missing.</summary>
    public bool ListsOnlyCases { get; init; }

    /// <summary>The counts with their <see cref="DatedCount.First"/> set, and how often they come.</summary>
    /// <param name="counts">At least one, in order of date.</param>
    /// <param name="stated">The period that the user gave.</param>
    public (DatedCount[] Counts, Cadence Cadence) Of(DatedCount[] counts, CasePeriod? stated)
    {
        bool areNamed = counts.All(count => count.First is not null);
        CasePeriod? period = areNamed ? null : stated ?? Regular(counts);
        DatedCount[] placed = areNamed ? counts
            : period is null ? MostlyDaily(counts)
            : period == CasePeriod.SinceLastReport ? SinceLastReport(counts)
            : [.. counts.Select(count => Place(count, period.Value))];
        placed = Separate(placed, stated);
        Cadence cadence = placed.All(count => Days(count) == 7) ? Cadence.Weekly
            : placed.All(count => count == DatedCount.OfMonth(count.Date, count.Value)) ? Cadence.Monthly
            : placed.All(count => Days(count) == 1) ? Cadence.Daily
            : Cadence.Irregular;
        if (stated is null && meaning == CaseCounts.New && !areNamed && cadence == Cadence.Irregular)
        {
            notices.Warn(
                Codes.ReadingGuessed,
                $"The count of {notices.Dates([.. placed.Where(count => Days(count) > 1).Select(count => count.Date)])} "
                + "was taken to cover the days since the report before. "
                + $"If those days are missing instead, set period ({Mention.Option("period", "day")}).");
        }

        bool isInAccord = (stated, cadence) is (null, _) or (CasePeriod.Day, Cadence.Daily) or (CasePeriod.Month, Cadence.Monthly)
            or (CasePeriod.IsoWeek or CasePeriod.MmwrWeek, Cadence.Weekly);
        if (areNamed && !isInAccord)
        {
            notices.Warn(
                Codes.SettingWithoutEffect,
                $"The file names the period of each count, so period ({Mention.Option("period")}) changes nothing.");
        }

        return (meaning == CaseCounts.LineList ? WithZeros(placed, cadence) : placed, cadence);
    }

    private static int Days(DatedCount count) => count.Date.DayNumber - count.First!.Value.DayNumber + 1;

    private static int[] Steps(DatedCount[] counts) =>
        [.. counts.Zip(counts.Skip(1), (a, b) => b.Date.DayNumber - a.Date.DayNumber)];

    private static DatedCount Covering(DatedCount count, int days) => count with { First = count.Date.AddDays(1 - days) };

    private static DatedCount Place(DatedCount count, CasePeriod period) => period switch
    {
        CasePeriod.WeekEnding => DatedCount.OfWeek(count.Date, count.Value),
        CasePeriod.WeekStarting => DatedCount.OfWeek(count.Date.AddDays(6), count.Value),
        CasePeriod.IsoWeek or CasePeriod.MmwrWeek =>
            DatedCount.OfWeek(PeriodText.LastDayOfWeek(count.Date, period), count.Value),
        CasePeriod.Month => DatedCount.OfMonth(count.Date, count.Value),
        _ => count with { First = count.Date },
    };

    // The first count is taken to cover as many days as most do.
    private static DatedCount[] SinceLastReport(DatedCount[] counts)
    {
        int[] steps = Steps(counts);
        int usual = steps.Order().ElementAtOrDefault((steps.Length - 1) / 2);
        int[] days = [Math.Max(1, usual), .. steps];
        return [.. counts.Select((count, i) => Covering(count, days[i]))];
    }

    /// <summary>The period that suits all dates, or null for new cases on most days, whose gaps are told one by one.</summary>
    private CasePeriod? Regular(DatedCount[] counts)
    {
        int[] steps = Steps(counts);
        bool areCases = meaning is CaseCounts.New or CaseCounts.LineList;
        bool isTelling = steps.Length >= (meaning == CaseCounts.LineList ? 4 : 1);
        bool areWeeksApart = steps.All(step => step % 7 == 0);
        if (Columns is { NamesWeeks: true, NamesStarts: true })
        {
            return CasePeriod.WeekStarting;
        }

        bool areMostlyWeekly = isTelling && steps.Count(step => step == 7) * 2 >= steps.Length;
        if (areWeeksApart && (areMostlyWeekly || Columns is { NamesWeeks: true }))
        {
            return Week(counts[0].Date, areCases);
        }

        // A running total or a prevalence on the first of a month is that day's.
        bool areFirsts = areCases && counts.All(count => count.Date.Day == 1);
        bool areLasts = counts.All(count => count.Date.AddDays(1).Day == 1);
        if (isTelling && (areFirsts || areLasts) && steps.Count(step => step is >= 28 and <= 31) * 2 >= steps.Length)
        {
            return CasePeriod.Month;
        }

        return meaning != CaseCounts.New ? CasePeriod.Day
            : steps.Count(step => step == 1) * 2 >= steps.Length && !ListsOnlyCases ? null
            : CasePeriod.SinceLastReport;
    }

    // Weeks start on a Monday or a Sunday, and end on a Sunday or a Saturday.
    private CasePeriod Week(DateOnly date, bool areCases)
    {
        if (Columns is { NamesStarts: true } or { NamesEnds: true })
        {
            return Columns.NamesStarts ? CasePeriod.WeekStarting : CasePeriod.WeekEnding;
        }

        if (!areCases || notices.DayZero is not null || date.DayOfWeek is not (DayOfWeek.Monday or DayOfWeek.Sunday))
        {
            return CasePeriod.WeekEnding;
        }

        bool starts = date.DayOfWeek == DayOfWeek.Monday;
        notices.Warn(
            Codes.ReadingGuessed,
            $"All dates are {date.DayOfWeek}s, and each was taken as the {(starts ? "first" : "last")} day of its week. "
            + $"If it is the {(starts ? "last" : "first")}, "
            + $"set period ({Mention.Option("period", starts ? "week-ending" : "week-starting")}).");
        return starts ? CasePeriod.WeekStarting : CasePeriod.WeekEnding;
    }

    /// <summary>
    /// The days of a gap are missing, unless reports have become rare there, or the counts after the gaps are large
    /// enough to hold them, as Mondays' often hold the weekend.
    /// </summary>
    private static DatedCount[] MostlyDaily(DatedCount[] counts)
    {
        const int FewestGaps = 3;
        int[] days = [1, .. Steps(counts)];
        bool IsGap(int i) => i > 0 && i < days.Length && days[i] > 1;
        bool IsRare(int i) =>
            Enumerable.Range(i - FewestGaps + 1, FewestGaps).Any(from => Enumerable.Range(from, FewestGaps).All(IsGap));
        bool IsLone(int i) => IsGap(i) && !IsGap(i - 1) && !IsGap(i + 1);
        int[] lone = [.. Enumerable.Range(0, days.Length - 1).Where(IsLone)];

        // Halfway, on a log scale, between one day's cases and those of all the days.
        double Threshold(int i) => Math.Sqrt(days[i]) * (counts[i - 1].Value + counts[i + 1].Value ?? double.NaN) / 2;
        bool holdGaps = lone.Length >= FewestGaps && lone.Count(i => counts[i].Value > Threshold(i)) * 3 >= lone.Length * 2;
        return [.. counts.Select((count, i) => Covering(count, holdGaps || IsRare(i) ? days[i] : 1))];
    }

    /// <summary>Refuses periods that overlap, but for one that begins on the day on which the one before it ends.</summary>
    private DatedCount[] Separate(DatedCount[] counts, CasePeriod? stated)
    {
        List<DatedCount> separate = [counts[0]];
        foreach (DatedCount count in counts.Skip(1))
        {
            DatedCount before = separate[^1];
            if (count.Date == before.Date && meaning == CaseCounts.LineList)
            {
                separate[^1] = before with { Value = before.Value + count.Value };
            }
            else if (count.First >= before.Date && count.Date > before.Date)
            {
                separate.Add(count.First == before.Date ? count with { First = before.Date.AddDays(1) } : count);
            }
            else if (meaning is CaseCounts.Cumulative or CaseCounts.Prevalence && count.Date > before.Date)
            {
                separate.Add(count with { First = before.Date.AddDays(1) });
            }
            else
            {
                throw notices.Error(
                    Codes.ConflictingSettings,
                    $"Two counts cover {notices.Day(count.First!.Value)}, so its cases would count twice. "
                    + (stated is null ? "Mend the dates." : $"Choose another period ({Mention.Option("period")})."));
            }
        }

        return [.. separate];
    }

    /// <summary>A line list with a zero for each day, week or month that has no row.</summary>
    private DatedCount[] WithZeros(DatedCount[] counts, Cadence cadence)
    {
        DatedCount After(DateOnly date) => cadence switch
        {
            Cadence.Weekly => DatedCount.OfWeek(date.AddDays(7), 0),
            Cadence.Monthly => DatedCount.OfMonth(date.AddDays(1), 0),
            _ => new DatedCount(date.AddDays(1), date.AddDays(1), 0),
        };

        List<DatedCount> all = [counts[0]];
        void FillTo(DateOnly? last)
        {
            while (After(all[^1].Date) is var zero && zero.Date <= last)
            {
                all.Add(zero);
            }
        }

        foreach (DatedCount count in counts.Skip(1))
        {
            FillTo(count.First!.Value.AddDays(-1));
            all.Add(count);
        }

        FillTo(End);
        return [.. all];
    }
}
