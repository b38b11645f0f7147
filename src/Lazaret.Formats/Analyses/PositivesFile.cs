using Lazaret.Formats.Risk;
using Lazaret.Formats.Tables;
using Lazaret.Mobility;

namespace Lazaret.Formats.Analyses;

/// <summary>Reads who tested positive: <c>person</c>, with an optional <c>time</c> and <c>result</c>.</summary>
internal static class PositivesFile
{
    private const double FirstUnixTime = 1e9;

    private static readonly string[] PersonNames =
        ["person", "person_id", "individual", "user", "user_id", "visitor", "case", "case_id", "id"];

    private static readonly string[] TimeNames =
        ["time", "date", "test_date", "date_of_test", "sample_date", "positive_date", "timestamp", "datetime", "t"];

    // The kinds of observation that can show a present infection.
    private static readonly string[] Tests = ["test", "pcr", "antigen"];

    /// <summary>The days of the log on which each of its people tested positive; null for a result without a date.</summary>
    public static ILookup<int, int?> Read(Source source, VisitLog log, TableOptions options)
    {
        var people = new NameTable(log.People);
        using TableReader table = Open(source, people, options);
        Column person = table.Columns is [var only] ? only : table.Require(PersonNames);
        Column? time = table.Find(TimeNames);
        Column? kind = table.Find("kind", "type");
        Column? result = table.Find("result", "test_result", "positive")
            ?? (kind is null ? null : table.Find("value", "outcome"));

        List<(int Person, int? Day)> positives = [];
        var unknown = new NameTable();
        while (table.Read())
        {
            if ((kind is { } what && !Tests.Contains(TableReader.Key(table.Span(what))))
                || (result is { } outcome && !IsPositive(table, outcome)))
            {
                continue;
            }

            int? day = time is { } when && !table.IsBlank(when) ? DayOf(table, when, log) : null;
            if (people.IndexOf(table.Name(person)) is >= 0 and int known)
            {
                positives.Add((known, day));
            }
            else
            {
                unknown.Add(table.Name(person));
            }
        }

        if (positives.Count == 0)
        {
            throw unknown.Count == 0
                ? new InputException(
                    Codes.NoData, source.Name, "The file has no positive result. Add a row for each person who tested positive.")
                : new InputException(
                    Codes.UnknownPeople,
                    source.Name,
                    $"None of these people has a visit: {TableReader.Show(unknown.Names[0])} is here, "
                    + $"and the visits have names such as {TableReader.Show(log.People[0])}. Use the same names in both files.");
        }

        if (unknown.Count > 0)
        {
            options.Warn?.Invoke(new Notice(
                Codes.UnknownPeople,
                source.Name,
                $"Positives without any visit: {unknown.Count:N0}, such as {TableReader.Show(unknown.Names[0])}."));
        }

        if (time is null && table.Columns.Count > 1)
        {
            options.Warn?.Invoke(new Notice(
                Codes.ReadingGuessed, source.Name, "There is no column 'time' or 'date', so all visits of the positives count."));
        }

        return positives.ToLookup(positive => positive.Person, positive => positive.Day);
    }

    // A bare list of names has no header, which shows in that its first line is a visitor.
    private static TableReader Open(Source source, NameTable people, TableOptions options)
    {
        TableReader table = TableReader.Open(source, options);
        if (table is not { HasHeader: true, Columns: [var only] } || people.IndexOf(only.Name) < 0)
        {
            return table;
        }

        table.Dispose();
        return TableReader.Open(source, options with { HasHeader = false });
    }

    private static bool IsPositive(TableReader table, Column result) => ResultWords.In(table, result) switch
    {
        var word when ResultWords.IsPositive(word) => true,
        var word when ResultWords.IsNegative(word) || ResultWords.IsUndecided(word) => false,
        _ => throw table.Error(result, "Write positive or negative, or 1 or 0."),
    };

    private static int DayOf(TableReader table, Column column, VisitLog log)
    {
        // A small number under "date" is a spreadsheet's serial date or yyyymmdd, not seconds.
        if (log.Origin is { } origin && TableReader.Key(column.Name).Contains("date") && table.IsNumber(column)
            && table.Number(column) < FirstUnixTime)
        {
            return table.Date(column).DayNumber - origin.DayNumber;
        }

        TableTime time = table.Time(column);
        return time.IsDated == log.Origin.HasValue ? (int)Math.Floor(time.HoursSince(log.Origin) / 24)
            : throw table.Error(
                column,
                $"The visits have {(time.IsDated ? "plain seconds" : "dates")}. Write the times of both files one way.",
                Codes.MixedTimes);
    }
}
