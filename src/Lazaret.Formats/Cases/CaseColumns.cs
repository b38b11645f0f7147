using System.Text.RegularExpressions;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>What the publishers of case files call their columns.</summary>
internal static partial class CaseColumns
{
    // In order of preference. Running totals come first, since they survive gaps.
    private static readonly string[] CountNames =
    [
        "ncumul_conf", "AnzahlFall", "total_cases", "cumulative_cases", "cumulative", "cum_cases",
        "cumulative_positive", "CASE_COUNT", "new_cases", "daily_cases", "weekly_cases", "cases", "confirmed",
        "confirmed_cases", "incidence", "count", "counts", "positive", "positives", "total", "new", "n", "value",
        "Fälle", "cas", "casos",
    ];

    private static readonly string[] DateNames =
    [
        "date", "Meldedatum", "date_of_interest", "date_reported", "report_date", "dateRep", "Datum", "fecha",
        "week_ending", "week_end", "week_start", "week_starting", "week_beginning", "week_commencing", "year_week",
        "day", "week", "time", "t",
    ];

    // Where several columns name the same places, the first is the one that messages suggest.
    private static readonly string[] PlaceNames =
    [
        "abbreviation_canton_and_fl", "IdLandkreis", "Landkreis", "Bundesland", "IdBundesland", "location", "iso_code",
        "Country/Region", "Province/State", "Admin2", "country", "state", "county", "fips", "canton", "province",
        "region", "district", "city", "place", "area", "area_name", "geoRegion",
    ];

    private static string LineListHint => $" If each row is one case, set counts ({Mention.Option("counts")}) to line-list.";

    public static Column[] Places(TableReader table) => [.. PlaceNames.Select(name => table.Find(name)).OfType<Column>()];

    /// <summary>The column of dates, or null in a wide table, which has a column for each date.</summary>
    public static Column? Date(TableReader table, CaseOptions options)
    {
        if (options.DateColumn is { } chosen)
        {
            return table.Require(chosen);
        }

        if (!table.HasHeader)
        {
            return table.Columns.Count == 2 ? table.Columns[0] : throw table.Missing("date");
        }

        if (table.Find(DateNames) is { } usual)
        {
            return usual;
        }

        if (table.Columns.Any(column => DateText.IsDate(column.Name)))
        {
            return null;
        }

        return Containing(table, "date", "datum") switch
        {
            [var only] => only,
            [] => throw table.Missing("date"),
            var several => throw Choose(table, "dates", $"date_column ({Mention.Option("date-column")})", several),
        };
    }

    /// <summary>The column of counts, or null in a line list that has none.</summary>
    public static Column? Count(TableReader table, Column date, CaseOptions options)
    {
        if (options.Column is { } chosen)
        {
            return table.Require(chosen);
        }

        if (table.Find(CountNames) is { } usual)
        {
            return usual;
        }

        Column[] others = [.. table.Columns.Where(column => column.Name != "").Except([date, .. Places(table)])];
        return options.Counts == CaseCounts.LineList ? null : others switch
        {
            [var only] => only,
            [] => throw table.Missing("cases"),
            _ => throw Choose(table, "counts", $"column ({Mention.Option("column")})", others, LineListHint),
        };
    }

    /// <summary>What a column counts, if its name or its publisher's layout tells.</summary>
    public static CaseCounts? Meaning(TableReader table, Column count)
    {
        string key = TableReader.Key(count.Name);
        bool Has(params string[] parts) => parts.Any(part => key.Contains(part, StringComparison.Ordinal));
        bool isNewYorkTimes = key is "cases" or "deaths" && table.Find("fips") is not null
            && table.Find("state") is not null;
        return key is "anzahlfall" or "anzahltodesfall" or "anzahlgenesen" ? CaseCounts.LineList
            : RunningTotal().IsMatch(key) ? CaseCounts.Cumulative
            : NewEvents().IsMatch(key) ? CaseCounts.New
            : Has("current", "active", "inbed", "prevalen", "convalescent", "patients") ? CaseCounts.Prevalence
            : Has("daily", "weekly", "inciden") || table.Find("date_of_interest") is not null ? CaseCounts.New
            : Has("total") || isNewYorkTimes ? CaseCounts.Cumulative
            : null;
    }

    // Not "documented" or "Cumbria".
    [GeneratedRegex("(?<!do)cum(?!b)|kumul")]
    private static partial Regex RunningTotal();

    // Not "New York" or "Newcastle", which a table with a column for each place may have.
    [GeneratedRegex("new($|ly|case|conf|cov|pos|inf|ill|sym|test|diag|report|count(?!y)|hosp|icu|admi|pat|dea|dec|rec|dai|week)")]
    private static partial Regex NewEvents();

    private static Column[] Containing(TableReader table, params string[] parts) =>
        [.. table.Columns.Where(column => parts.Any(part => column.Name.Contains(part, StringComparison.OrdinalIgnoreCase)))];

    private static InputException Choose(
        TableReader table, string what, string option, Column[] columns, string otherwise = "") => new(
            Codes.AmbiguousColumn,
            table.Source.Name,
            $"Which column holds the {what}? "
            + $"Set {option} to one of: {CaseRows.List(columns.Select(column => column.Name))}{otherwise}");
}
