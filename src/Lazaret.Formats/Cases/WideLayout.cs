using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>A table with a column for each date, week or month.</summary>
internal sealed class WideLayout : CaseLayout
{
    private const int MostTitleRows = 30;

    private readonly Source source;
    private readonly TableOptions reading;
    private readonly long headerLine;
    private readonly (Column Column, DatedCount Period)[] periods;
    private readonly bool[] isFilled;
    private bool hasZero;
    private long steps, falls;

    private WideLayout(TableReader table, TableOptions reading, long headerLine, Column[] columns, CaseOptions options)
    {
        source = table.Source;
        this.headerLine = headerLine;

        // A header that stands below a row of titles may not be the one that the table's reader finds.
        bool isFound = table.Columns.Any(column => IsPeriod(column.Name));
        this.reading = reading with { HasHeader = isFound };
        Column[] dated = [.. columns.Where(column => IsPeriod(column.Name))];
        DateOrder? order = options.DateOrder
            ?? dated.Select(column => DateText.ProvenOrder(column.Name)).FirstOrDefault(proven => proven is not null);
        periods = [.. dated.Select(column => (column, PeriodOf(column.Name, order, options, table)))];
        isFilled = new bool[periods.Length];
        Labels = [.. columns.Except(dated).Where(column => !IsTotal(column.Name))];
        Meaning = table.Find("Country/Region") is not null ? CaseCounts.Cumulative : null;
    }

    public override string Source => "a column for each date";

    public override IReadOnlyList<Column> Labels { get; }

    public override CaseCounts? Meaning { get; }

    /// <summary>Whether the rows read so far, chosen or not, fall too often to be running totals.</summary>
    public bool GoesUpAndDown => falls * 8 > steps;

    /// <summary>The layout of a table whose header holds dates, or else null.</summary>
    public static WideLayout? Find(TableReader table, TableOptions reading, CaseOptions options)
    {
        using RowSource rows = RowSource.Open(table.Source);
        string[] above = [];
        for (int row = 0; row < MostTitleRows && rows.Next(); row++)
        {
            string[] cells = [.. Enumerable.Range(0, rows.Count).Select(cell => rows[cell].ToString())];
            int dated = cells.Count(IsPeriod);
            bool isKnownHeader = table.HasHeader && table.Columns.Zip(cells).Count(IsSame) == table.Columns.Count;
            bool isBelowTitles = dated > 1 && dated * 2 > cells.Length && !cells.Any(cell => NumberText.IsNumber(cell))
                && above.Count(cell => cell != "") < dated;
            if (isKnownHeader ? dated > 0 : isBelowTitles)
            {
                Column[] columns = [.. cells[..(Array.FindLastIndex(cells, cell => cell != "") + 1)].Select(
                    (name, index) => new Column(index, name != "" ? name : NameFrom(above, index)))];
                return new WideLayout(table, reading, rows.Line, columns, options);
            }

            above = cells.Any(cell => cell != "") ? cells : above;
        }

        return null;

        static bool IsSame((Column Column, string Cell) pair) => pair.Column.Name == pair.Cell;
    }

    public override TableReader Open() => TableReader.Open(source, reading);

    public override bool Next(TableReader table)
    {
        while (table.Read())
        {
            if (table.Line > headerLine)
            {
                return true;
            }
        }

        return false;
    }

    public override long? Read(TableReader table, CasePart? part)
    {
        long? earlier = null;
        double? before = null;
        foreach ((int index, (Column column, DatedCount period)) in periods.Index())
        {
            // A fault in a row that was not chosen does not matter.
            double? value = part is not null ? CountIn(table, column)
                : NumberText.TryPlain(table.Span(column), out double plain, out _) ? plain
                : null;
            long? repeated = part?.Set(period with { Value = value }, table.Line);
            earlier ??= repeated;
            isFilled[index] |= value is not null;
            hasZero |= value == 0;
            if (value is not null && before is not null && value != before)
            {
                bool runsBackwards = periods[0].Period.Date > periods[^1].Period.Date;
                steps++;
                falls += value < before != runsBackwards ? 1 : 0;
            }

            before = value ?? before;
        }

        return earlier == table.Line
            ? throw table.Error("Two columns have the same date. Remove one.", Codes.Duplicate)
            : earlier;
    }

    public override bool NamesSeries(Column column) => true;

    public override Column Require(TableReader table, string name) =>
        Labels.Where(column => TableReader.Key(column.Name) == TableReader.Key(name)).ToArray() is [var only]
            ? only
            : table.Require(name);

    /// <summary>A pivot table of new cases never writes 0. Its blanks are zeros, as far as any row is filled.</summary>
    public void FillBlanks(IEnumerable<CasePart> parts, CaseNotices notices)
    {
        DateOnly[] filled = [.. periods.Where((_, index) => isFilled[index]).Select(column => column.Period.Date).Order()];
        if (!hasZero && filled.Length > 0 && parts.Sum(part => part.FillBlanks(filled[0], filled[^1])) is > 0 and int blanks)
        {
            notices.Warn(
                Codes.ReadingGuessed,
                $"The table never writes 0, so {Plural.Count(blanks, "empty cell")} of the chosen rows counted as no cases.");
        }
    }

    // A pivot table names the column of its rows in the line above the dates.
    private static string NameFrom(string[] above, int index) =>
        above.Count(cell => cell != "") > 1 && above.ElementAtOrDefault(index) is { Length: > 0 } name ? name : $"{index + 1}";

    private static bool IsPeriod(string name) => DateText.IsDate(name)
        || PeriodText.Week(name, isWeekColumn: false) is not null || PeriodText.Month(name, isMonthColumn: false) is not null;

    private static DatedCount PeriodOf(string name, DateOrder? order, CaseOptions options, TableReader table)
    {
        if (PeriodText.Week(name, isWeekColumn: false) is var (year, week))
        {
            CasePeriod numbering = options.Period == CasePeriod.MmwrWeek ? CasePeriod.MmwrWeek : CasePeriod.IsoWeek;
            return DatedCount.OfWeek(PeriodText.LastDayOf(year, week, numbering) ?? throw new InputException(
                Codes.BadValue,
                table.Source.Name,
                $"The year has no week {TableReader.Show(name)}. Mend the header, or say how weeks are numbered: "
                + $"set period ({Mention.Option("period")}) to iso-week or mmwr-week."));
        }

        return PeriodText.Month(name, isMonthColumn: false) is { } month ? DatedCount.OfMonth(month)
            : DateText.TryParse(name, order, out DateOnly day, out _) ? new DatedCount(day, null, null)
            : throw table.AmbiguousDate(table.Source.Name, name);
    }
}
