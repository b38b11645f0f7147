using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>Reads the date, week or month of a case file's rows.</summary>
/// <param name="columns">Where they stand.</param>
/// <param name="options">The user's choices.</param>
/// <param name="reopen">Gives a reader of the same table, at its start.</param>
/// <param name="notices">Takes warnings.</param>
internal sealed class RowDates(DateColumns columns, CaseOptions options, Func<TableReader> reopen, CaseNotices notices)
{
    private const int MostNumbered = 10_000;

    private readonly bool namesWeeks = columns.NamesWeeks;
    private readonly bool namesMonths = columns.NamesMonths;
    private CasePeriod? numbering;

    /// <summary>The days in one step of a file that numbers its days or weeks, or null if it has dates.</summary>
    public int? NumberedDays { get; private set; }

    /// <summary>The current row's period, without a value.</summary>
    public DatedCount Read(TableReader table)
    {
        if (WeekOf(table) is var (year, week))
        {
            numbering ??= Numbering(table.Span(columns.Main));
            return DatedCount.OfWeek(PeriodText.LastDayOf(year, week, numbering.Value) ?? throw table.Error(
                columns.Main,
                $"The year {year} has no such {(numbering == CasePeriod.IsoWeek ? "ISO" : "MMWR")} week. Mend it, or say "
                + $"how weeks are numbered: set period ({Mention.Option("period")}) to iso-week or mmwr-week."));
        }

        if (columns.Year is { } years)
        {
            return FromParts(table, YearOf(table, years));
        }

        ReadOnlySpan<char> cell = table.Span(columns.Main);
        if (PeriodText.Month(cell, namesMonths) is { } month)
        {
            return DatedCount.OfMonth(month);
        }

        bool mayBeNumbered = !table.HasHeader || columns.Key is "day" or "t" or "time" || namesWeeks
            || (options.DateColumn is not null && !namesMonths);
        if (mayBeNumbered && NumberText.TryPlain(cell, out double number, out _) && number < MostNumbered)
        {
            return Numbered(table.Integer(columns.Main, 0, MostNumbered));
        }

        DateOnly date = table.Date(columns.Main);
        DateOnly? first = columns.Start is { } start && !table.IsBlank(start) ? table.Date(start) : null;
        return first > date
            ? throw table.Error(columns.Main, "The period ends before it starts. Mend one of its dates.")
            : new DatedCount(date, first, null);
    }

    private static int YearOf(TableReader table, Column column) => table.Integer(column, 1000, 2999);

    private DatedCount Numbered(int number)
    {
        notices.DayZero = options.Start;
        NumberedDays = namesWeeks ? 7 : 1;
        return namesWeeks
            ? DatedCount.OfWeek(options.Start.AddDays((7 * number) - 1))
            : new DatedCount(options.Start.AddDays(number), null, null);
    }

    private DatedCount FromParts(TableReader table, int year)
    {
        Column months = columns.Month ?? columns.Main;
        DateOnly first = table.IsNumber(months)
            ? new DateOnly(year, table.Integer(months, 1, 12), 1)
            : PeriodText.Month($"{table.Span(months)} {year}", isMonthColumn: true)
                ?? throw table.Error(months, "Write a month, such as 3 or March.");
        if (columns.Month is null)
        {
            return DatedCount.OfMonth(first);
        }

        int day = table.Integer(columns.Main, 1, DateTime.DaysInMonth(year, first.Month));
        return new DatedCount(first.AddDays(day - 1), null, null);
    }

    private (int Year, int Week)? WeekOf(TableReader table)
    {
        ReadOnlySpan<char> cell = table.Span(columns.Main);
        if (columns.Year is not { } years)
        {
            return PeriodText.Week(cell, namesWeeks || options.Period is CasePeriod.IsoWeek or CasePeriod.MmwrWeek);
        }

        if (!namesWeeks)
        {
            return null;
        }

        int year = YearOf(table, years);
        return PeriodText.Week($"{year}-{cell}", isWeekColumn: true) ?? (year, table.Integer(columns.Main, 1, 53));
    }

    /// <summary>Whether weeks are ISO or MMWR: by the option, the column's name, the weeks 53, or else the spelling.</summary>
    private CasePeriod Numbering(ReadOnlySpan<char> cell)
    {
        bool Says(params string[] words) =>
            columns.All.Any(column => words.Any(TableReader.Key(column.Name).Contains));
        if (options.Period is CasePeriod.IsoWeek or CasePeriod.MmwrWeek)
        {
            return options.Period.Value;
        }

        if (Says("mmwr", "iso"))
        {
            return Says("mmwr") ? CasePeriod.MmwrWeek : CasePeriod.IsoWeek;
        }

        if (ProvenNumbering() is { } proven)
        {
            return proven;
        }

        if (Says("epi") || cell.Contains("EW", StringComparison.Ordinal))
        {
            return CasePeriod.MmwrWeek;
        }

        if (Says("woche", "kw", "semaine", "settimana") || (columns.Year is null && !NumberText.IsNumber(cell)))
        {
            return CasePeriod.IsoWeek;
        }

        notices.Warn(
            Codes.ReadingGuessed,
            "The file does not say how its weeks are numbered. They were read as MMWR weeks, Sunday to Saturday. "
            + $"If they run from Monday to Sunday, set period ({Mention.Option("period", "iso-week")}).");
        return CasePeriod.MmwrWeek;
    }

    // Some years have a week 53 in one system only. A series that runs through such a new year shows which it follows.
    private CasePeriod? ProvenNumbering()
    {
        HashSet<(int Year, int Week)> weeks = [];
        using TableReader table = reopen();
        while (table.Read())
        {
            bool isDated = columns.All.All(column => table.Span(column).ContainsAnyInRange('0', '9'));
            if (isDated && WeekOf(table) is { } week)
            {
                weeks.Add(week);
            }
        }

        foreach (int year in weeks.Select(week => week.Year).Distinct().Order())
        {
            bool isLongInIso = PeriodText.LastDayOf(year, 53, CasePeriod.IsoWeek) is not null;
            bool isLongInMmwr = PeriodText.LastDayOf(year, 53, CasePeriod.MmwrWeek) is not null;
            bool isLong = weeks.Contains((year, 53));
            if (isLongInIso != isLongInMmwr && (isLong || (weeks.Contains((year, 52)) && weeks.Contains((year + 1, 1)))))
            {
                return isLong == isLongInIso ? CasePeriod.IsoWeek : CasePeriod.MmwrWeek;
            }
        }

        return null;
    }
}
