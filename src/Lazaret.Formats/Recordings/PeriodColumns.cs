using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Recordings;

/// <summary>Reads when each row of a recording begins and ends, from two times or from a time and a duration.</summary>
internal sealed class PeriodColumns(
    TableReader table, Column start, Column? end, Column? duration = null, double secondsPerUnit = 1)
{
    private const double LongestSeconds = 3660 * 86_400.0;

    private static readonly (double Seconds, string[] Names)[] Durations =
    [
        (1, ["duration_seconds", "duration_sec", "duration_secs", "duration_s", "seconds", "duration"]),
        (60, ["duration_minutes", "duration_min", "duration_mins", "minutes"]),
        (3600, ["duration_hours", "duration_h", "hours"]),
    ];

    private bool looksLikeSerials = true, hasFractions;

    /// <summary>Whether rows give a length, or only an instant.</summary>
    public bool HasLength => end is not null || duration is not null;

    /// <summary>Whether the times are seconds since 1970. Known from the first row on.</summary>
    public bool IsDated { get; private set; }

    public static PeriodColumns Find(TableReader table, string[] startNames, string[] endNames)
    {
        Column start = table.Require(
            [.. startNames, "start", "start_time", "begin", "t_start", "started", "t", "time", "timestamp", "datetime"]);
        if (table.Find([.. endNames, "end", "end_time", "stop", "t_end", "ended", "finish"]) is { } end)
        {
            return new PeriodColumns(table, start, end);
        }

        (double seconds, string[] names) = Durations.FirstOrDefault(unit => table.Find(unit.Names) is not null);
        return new PeriodColumns(table, start, null, table.Find(names), seconds);
    }

    /// <summary>The current row's times in seconds, as written: the end may come first.</summary>
    public (double Start, double End) Read()
    {
        (double from, IsDated) = table.Time(start, isWhole: !HasLength);
        double to = end is { } last ? table.Time(last).Seconds : duration is { } length ? from + Seconds(length) : from;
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

    /// <summary>Refuses the day numbers that a spreadsheet makes of times, which would pass for a few seconds.</summary>
    public void CheckEnd()
    {
        if (looksLikeSerials && hasFractions)
        {
            throw new InputException(
                Codes.AmbiguousNumbers,
                table.Source.Name,
                "The times look like a spreadsheet's day numbers, such as 43891.5, but plain numbers count seconds. "
                + "Format the cells as dates and times, and save the file again.");
        }
    }

    private double Seconds(Column length) =>
        DateText.TryDuration(table.Span(length), out double seconds) ? seconds : table.Number(length, min: 0) * secondsPerUnit;
}
