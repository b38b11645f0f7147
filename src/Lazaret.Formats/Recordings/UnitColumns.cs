using System.Text.RegularExpressions;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Recordings;

/// <summary>A column of numbers, and the factor that turns them into seconds or metres if the file states its unit.</summary>
internal readonly record struct UnitColumn(Column Column, double? Factor);

/// <summary>Finds durations and distances by the words in their names, such as <c>contact_minutes</c>.</summary>
internal static partial class UnitColumns
{
    private static readonly (double Factor, string[] Words)[] TimeUnits =
    [
        (0.001, ["ms", "msec", "millis", "milliseconds"]),
        (1, ["s", "sec", "secs", "seconds", "sekunden"]),
        (60, ["min", "mins", "minutes", "minuten"]),
        (3600, ["h", "hr", "hrs", "hours", "stunden"]),
        (86_400, ["d", "days", "tage"]),
    ];

    private static readonly (double Factor, string[] Words)[] DistanceUnits =
    [
        (0.001, ["mm"]), (0.01, ["cm"]), (1, ["m", "meter", "meters", "metre", "metres"]), (1000, ["km"]),
        (0.3048, ["ft", "feet"]),
    ];

    // These win over any other column that looks like a duration, in this order.
    private static readonly (double? Factor, string[] Names)[] UsualDurations =
    [
        (1, ["duration_seconds", "duration_sec", "duration_secs", "duration_s", "seconds"]),
        (null, ["duration"]),
        (60, ["duration_minutes", "duration_min", "duration_mins", "minutes"]),
        (3600, ["duration_hours", "duration_h", "hours"]),
    ];

    private static readonly string[] DurationWords = ["duration", "dur", "length", "len", "dwell", "dauer", "duree", "durée"];
    private static readonly string[] SubjectWords = ["contact", "exposure", "visit", "encounter", "interaction", "spent"];
    private static readonly string[] FillerWords = ["in", "of", "time"];
    private static readonly string[] EndWords = ["end", "ended", "until", "stop", "stopped", "finish", "finished"];

    /// <summary>The column that says how long each row lasts, if there is one.</summary>
    /// <param name="table">The recording.</param>
    /// <param name="start">Its column of times, which is no duration whatever its name.</param>
    /// <param name="subjects">More words for what a row is, such as "stay".</param>
    public static UnitColumn? Duration(TableReader table, Column start, string[] subjects)
    {
        foreach ((double? factor, string[] names) in UsualDurations)
        {
            if (table.Find(names) is { } usual)
            {
                return new UnitColumn(usual, factor ?? TimeUnitBelow(table, usual));
            }
        }

        Column[] found = [.. table.Columns.Where(column => column != start && IsDuration(Words(column.Name), subjects))];
        if (found is not [var only])
        {
            return found is [] ? null : throw new InputException(
                Codes.AmbiguousColumn,
                table.Source.Name,
                $"Both {TableReader.Show(found[0].Name)} and {TableReader.Show(found[1].Name)} look like durations. "
                + "Rename the right one to seconds, minutes or hours.");
        }

        return new UnitColumn(only, FactorOf(Words(only.Name), TimeUnits) ?? TimeUnitBelow(table, only));
    }

    /// <summary>The first column that may say how long a row lasts, but whose name is too unclear to go by.</summary>
    public static Column? DoubtfulDuration(TableReader table, Column start) => table.Columns
        .Where(column => column != start && Words(column.Name).Any(SuggestsDuration))
        .Cast<Column?>()
        .FirstOrDefault();

    /// <summary>The column of distances, if there is one. Without a unit they are metres.</summary>
    public static UnitColumn? Distance(TableReader table)
    {
        Column? found = table.Find("distance_meters", "distance_metres", "distance_m", "distance")
            ?? table.Columns.Where(column => IsDistance(Words(column.Name))).Cast<Column?>().FirstOrDefault();
        return found is { } distance
            ? new UnitColumn(distance, FactorOf(Words(distance.Name), DistanceUnits) ?? UnitBelow(table, distance, DistanceUnits))
            : null;
    }

    /// <summary>The seconds in the unit that a row of units gives for a column, if it gives one.</summary>
    public static double? TimeUnitBelow(TableReader table, Column column) =>
        table.UnitOf(column).Contains(':', StringComparison.Ordinal) ? null : FactorOf(Words(table.UnitOf(column)), TimeUnits);

    private static double? UnitBelow(TableReader table, Column column, (double Factor, string[] Words)[] units) =>
        FactorOf(Words(table.UnitOf(column)), units);

    private static bool IsDuration(string[] words, string[] subjects)
    {
        string[] rest = [.. words.Where(word => !IsUnit(word, TimeUnits))];
        int units = words.Length - rest.Length;
        bool IsSubject(string word) => SubjectWords.Contains(word) || subjects.Contains(word);
        bool isUnderstood = rest.All(word => DurationWords.Contains(word) || IsSubject(word) || FillerWords.Contains(word));
        bool hasSpeltUnit = words.Any(word => word.Length > 1 && IsUnit(word, TimeUnits));
        return isUnderstood && units <= 1 && (rest.Any(DurationWords.Contains) || (hasSpeltUnit && rest.Any(IsSubject)));
    }

    private static bool IsDistance(string[] words) => words.Any(word => word is "distance" or "dist")
        && words.All(word => word is "distance" or "dist" or "in" || SubjectWords.Contains(word) || IsUnit(word, DistanceUnits));

    private static bool SuggestsDuration(string word) => EndWords.Contains(word)
        || DurationWords.Contains(word)
        || word.Contains("duration", StringComparison.Ordinal)
        || word.Contains("minutes", StringComparison.Ordinal)
        || (word.Length > 2 && IsUnit(word, TimeUnits));

    private static bool IsUnit(string word, (double Factor, string[] Words)[] units) => FactorOf([word], units) is not null;

    private static double? FactorOf(string[] words, (double Factor, string[] Words)[] units) =>
        Array.FindIndex(units, unit => words.Any(unit.Words.Contains)) is >= 0 and var found ? units[found].Factor : null;

    private static string[] Words(string name) => [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\d+")]
    private static partial Regex Word();
}
