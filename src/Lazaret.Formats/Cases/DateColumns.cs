using System.Text.RegularExpressions;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>The columns that date the rows of a case file.</summary>
/// <param name="Main">The dates; or the days, weeks or months of <see cref="Year"/>.</param>
internal sealed partial record DateColumns(Column Main)
{
    private static readonly string[] DateNames =
    [
        "date", "Meldedatum", "date_of_interest", "date_reported", "report_date", "dateRep", "Datum", "fecha",
        "week_ending", "week_end", "week_start", "week_starting", "week_beginning", "week_commencing", "year_week",
    ];

    private static readonly string[] NumberNames = ["day", "week", "time", "t"];

    private static readonly string[] YearNames =
        ["year", "mmwr_year", "epi_year", "iso_year", "yr", "Jahr", "Meldejahr", "année", "annee", "año", "ano", "anno"];

    private static readonly string[] WeekNames =
    [
        "week", "mmwr_week", "epi_week", "iso_week", "week_number", "week_no", "wk", "Woche", "Meldewoche", "Kalenderwoche",
        "KW", "semaine", "semana", "settimana",
    ];

    private static readonly string[] MonthNames = ["month", "year_month", "Monat", "mois", "mes", "mês", "mese"];
    private static readonly string[] DayNames = ["day", "Tag", "jour", "día", "dia", "giorno"];

    /// <summary>The years, where a date is spread over columns.</summary>
    public Column? Year { get; init; }

    /// <summary>The months, where <see cref="Main"/> holds their days.</summary>
    public Column? Month { get; init; }

    /// <summary>The first day of each row's period, where <see cref="Main"/> holds the last.</summary>
    public Column? Start { get; init; }

    public IEnumerable<Column> All => new[] { Main, Year, Month, Start }.OfType<Column>();

    public bool NamesWeeks => IsAmong(Main, WeekNames) || Key.Contains("week", StringComparison.Ordinal);

    public bool NamesMonths => IsAmong(Main, MonthNames);

    /// <summary>Whether the name says that a date is the first of its period.</summary>
    public bool NamesStarts => StartWord().IsMatch(Key);

    /// <summary>Whether the name says that a date is the last of its period.</summary>
    public bool NamesEnds => EndWord().IsMatch(Key);

    public string Key { get; } = TableReader.Key(Main.Name);

    public static bool HasUsualName(TableReader table) => table.Find([.. DateNames, .. NumberNames]) is not null;

    /// <summary>The columns by their usual names, or null if there are none.</summary>
    public static DateColumns? Usual(TableReader table, CaseSample sample, CaseOptions options)
    {
        if (options.DateColumn is { } chosen)
        {
            return Around(table.Require(chosen), table, sample);
        }

        if (!table.HasHeader)
        {
            return table.Columns.Count == 2 ? new DateColumns(table.Columns[0]) : null;
        }

        // "Data" is the date in Italian and Portuguese.
        Column? main = table.Find(DateNames) ?? (table.Find("data") is { } data && sample.HoldsDates(data) ? data : null);
        if (main is null && table.Find(YearNames) is not null)
        {
            Column? month = table.Find(MonthNames);
            Column? day = month is null ? null : table.Find(DayNames);
            main = day ?? (Containing(table, sample) is [var dated] ? dated : table.Find(WeekNames) ?? month);
        }

        main ??= table.Find(NumberNames);
        return main is { } found ? Around(found, table, sample) : null;
    }

    /// <summary>The columns of a file that has none of the usual names.</summary>
    public static DateColumns Unusual(TableReader table, CaseSample sample, CaseNotices notices)
    {
        if (!table.HasHeader)
        {
            throw table.Missing("date");
        }

        Column[] named = Containing(table, sample);
        Column[] dated = named.Length > 0 ? named : [.. table.Columns.Where(sample.HoldsDates)];
        Column? main = named is [var only] ? only
            : dated is [var first, var last] && StartOf(last, table, sample) == first ? last
            : named.Length == 0 ? table.Find([.. WeekNames, .. MonthNames])
            : null;
        if (main is { } found)
        {
            return Around(found, table, sample);
        }

        IEnumerable<string> names = dated.Select(column => column.Name);
        throw dated.Length > 0
            ? notices.Question(
                named.Length > 0 ? Codes.AmbiguousColumn : Codes.MissingColumn,
                $"Which column holds the dates? Set date_column ({CaseNotices.Suggest("date-column", names)}) to one of: "
                + CaseNotices.List(names),
                "date-column",
                names)
            : notices.Question(
                Codes.MissingColumn,
                $"There is no column 'date'. Add one, or name another as date_column ({Mention.Option("date-column")}). "
                + $"The columns are: {CaseNotices.List(table.Columns.Select(column => column.Name))}",
                "date-column",
                table.Columns.Select(column => column.Name));
    }

    private static DateColumns Around(Column main, TableReader table, CaseSample sample)
    {
        Column? month = table.Find(MonthNames);
        bool isDayOfMonth = IsAmong(main, DayNames) && month is not null;
        bool isPart = isDayOfMonth || IsAmong(main, WeekNames) || IsAmong(main, MonthNames);
        bool hasOwnYear = sample.Cells(main).Any(YearInCell().IsMatch);
        return isPart && !hasOwnYear && table.Find(YearNames) is { } year
            ? new DateColumns(main) { Year = year, Month = isDayOfMonth ? month : null }
            : new DateColumns(main) { Start = StartOf(main, table, sample) };
    }

    /// <summary>The twin of a column such as <c>period_end</c>: the one whose name differs only in saying "start".</summary>
    private static Column? StartOf(Column end, TableReader table, CaseSample sample)
    {
        string key = TableReader.Key(end.Name);
        bool IsTwin(Column column) => TableReader.Key(column.Name) is var other && StartWord().IsMatch(other)
            && StartWord().Replace(other, "") == EndWord().Replace(key, "") && sample.HoldsDates(column);
        return EndWord().IsMatch(key) && table.Columns.Where(IsTwin).ToArray() is [var start] ? start : null;
    }

    // Not "updated_by" or "candidates", which hold no dates. A spreadsheet's dates may be numbers.
    private static Column[] Containing(TableReader table, CaseSample sample) =>
    [
        .. table.Columns.Where(column => DateWord().IsMatch(column.Name)
            && (sample.HoldsDates(column) || sample.HoldsNumbers(column) || sample.Cells(column).Count == 0)),
    ];

    private static bool IsAmong(Column column, string[] names) =>
        names.Any(name => TableReader.Key(name) == TableReader.Key(column.Name));

    // A year, or a date that ends in two digits of one. Not 52.00, which is a week.
    [GeneratedRegex("(?<![0-9][.,])[12][0-9]{3}|[0-9][-/.][0-9]+[-/.][0-9]")]
    private static partial Regex YearInCell();

    [GeneratedRegex("date|datum", RegexOptions.IgnoreCase)]
    private static partial Regex DateWord();

    [GeneratedRegex("start(ing)?|begin(ning)?|commencing|(?<=^week)of$|^from|from$")]
    private static partial Regex StartWord();

    [GeneratedRegex("(?<!cal)end(ing|ed)?|^to(?=date|$)|(?<=date)to$")]
    private static partial Regex EndWord();
}
