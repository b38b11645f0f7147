using System.Text.RegularExpressions;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>What the publishers of case files call their columns of counts and of places.</summary>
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

    // Where several columns name the same places, the first is the one that messages suggest.
    private static readonly string[] PlaceNames =
    [
        "abbreviation_canton_and_fl", "IdLandkreis", "Landkreis", "Bundesland", "IdBundesland", "location", "iso_code",
        "Country/Region", "Province/State", "Admin2", "country", "state", "county", "fips", "canton", "province",
        "region", "district", "city", "place", "area", "area_name", "geoRegion",
    ];

    /// <summary>The columns that surely name places, so that one place must be chosen.</summary>
    public static Column[] Places(TableReader table) => [.. PlaceNames.Select(name => table.Find(name)).OfType<Column>()];

    /// <summary>Whether a column's values split the people into groups that share nobody: places, ages or sexes.</summary>
    public static bool SplitsPeople(Column column) => !IsTier(column) && GroupOfPeople().IsMatch(TableReader.Key(column.Name));

    /// <summary>Whether a column holds Johns Hopkins' provinces or the New York Times' counties, which share no case.</summary>
    public static bool NeverOverlaps(Column column, IEnumerable<Column> places)
    {
        string[] keys = [.. places.Select(place => TableReader.Key(place.Name))];
        return (TableReader.Key(column.Name), keys)
            is ("provincestate", ["countryregion", "provincestate"]) or ("county" or "fips", ["state", "county", "fips"]);
    }

    /// <summary>Whether a column tells the kind of each place, such as nation or district.</summary>
    public static bool IsTier(Column column) => Tier().IsMatch(TableReader.Key(column.Name));

    /// <summary>The column of counts, or null in a line list that has none.</summary>
    public static Column? Count(TableReader table, CaseSample sample, DateColumns dates, CaseOptions options, CaseNotices notices)
    {
        if (options.Column is { } chosen)
        {
            return table.Require(chosen);
        }

        bool isLineList = options.Counts == CaseCounts.LineList;
        bool NumbersTheRows(Column column) =>
            sample.NumbersTheRows(column, dates.Main) && (isLineList || !sample.IsUnique(dates.Main));
        Column? usual = table.Find(CountNames);
        if (usual is { } known && !(NumbersTheRows(known) && MayNumberRows().IsMatch(TableReader.Key(known.Name))))
        {
            return known;
        }

        Column[] others = [.. table.Columns.Where(column => column.Name != "").Except([.. dates.All, .. Places(table)])];
        Column[] numeric = [.. others.Where(column => sample.HoldsNumbers(column) && MayCount(column) && column != usual)];
        Column[] named = Likeliest(numeric);
        if (named is [var only])
        {
            return only;
        }

        if (isLineList && named.Length == 0)
        {
            WarnOfIgnored(usual is { } number ? [number] : [], "numbers the rows", notices);
            bool hasRowsForEachDate = sample.Cells(dates.Main).CountBy(date => date).DistinctBy(date => date.Value).Count() == 1;
            WarnOfIgnored(hasRowsForEachDate ? numeric : [], "may hold counts", notices);
            return null;
        }

        Column[] candidates = named.Length > 0 ? named : numeric;
        bool hasIds = others.Any(column => NumbersTheRows(column) || Identifier().IsMatch(TableReader.Key(column.Name)));
        string lineList = $"If each row is one case, set counts ({Mention.Option("counts", "line-list")}).";
        return candidates switch
        {
            [var single] when !hasIds || sample.IsUnique(dates.Main) => single,
            [] when others is [var single] && sample.Cells(single).Count == 0 => single,
            [] => throw notices.Error(
                Codes.MissingColumn,
                $"No column holds counts of cases. {lineList} Otherwise add a column 'cases'. "
                + $"The columns are: {CaseNotices.List(table.Columns.Select(column => column.Name))}"),
            _ => throw notices.Question(
                Codes.AmbiguousColumn,
                "Which column holds the counts? "
                + $"Set column ({CaseNotices.Suggest("column", candidates.Select(column => column.Name))}) to one of: "
                + CaseNotices.List(candidates.Select(column => column.Name))
                + (hasIds && named.Length == 0 ? $" {lineList}" : ""),
                "column",
                candidates.Select(column => column.Name)),
        };
    }

    /// <summary>What a column counts, if its name or its publisher's layout tells.</summary>
    public static CaseCounts? Meaning(TableReader table, Column count)
    {
        string key = TableReader.Key(count.Name);
        bool Has(params string[] parts) => parts.Any(part => key.Contains(part, StringComparison.Ordinal));
        bool isNewYorkTimes = key is "cases" or "deaths" && table.Find("fips") is not null
            && table.Find("state") is not null;
        bool standsBesideItsNew = table.Columns.Select(column => TableReader.Key(column.Name))
            .Any(other => other.EndsWith(key, StringComparison.Ordinal) && NewWord().IsMatch(other[..^key.Length]));
        return key is "anzahlfall" or "anzahltodesfall" or "anzahlgenesen" ? CaseCounts.LineList
            : RunningTotal().IsMatch(key) ? CaseCounts.Cumulative
            : NewEvents().IsMatch(key) ? CaseCounts.New
            : Has("current", "active", "inbed", "prevalen", "convalescent", "patients") ? CaseCounts.Prevalence
            : Has("daily", "weekly", "monthly", "inciden") || table.Find("date_of_interest") is not null ? CaseCounts.New
            : Has("total") || isNewYorkTimes || standsBesideItsNew ? CaseCounts.Cumulative
            : null;
    }

    private static bool MayCount(Column column) =>
        !NoCount().IsMatch(TableReader.Key(column.Name)) && !Identifier().IsMatch(TableReader.Key(column.Name))
        && !column.Name.Contains('%');

    /// <summary>The columns whose names speak of cases and nothing else. "Total" says least, so it comes last.</summary>
    private static Column[] Likeliest(Column[] columns)
    {
        static int Rank(string key) => RunningTotal().IsMatch(key) ? 0 : key.Contains("total", StringComparison.Ordinal) ? 2 : 1;
        IEnumerable<Column> ofCases = columns.Where(column => CaseWords().IsMatch(TableReader.Key(column.Name)));
        return [.. ofCases.GroupBy(column => Rank(TableReader.Key(column.Name))).MinBy(rank => rank.Key)?.ToArray() ?? []];
    }

    private static void WarnOfIgnored(Column[] columns, string reason, CaseNotices notices)
    {
        if (columns is [var column, ..])
        {
            notices.Warn(
                Codes.ReadingGuessed,
                $"Each row was read as one case, without column {TableReader.Show(column.Name)}, which {reason}. "
                + $"If it counts cases, name it as the column ({Mention.Option("column")}).");
        }
    }

    // Not "documented" or "Cumbria".
    [GeneratedRegex("(?<!do)cum(?!b)|kumul")]
    private static partial Regex RunningTotal();

    // Not "New York" or "Newcastle", which a table with a column for each place may have.
    [GeneratedRegex(
        "new($|ly|case|conf|cov|pos|inf|ill|sym|test|diag|report|count(?!y)|hosp|icu|admi|pat|dea|dec|rec|dai|week)"
        + "|^(nuovi|novos|nuevos|nouveaux|neue)|(novos|nuevos)$|^neuinf")]
    private static partial Regex NewEvents();

    [GeneratedRegex("^(new|daily|nuovi|novos|nuevos|nouveaux|neue)$")]
    private static partial Regex NewWord();

    [GeneratedRegex(
        "^(cum|cumul|cumulative|acumulados|kumuliert|totale?|new|newly|daily|weekly|monthly|nuovi|novos|nuevos|nouveaux|neue"
        + "|num|number|numero|nombre|anzahl|of|de|lab|laboratory|confirmed|confirmados|confirmés|reported|counts?"
        + "|cases?|casi|casos|cas|fälle|faelle|positives?|positivi|positivos|infections|ili|ari|sari)+$",
        RegexOptions.NonBacktracking)]
    private static partial Regex CaseWords();

    [GeneratedRegex(
        "^(age|ageyears|alter|edad|sex|lat|latitude|lon|long|longitude|year|month|week|day|semana|fips|zip)$"
        + "|^population|code$|^rate|rate$|percent|(per|por)(100|mill|thous)|avg|average")]
    private static partial Regex NoCount();

    [GeneratedRegex("^(case|patient|person|record|row)?(id|no|nr)$|^index$|^row$")]
    private static partial Regex Identifier();

    [GeneratedRegex("^(n|cas|count)$")]
    private static partial Regex MayNumberRows();

    [GeneratedRegex(
        "location|place|area|region|countr|count[yi]|state$|provin|district|[ck]anton|city|town|ward|borough|municip|commun"
        + "|kreis|bundesland|estado|cidade|ccaa|pais|d[eé]part|jurisdiction|admin[0-9]|fips|isocode"
        + "|^age|alter|edad|sex|gender|geschlecht")]
    private static partial Regex GroupOfPeople();

    [GeneratedRegex("^(area|location|region|geo|geography|admin|place)(type|level)$|^(tier|level|granularity)$")]
    private static partial Regex Tier();
}
