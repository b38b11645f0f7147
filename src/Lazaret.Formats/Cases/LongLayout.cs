using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>A table with a row for each date, or a line list.</summary>
internal sealed class LongLayout : CaseLayout
{
    private const int FewestIds = 5;

    private readonly Func<TableReader> open;
    private readonly CaseSample sample;
    private readonly RowDates dates;
    private readonly CaseNotices notices;
    private readonly Column? count;
    private readonly Column? edition;
    private readonly bool isStatedLineList;
    private readonly HashSet<long> undated = [];

    public LongLayout(
        TableReader table,
        Func<TableReader> open,
        CaseSample sample,
        DateColumns columns,
        CaseOptions options,
        CaseNotices notices)
    {
        this.open = open;
        this.sample = sample;
        this.notices = notices;
        Columns = columns;
        dates = new RowDates(columns, options, open, notices);
        count = CaseColumns.Count(table, sample, columns, options, notices);
        Meaning = count is { } column ? CaseColumns.Meaning(table, column) : CaseCounts.LineList;
        Labels = [.. table.Columns.Except(columns.All).Where(other => other != count && other.Name != "")];
        isStatedLineList = options.Counts == CaseCounts.LineList;
        IsLineList = (options.Counts ?? Meaning) == CaseCounts.LineList;

        // openZH adds a row when a canton reports twice in a day.
        LaterRowCounts = table.Find("ncumul_conf") is not null;

        // In the RKI's list, -1 marks a row that only withdraws cases of yesterday's edition.
        edition = TableReader.Key(count?.Name) switch
        {
            "anzahlfall" => table.Find("NeuerFall"),
            "anzahltodesfall" => table.Find("NeuerTodesfall"),
            "anzahlgenesen" => table.Find("NeuGenesen"),
            _ => null,
        };
    }

    public DateColumns Columns { get; }

    public override string Source => count is { } column ? $"column {TableReader.Show(column.Name)}" : "a row for each case";

    public override IReadOnlyList<Column> Labels { get; }

    public override CaseCounts? Meaning { get; }

    public override bool IsLineList { get; }

    public override bool LaterRowCounts { get; }

    /// <summary>The last date of a line list. Other places' rows show how far it runs.</summary>
    public DateOnly? End { get; private set; }

    /// <summary>The chosen rows of a line list that have no date.</summary>
    public int Undated => undated.Count;

    public override TableReader Open() => open();

    public override bool Next(TableReader table)
    {
        while (table.Read())
        {
            if (!IsTotal(table.Span(Columns.Main)) && !(Columns.Year is { } year && IsTotal(table.Span(year))))
            {
                return true;
            }
        }

        return false;
    }

    public override long? Read(TableReader table, CasePart? part)
    {
        if (IsLineList)
        {
            return ReadCase(table, part);
        }

        if (part is null)
        {
            return null;
        }

        DatedCount row = dates.Read(table) with { Value = CountIn(table, count!.Value) };
        RefuseNewYear(table, part.Latest, row.Date);
        return part.Set(row, table.Line);
    }

    public override bool NamesSeries(Column column)
    {
        bool isText = !sample.HoldsNumbers(column);
        bool isShort = sample.Cells(column).Count < FewestIds;
        return IsLineList
            ? isText && sample.Recurs(column)
            : sample.Recurs(column) || (isText && (isShort || !sample.IsUnique(column) || sample.Recurs(Columns.Main)));
    }

    private long? ReadCase(TableReader table, CasePart? part)
    {
        if (table.IsBlank(Columns.Main))
        {
            if (part is not null)
            {
                undated.Add(table.Line);
            }

            return null;
        }

        DatedCount row = dates.Read(table);
        End = End > row.Date ? End : row.Date;
        if (part is null || table.OptionalNumber(edition) == -1)
        {
            return null;
        }

        double cases = count is { } column ? CountIn(table, column) ?? table.Number(column) : 1;
        long? earlier = part.Add(row with { Value = cases }, table.Line);

        // Counts that the user calls a line list may be series after all, some of them copies or totals.
        return isStatedLineList && Meaning != CaseCounts.LineList ? earlier : null;
    }

    // Sorting such numbers would put January before December.
    private void RefuseNewYear(TableReader table, DateOnly? before, DateOnly date)
    {
        if (notices.DayZero is { } zero && date.DayNumber - zero.DayNumber <= dates.NumberedDays
            && before?.DayNumber - zero.DayNumber is >= 363 and <= 370)
        {
            throw table.Error(
                Columns.Main,
                "The numbers start again here, as at a new year. Add a column 'year' beside a column 'week', or write dates.",
                Codes.MixedTimes);
        }
    }
}
