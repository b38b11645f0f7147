using System.Globalization;
using System.Text.RegularExpressions;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>Walks the rows of a case file that the user's filters choose, and knows their places and dates.</summary>
internal sealed partial class CaseRows
{
    private const int MostListed = 200, MostRemembered = 5000;
    private const string All = "*";

    private readonly TableReader table;
    private readonly CaseOptions options;
    private readonly (Column Column, string Value, NameTable Seen)[] filters;
    private readonly (Column Column, NameTable Seen)[] places;
    private readonly NameTable placeKeys = new();
    private bool anyChosen, anyRow;

    public CaseRows(TableReader table, CaseOptions options)
    {
        this.table = table;
        this.options = options;
        filters = [.. options.Where.Select(filter => (table.Require(filter.Key), filter.Value.Trim(), new NameTable()))];
        places = [.. CaseColumns.Places(table).Select(column => (column, new NameTable()))];
    }

    /// <summary>How many places the chosen rows name.</summary>
    public int Places => placeKeys.Count;

    /// <summary>Whether the dates were real, not numbers of days or weeks.</summary>
    public bool IsDated { get; private set; } = true;

    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names.Select(name => TableReader.Show(name)[1..^1])];
        return string.Join(", ", all.Take(MostListed))
            + (all.Length > MostListed ? $" and {all.Length - MostListed:N0} more." : ".");
    }

    /// <summary>
    /// The position of the current row's place among those chosen, or -1 if the filters leave the row out.
    /// </summary>
    public int Place()
    {
        anyRow = true;
        bool chosen = true;
        foreach ((Column column, string value, NameTable seen) in filters)
        {
            Remember(seen, table.Span(column));
            chosen &= Matches(table.Span(column), value);
        }

        if (!chosen)
        {
            return -1;
        }

        anyChosen = true;
        foreach ((Column column, NameTable seen) in places)
        {
            Remember(seen, table.Span(column));
        }

        IEnumerable<Column> naming = places.Select(place => place.Column)
            .Concat(filters.Where(filter => filter.Value == All).Select(filter => filter.Column));
        return placeKeys.Add(string.Join('\n', naming.Select(table.Text)).ToUpperInvariant());
    }

    /// <summary>The last day that the current row covers.</summary>
    public DateOnly Date(Column column)
    {
        const int MostNumbered = 10_000;
        string key = TableReader.Key(column.Name);
        ReadOnlySpan<char> cell = table.Span(column);
        bool mayBeWeek = cell.Length <= 8 && (cell.Contains('W') || key.Contains("week", StringComparison.Ordinal));
        if (mayBeWeek && IsoWeek().Match(cell.ToString()) is { Success: true } match)
        {
            int year = int.Parse(match.Groups[1].Value, null), week = int.Parse(match.Groups[2].Value, null);
            return week >= 1 && week <= ISOWeek.GetWeeksInYear(year)
                ? DateOnly.FromDateTime(ISOWeek.ToDateTime(year, week, DayOfWeek.Sunday))
                : throw table.Error(column, "That year has no such week.");
        }

        bool mayBeNumbered = !table.HasHeader || key is "day" or "week" or "t" or "time" || options.DateColumn is not null;
        if (mayBeNumbered && NumberText.TryPlain(cell, out double number, out _) && number < MostNumbered)
        {
            IsDated = false;
            int count = table.Integer(column, 0, MostNumbered);
            return options.Start.AddDays(key == "week" ? (7 * count) - 1 : count);
        }

        return table.Date(column)
            .AddDays(key is "weekstart" or "weekstarting" or "weekbeginning" or "weekcommencing" ? 6 : 0);
    }

    /// <summary>Refuses filters that choose nothing, and several places of which none was chosen.</summary>
    public void CheckChoice()
    {
        if (!anyRow)
        {
            throw table.NoRows("cases");
        }

        if (!anyChosen)
        {
            (Column column, string value, NameTable? seen) = filters.FirstOrDefault(
                filter => !filter.Seen.Names.Any(name => Matches(name, filter.Value)));
            string hint = Spelling.Nearest(value, seen?.Names ?? []) is { } near
                ? $" Did you mean {TableReader.Show(near)}?"
                : "";
            throw new InputException(
                Codes.UnknownName,
                table.Source.Name,
                seen is null
                    ? "No row meets all the 'where' filters together. Remove one."
                    : $"No row has {column.Name} = {TableReader.Show(value)}.{hint} Its values are: {List(seen.Names)}");
        }

        bool choseAPlace = filters.Any(filter => filter.Value == All || places.Any(place => place.Column == filter.Column));
        if (!choseAPlace && Places > 1)
        {
            (Column column, NameTable seen) = places.First(place => place.Seen.Count > 1);
            throw Several("The file holds several places.", column, Labelled(column, seen.Names));
        }
    }

    /// <summary>The error for rows that differ in a column which the user must choose by.</summary>
    public InputException Several(string problem, Column column, IReadOnlyList<string> values) => new(
        Codes.SeveralSeries,
        table.Source.Name,
        $"{problem} Choose one with {Mention.Option("where", $"{column.Name}=VALUE")} ('where' in a scenario), "
        + "or add them up with the value *. "
        + $"The values are: {List(values.Where(value => value != "").Order(StringComparer.OrdinalIgnoreCase))}");

    /// <summary>Codes such as the RKI's 8416 with the name in the next column of places, if each has one.</summary>
    private IReadOnlyList<string> Labelled(Column column, IReadOnlyList<string> values)
    {
        int index = Array.FindIndex(places, place => place.Column == column);
        return NumberText.IsNumber(values[0]) && places.ElementAtOrDefault(index + 1).Seen?.Count == values.Count
            ? [.. values.Zip(places[index + 1].Seen.Names, (code, name) => $"{code} ({name})")]
            : values;
    }

    private static void Remember(NameTable seen, ReadOnlySpan<char> value)
    {
        if (seen.Count < MostRemembered)
        {
            seen.Add(value);
        }
    }

    // Spreadsheets drop the leading zero of a code such as 08416, and data frames add ".0".
    private static bool Matches(ReadOnlySpan<char> cell, string value) =>
        value == All || cell.Equals(value, StringComparison.OrdinalIgnoreCase)
        || (NumberText.TryPlain(value, out double wanted, out _) && NumberText.TryPlain(cell, out double found, out _)
            && wanted == found);

    [GeneratedRegex("^([12][0-9]{3})(?:-W|W|-)([0-9]{1,2})$")]
    private static partial Regex IsoWeek();
}
