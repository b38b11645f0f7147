using System.Collections.ObjectModel;
using Lazaret.Formats.Tables;
using Lazaret.Formats.Toml;
using Lazaret.Mobility;
using Lazaret.Settings;

namespace Lazaret.Formats.Recordings;

/// <summary>Which rows and columns of a mobility report to read.</summary>
internal sealed record MobilityReportOptions : RecordingOptions
{
    /// <summary>
    /// The place, by name or code, such as "Canton of Bern", "CH-BE" or "CH". Needed if the file holds several.
    /// </summary>
    public string? Place { get; init; }

    /// <summary>
    /// The report's category for each site type, added to: transport = "transit_stations", work = "workplaces",
    /// groceries = "grocery_and_pharmacy" (as in Lorch et al.) and social = "retail_and_recreation".
    /// </summary>
    public IReadOnlyDictionary<string, string> Categories { get; init; } = ReadOnlyDictionary<string, string>.Empty;
}

/// <summary>Reads one place from a file of Google's COVID-19 Community Mobility Reports.</summary>
internal sealed class MobilityReportFile : IScenarioFileReader<MobilityReport>
{
    private const string Suffix = "_percent_change_from_baseline";

    private static readonly Dictionary<string, string> UsualCategories = new()
    {
        ["social"] = "retail_and_recreation",
        ["transport"] = "transit_stations",
        ["work"] = "workplaces",
        ["groceries"] = "grocery_and_pharmacy",
    };

    public Type OptionsType => typeof(MobilityReportOptions);

    public static MobilityReport Read(Source source, MobilityReportOptions options, Action<Notice>? warn = null)
    {
        using TableReader table = options.Open(source, warn);
        Column date = table.Require("date");
        Dictionary<string, Column> columns = CategoryColumns(table, options);
        var falls = columns.ToDictionary(type => type.Key, _ => new Dictionary<DateOnly, double>());
        var places = new Places(table, options.Place);
        HashSet<DateOnly> dates = [];
        while (table.Read())
        {
            if (!places.IsChosenRow())
            {
                continue;
            }

            DateOnly day = table.Date(date);
            if (!dates.Add(day))
            {
                throw table.Error(date, "An earlier row of this place has that date. Remove one.", Codes.Duplicate);
            }

            foreach ((string type, Column column) in columns)
            {
                // Google leaves a cell blank when too few people were seen, which is not a change of zero.
                if (table.OptionalNumber(column, -100, 100_000) is { } percent)
                {
                    falls[type][day] = (0 - percent) / 100;
                }
            }
        }

        places.CheckEnd();
        return new MobilityReport(
            falls.ToDictionary(type => type.Key, IReadOnlyDictionary<DateOnly, double> (type) => type.Value));
    }

    MobilityReport IScenarioFileReader<MobilityReport>.Read(ScenarioFile file) =>
        Read(file.Path, file.Options<MobilityReportOptions>(), file.Warn);

    private static Dictionary<string, Column> CategoryColumns(TableReader table, MobilityReportOptions options)
    {
        Dictionary<string, Column> columns = [];
        foreach ((string type, string category) in UsualCategories)
        {
            if (table.Find(category + Suffix, category) is { } column)
            {
                columns[type] = column;
            }
        }

        foreach ((string type, string category) in options.Categories)
        {
            columns[type] = table.Require(category + Suffix, category);
        }

        return columns.Count > 0 ? columns : throw table.Missing(UsualCategories["work"] + Suffix);
    }

    /// <summary>
    /// Matches rows by the most specific place that they name, so that a country is not its provinces too.
    /// </summary>
    private sealed class Places(TableReader table, string? wanted)
    {
        private readonly Column[] levels = Present(table, "country_region", "sub_region_1", "sub_region_2", "metro_area");
        private readonly Column[] codes = Present(table, "iso_3166_2_code", "census_fips_code", "place_id");
        private readonly Column? country = table.Find("country_region_code");

        // Each place's names and codes, the most readable first, by its cells at all levels.
        private readonly OrderedDictionary<string, string[]> seen = [];
        private string[]? current;
        private string? chosen;
        private bool isChosen;

        public bool IsChosenRow()
        {
            if (current is null || !IsCurrent(current))
            {
                current = [.. levels.Select(table.Text)];
                string place = string.Join('\n', current);
                if (!seen.ContainsKey(place))
                {
                    seen[place] = NamesOfRow([.. current.Where(name => name != "")]);
                    chosen ??= IsCalled(seen[place], wanted) ? place : null;
                }

                isChosen = place == chosen;
            }

            return isChosen;
        }

        public void CheckEnd()
        {
            const int MostListed = 30;
            if (seen.Count == 0)
            {
                throw table.NoRows("day");
            }

            string[][] matched = [.. seen.Values.Where(names => IsCalled(names, wanted))];
            if (matched.Length == 0)
            {
                string problem = Names.Unknown("place", wanted!, [.. seen.Values.Select(names => names[0]).Distinct()]);
                throw new InputException(Codes.UnknownName, table.Source.Name, problem);
            }

            if (matched.Length > 1)
            {
                string called = wanted is null ? "" : $" called '{wanted}'";
                string choices = string.Join(", ", matched.Take(MostListed).Select(UniqueName));
                throw new InputException(
                    Codes.SeveralSeries,
                    table.Source.Name,
                    $"The file holds several places{called}. Set 'place' to one of: {choices}"
                    + (matched.Length > MostListed ? ", …" : "."));
            }
        }

        private static bool IsCalled(string[] names, string? wanted) =>
            wanted is null || names.Any(name => name != "" && TableReader.Key(name) == TableReader.Key(wanted));

        private static Column[] Present(TableReader table, params string[] names) =>
            [.. names.Select(name => table.Find(name)).OfType<Column>()];

        private string[] NamesOfRow(string[] path)
        {
            string own = path.LastOrDefault("");
            string inCountry = path.Length > 2 ? string.Join('/', path[1..]) : own;
            string countryCode = path.Length <= 1 && country is { } code ? table.Text(code) : "";
            return [inCountry, countryCode, .. codes.Select(table.Text), string.Join('/', path), own];
        }

        private string UniqueName(string[] names) =>
            names.FirstOrDefault(name => name != "" && seen.Values.Count(other => IsCalled(other, name)) == 1, names[0]);

        private bool IsCurrent(string[] names)
        {
            for (int i = 0; i < levels.Length; i++)
            {
                if (!table.Span(levels[i]).SequenceEqual(names[i]))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
