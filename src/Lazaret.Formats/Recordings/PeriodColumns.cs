using System.Runtime.CompilerServices;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Recordings;

/// <summary>Reads when each row of a recording begins and ends, from two times or from a time and a duration.</summary>
internal sealed class PeriodColumns
{
    private const double LongestSeconds = 3660 * 86_400.0;
    private const double SecondsPerDay = 86_400;

    private static readonly string[] StepNames = ["step", "time_step", "tick", "frame", "time_slot", "slot"];

    private static readonly string[] StartNames =
        ["start", "start_time", "begin", "t_start", "started", "t", "time", "timestamp", "datetime", "started_at", "start_at",
            "start_datetime", "start_timestamp", "time_start", "begin_time", .. StepNames];

    private static readonly string[] EndNames = ["end", "end_time", "stop", "t_end", "ended", "finish"];

    // A duration wins over these.
    private static readonly string[] RarerEndNames =
        ["finished_at", "ended_at", "end_at", "end_datetime", "end_timestamp", "time_end", "stop_time", "finish_time", "until"];

    private readonly TableReader table;
    private readonly Column start;
    private readonly Column? end, startDate, endDate;
    private readonly UnitColumn? duration;
    private readonly int? stepSeconds;
    private readonly double? startUnit, endUnit;
    private Oddity overnight;
    private double? bareUnit;
    private bool looksLikeSerials, hasFractions;

    public PeriodColumns(TableReader table, PeriodOptions options, Column start, Column? end, UnitColumn? duration = null)
    {
        this.table = table;
        this.start = start;
        this.end = end;
        this.duration = duration;
        stepSeconds = options.StepSeconds;
        startUnit = UnitColumns.TimeUnitBelow(table, start) ?? stepSeconds;
        endUnit = (end is { } last ? UnitColumns.TimeUnitBelow(table, last) : null) ?? startUnit;
        startDate = FirstNamed("start_date", "arrival_date", "date", "datum", "contact_date", "visit_date");
        endDate = FirstNamed("end_date", "departure_date");
        looksLikeSerials = startUnit is null;
    }

    /// <summary>Whether rows give a length, or only an instant.</summary>
    public bool HasLength => end is not null || duration is not null;

    /// <summary>Whether the times are seconds since 1970. Known from the first row on.</summary>
    public bool IsDated { get; private set; }

    /// <summary>A column that may give the length which these columns lack.</summary>
    public Column? DoubtfulDuration => HasLength ? null : UnitColumns.DoubtfulDuration(table, start);

    /// <param name="table">A recording with a header.</param>
    /// <param name="options">What the file does not show.</param>
    /// <param name="startNames">Names to try before the usual ones. The first is asked for if there is none.</param>
    /// <param name="endNames">Likewise for the end.</param>
    /// <param name="subjects">More words for what a row is, as in the name of its duration.</param>
    public static PeriodColumns Find(
        TableReader table, PeriodOptions options, string[] startNames, string[] endNames, params string[] subjects)
    {
        Column start = table.Require([.. startNames, .. StartNames]);
        if (start == table.Find(StepNames) && options.StepSeconds is null)
        {
            throw new InputException(
                Codes.AmbiguousNumbers,
                table.Source.Name,
                $"Column {TableReader.Show(start.Name)} counts steps. "
                + $"Give the seconds in one with {PeriodOptions.StepSecondsFix}.");
        }

        Column? end = table.Find([.. endNames, .. EndNames]);
        UnitColumn? duration = end is null ? UnitColumns.Duration(table, start, subjects) : null;
        if (duration is null || (duration.Value.Factor is null && !IsCalledDuration(duration.Value.Column)))
        {
            end ??= table.Find(RarerEndNames);
        }

        return new PeriodColumns(table, options, start, end, end is null ? duration : null);
    }

    /// <summary>The current row's times in seconds, as written: the end may come first.</summary>
    public (double Start, double End) Read()
    {
        (double from, IsDated) = Time(start, startDate, startUnit, isWhole: !HasLength);
        double to = end is { } last ? End(last, from) : duration is { } length ? from + Seconds(length) : from;
        if (Math.Abs(to - from) > LongestSeconds)
        {
            throw table.Error("This lasts more than ten years. Check its times.");
        }

        if (looksLikeSerials)
        {
            looksLikeSerials = from is > 20_000 and < 80_000 && (end is null || Math.Abs(to - from) < 2);
            hasFractions |= !double.IsInteger(from) || (end is not null && !double.IsInteger(to));
        }

        return (from, to);
    }

    /// <summary>Warns of what was assumed, and refuses a spreadsheet's day numbers, which would pass for a few seconds.</summary>
    public void CheckEnd(Action<Notice>? warn)
    {
        string path = table.Source.Name;
        if (looksLikeSerials && hasFractions)
        {
            throw new InputException(
                Codes.AmbiguousNumbers,
                path,
                "The times look like a spreadsheet's day numbers, such as 43891.5, but plain numbers count seconds. "
                + "Format the cells as dates and times, and save the file again.");
        }

        overnight.Report(path, warn, Codes.RowsRepaired, "An end whose time of day is before the start was put on the next day");
        if (IsDated && stepSeconds is not null)
        {
            warn?.Invoke(new Notice(
                Codes.SettingWithoutEffect, path, $"The times are dates, not steps. Remove {PeriodOptions.StepSecondsFix}."));
        }

        if (!IsDated && startDate is { } date)
        {
            warn?.Invoke(new Notice(
                Codes.ReadingGuessed,
                path,
                $"Column {TableReader.Show(date.Name)} was left out, because {TableReader.Show(start.Name)} holds plain numbers. "
                + "If those are times of day, write them as 14:30."));
        }
    }

    private static bool IsCalledDuration(Column column) => TableReader.Key(column.Name) == "duration";

    // A second column of the name is no fault here, since most files need no dates.
    private Column? FirstNamed(params string[] names) => names
        .SelectMany(name => table.Columns.Where(column => TableReader.Key(column.Name) == TableReader.Key(name)))
        .Cast<Column?>()
        .FirstOrDefault();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TableTime Time(Column column, Column? date, double? unit, bool isWhole) =>
        date is { } day && table.IsTimeOfDay(column) ? table.Time(day, column) : table.Time(column, isWhole, unit);

    private double End(Column column, double from)
    {
        double to = Time(column, endDate ?? startDate, endUnit, isWhole: false).Seconds;
        if (to < from && endDate is null && table.IsTimeOfDay(column))
        {
            overnight.Note(table.Line);
            return to + SecondsPerDay;
        }

        return to;
    }

    private double Seconds(UnitColumn length)
    {
        if (DateText.TryDuration(table.Span(length.Column), out double seconds))
        {
            return seconds;
        }

        return table.Number(length.Column, min: 0) * (length.Factor ?? UnitOfBare(length.Column));
    }

    private double UnitOfBare(Column length) => bareUnit ??= IsCalledDuration(length)
        ? (IsDated ? null : startUnit) ?? 1
        : throw table.Error(
            length,
            "That looks like a duration, but has no unit. Rename the column to seconds, minutes or hours, or remove it.",
            Codes.AmbiguousNumbers);
}
