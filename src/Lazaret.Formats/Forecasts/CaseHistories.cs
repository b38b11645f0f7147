using Lazaret.Formats.Cases;
using Lazaret.Formats.Tables;
using Lazaret.Inference.Forecasts;

namespace Lazaret.Formats.Forecasts;

/// <summary>Opens any case file, with or without versions, as the history of an outcome.</summary>
internal static class CaseHistories
{
    /// <summary>The one place that the options choose.</summary>
    public static ICaseHistory One(Source source, CaseOptions options, ForecastOutcome outcome, Action<Notice>? warn)
    {
        options = For(source, options, outcome);
        return VersionedCases.Read(source, options, warn) switch
        {
            null => Rewound(source, options, outcome, warn),
            { Count: 1 } places => places.GetAt(0).Value,
            var places => throw SeveralPlaces(source, [.. places.Keys]),
        };
    }

    /// <summary>Every place that the options leave, by name.</summary>
    public static OrderedDictionary<string, ICaseHistory> All(
        Source source, CaseOptions options, ForecastOutcome outcome, Action<Notice>? warn)
    {
        options = For(source, options, outcome);
        string column = PlaceColumn(source) ?? throw new InputException(
            Codes.MissingColumn,
            source.Name,
            $"No column names the places. Add a column 'location', or for one place give {Mention.Option("population", "N")}.");
        if (VersionedCases.Read(source, options, warn) is { } versioned)
        {
            return versioned;
        }

        using var table = TableReader.Open(CaseArchive.WithoutDocuments(source));
        Column place = table.Require(column);
        RowFilter[] filters = RowFilter.AllOf(options, name => table.Require(name));
        OrderedDictionary<string, ICaseHistory> places = new(StringComparer.OrdinalIgnoreCase);
        while (table.Read())
        {
            string name = table.Text(place);
            if (filters.All(filter => filter.Chooses(table)) && name != "" && !places.ContainsKey(name))
            {
                Dictionary<string, string> where = new(options.Where, StringComparer.OrdinalIgnoreCase) { [column] = name };
                places[name] = Rewound(source, options with { Where = where }, outcome, warn);
            }
        }

        return places.Count > 0 ? places : throw table.NoRows("cases of the chosen places");
    }

    private static InputException SeveralPlaces(Source source, string[] places)
    {
        string? column = PlaceColumn(source);
        string[] filters = [.. places.Select(place => $"{column}={place}")];
        return new CaseNotices(source.Name, null).Question(
            Codes.SeveralSeries,
            $"The file has {places.Length:N0} places. Choose one, as with {CaseNotices.Suggest("where", filters)}: "
            + CaseNotices.List(places),
            "where",
            filters);
    }

    private static CaseOptions For(Source source, CaseOptions options, ForecastOutcome outcome) => options with
    {
        Column = options.Column ?? OutcomeColumns.Find(source, outcome),
        Counts = options.Counts ?? (outcome == ForecastOutcome.Occupancy ? CaseCounts.Prevalence : null),
    };

    // A rising wave looks like running totals, in which admissions are seldom published.
    private static RewoundCases Rewound(Source source, CaseOptions options, ForecastOutcome outcome, Action<Notice>? warn) =>
        new(source, options, outcome == ForecastOutcome.Admissions ? CaseCounts.New : null, warn);

    private static string? PlaceColumn(Source source)
    {
        using var table = TableReader.Open(CaseArchive.WithoutDocuments(source));
        return CaseColumns.Places(table).Select(column => column.Name).FirstOrDefault();
    }
}
