using Lazaret.Formats.Tables;
using Lazaret.Formats.Toml;

namespace Lazaret.Formats.Cases;

/// <summary>
/// Reads case files as their publishers ship them: a row for each date, a column for each date, or a line list.
/// </summary>
internal sealed class CaseFile : IScenarioFileReader<CaseSeries>
{
    private const double MostCases = 1e11;

    public Type OptionsType => typeof(CaseOptions);

    public static CaseSeries Read(Source source, CaseOptions? options = null, Action<Notice>? warn = null)
    {
        options ??= new CaseOptions();
        var reading = new TableOptions
        {
            DateOrder = options.DateOrder,
            DateOrderFix = TableOptions.DateOrderKeyOrFlag,
            Warn = warn,
        };
        using var table = TableReader.Open(source, reading);
        var rows = new CaseRows(table, options);
        var tally = new CaseTally(source.Name, warn);
        if (CaseColumns.Date(table, options) is not { } date)
        {
            ReadWide(table, rows, tally, options);
            bool isJohnsHopkins = table.Find("Country/Region") is not null;
            return tally.Series(
                options.Counts ?? (isJohnsHopkins ? CaseCounts.Cumulative : null), "a column for each date", rows);
        }

        Column? count = CaseColumns.Count(table, date, options);
        CaseCounts? counts = options.Counts ?? CaseColumns.Meaning(table, count!.Value);
        if (counts == CaseCounts.LineList)
        {
            ReadLineList(table, rows, tally, date, count);
        }
        else
        {
            ReadLong(table, rows, tally, date, count!.Value, () => TableReader.Open(source, reading with { Warn = null }));
        }

        return tally.Series(
            counts, count is { } column ? $"column {TableReader.Show(column.Name)}" : "a row for each case", rows);
    }

    CaseSeries IScenarioFileReader<CaseSeries>.Read(ScenarioFile file) =>
        Read(file.Path, file.Options<CaseOptions>(), file.Warn);

    private static void ReadLong(
        TableReader table, CaseRows rows, CaseTally tally, Column date, Column count, Func<TableReader> reopen)
    {
        // openZH adds a row when a canton reports twice in a day, and the later one counts.
        bool laterRowCounts = table.Find("ncumul_conf") is not null;
        (long First, long Second)? repeated = null;
        while (table.Read())
        {
            bool isTotal = table.Span(date).Equals("total", StringComparison.OrdinalIgnoreCase);
            int place = isTotal ? -1 : rows.Place();
            if (place < 0)
            {
                continue;
            }

            DateOnly day = rows.Date(date);
            double? cases = table.OptionalNumber(count, -MostCases, MostCases);
            if (tally.Set(place, day, cases, table.Line) is { } earlier && !laterRowCounts)
            {
                repeated ??= (earlier, table.Line);
            }
        }

        rows.CheckChoice();
        if (repeated is var (first, second))
        {
            using TableReader again = reopen();
            throw Repeated(again, rows, first, second, count);
        }
    }

    private static InputException Repeated(TableReader table, CaseRows rows, long first, long second, Column count)
    {
        NameTable[] values = [.. table.Columns.Select(_ => new NameTable())];
        string[] earlier = [];
        Column[] differing = [];
        while (table.Read() && (table.Line <= second || table.Line < 100_000))
        {
            if (table.Line == first)
            {
                earlier = [.. table.Columns.Select(table.Text)];
            }
            else if (table.Line == second)
            {
                IEnumerable<Column> others = table.Columns.Where(column => column != count && column.Name != "");
                differing = [.. others.Where(column => table.Text(column) != earlier[column.Index]).OrderBy(table.IsNumber)];
            }

            foreach (Column column in table.Columns.Where(column => values[column.Index].Count < 1000))
            {
                values[column.Index].Add(table.Span(column));
            }
        }

        string problem = $"Lines {first} and {second} have the same date. "
            + $"If each row reports cases of its own, set counts ({Mention.Option("counts")}) to line-list.";
        return differing is [var by, ..]
            ? rows.Several($"{problem} They differ in {TableReader.Show(by.Name)}.", by, values[by.Index].Names)
            : new InputException(Codes.Duplicate, $"{table.Source.Name}:{second}", $"{problem} Otherwise remove one.");
    }

    private static void ReadLineList(TableReader table, CaseRows rows, CaseTally tally, Column date, Column? count)
    {
        // In the RKI's list, -1 marks a row that only withdraws cases of yesterday's edition.
        Column? edition = TableReader.Key(count?.Name) switch
        {
            "anzahlfall" => table.Find("NeuerFall"),
            "anzahltodesfall" => table.Find("NeuerTodesfall"),
            "anzahlgenesen" => table.Find("NeuGenesen"),
            _ => null,
        };
        while (table.Read())
        {
            bool isChosen = rows.Place() >= 0;
            if (table.IsBlank(date))
            {
                tally.Undated += isChosen ? 1 : 0;
                continue;
            }

            // Other places' rows show how far the list runs.
            DateOnly day = rows.Date(date);
            tally.RunsTo(day);
            if (isChosen && table.OptionalNumber(edition) != -1)
            {
                tally.Add(day, count is { } column ? table.Number(column, -MostCases, MostCases) : 1);
            }
        }

        rows.CheckChoice();
    }

    private static void ReadWide(TableReader table, CaseRows rows, CaseTally tally, CaseOptions options)
    {
        if (options.Column is not null)
        {
            throw new InputException(
                Codes.ConflictingSettings,
                table.Source.Name,
                "This table has a column for each date. Leave out 'column', and choose rows with 'where'.");
        }

        Column[] columns = [.. table.Columns.Where(column => DateText.IsDate(column.Name))];
        DateOrder? order = options.DateOrder
            ?? columns.Select(column => DateText.ProvenOrder(column.Name)).FirstOrDefault(proven => proven is not null);
        DateOnly[] dates = [.. columns.Select(column => DateText.TryParse(column.Name, order, out DateOnly day, out _)
            ? day
            : throw table.AmbiguousDate(table.Source.Name, column.Name))];
        InputException? repeated = null;
        while (table.Read())
        {
            for (int i = 0, place = rows.Place(); place >= 0 && i < columns.Length; i++)
            {
                double? cases = table.OptionalNumber(columns[i], -MostCases, MostCases);
                if (tally.Set(place, dates[i], cases, table.Line) is { } earlier)
                {
                    repeated ??= table.Error(
                        $"Line {earlier} has counts for the same dates. "
                        + $"Choose a row with {Mention.Option("where", $"{table.Columns[0].Name}=VALUE")} ('where' in a "
                        + "scenario), or add them up with the value *.",
                        Codes.SeveralSeries);
                }
            }
        }

        rows.CheckChoice();
        if (repeated is not null)
        {
            throw repeated;
        }
    }
}
