namespace Lazaret.Formats.Tables;

/// <summary>Where a table begins below any titles, and what its columns are called.</summary>
/// <param name="Names">The header's cells, or "1", "2", … without a header.</param>
/// <param name="HasHeader">Whether the file names its columns.</param>
/// <param name="FirstDataLine">The first line that may hold data.</param>
internal sealed record TableLayout(string[] Names, bool HasHeader, long FirstDataLine)
{
    private const int SampleRows = 30;

    /// <summary>The row of units below the header, such as "[min]", if there is one.</summary>
    public string[] Units { get; private init; } = [];

    public static TableLayout Of(string path, RowSource source, bool? hasHeader)
    {
        List<Row> rows = [];
        while (rows.Count < (source.BeginsWithNames ? 1 : SampleRows) && source.Next())
        {
            var row = new Row(source.Line, [.. Enumerable.Range(0, source.Count).Select(i => source[i].ToString())]);
            if (row.Filled > 0)
            {
                rows.Add(row);
            }
        }

        if (rows.Count == 0)
        {
            throw new InputException(Codes.NoData, path, "The file is empty. Give a table with at least one row.");
        }

        int first = FirstRowOfTable(rows, source.Separator);
        Row top = rows[first];
        if (source.BeginsWithNames || (hasHeader ?? !IsData(top, rows.ElementAtOrDefault(first + 1))))
        {
            bool hasUnits = rows.Count > first + 1
                && rows[first + 1].Cells.All(cell => cell is "" or "-" or ['[', .., ']'] or ['(', .., ')']);
            return new TableLayout(top.Cells[..top.Width], true, rows[hasUnits ? first + 1 : first].Line + 1)
            {
                Units = hasUnits ? rows[first + 1].Cells : [],
            };
        }

        int width = source.Separator == ' ' ? top.Width : rows.Skip(first).Max(row => row.Width);
        return new TableLayout([.. Enumerable.Range(1, width).Select(column => $"{column}")], false, top.Line);
    }

    /// <summary>
    /// Passes over titles, which hold no numbers and fill few cells, and over a row that groups the columns.
    /// </summary>
    private static int FirstRowOfTable(List<Row> rows, char? separator)
    {
        List<Row> byCells = [.. rows];
        byCells.Sort((a, b) => a.Filled - b.Filled);
        int usual = byCells[rows.Count / 2].Filled;
        int first = rows.FindIndex(row => separator == ' '
            ? row.Filled == usual || row.Cells.All(cell => NumberText.IsNumber(cell))
            : row.Filled >= Math.Min(usual, 2) || (row.HasValues && row.Filled > 0));

        // Details of an export, such as "Exported,2020-05-01", are much narrower than the header below them.
        int header = rows.FindIndex(row => !row.HasValues && row.Filled >= usual);
        bool isBelowDetails = header > first && rows.Skip(header).Any(row => row.HasValues)
            && rows.Take(header).All(row => row.Filled * 3 <= rows[header].Filled * 2);
        return isBelowDetails ? header : first;
    }

    // A wide table has dates in its header, but numbers below them.
    private static bool IsData(Row row, Row? next) => row.Cells.Where((cell, column) => NumberText.IsNumber(cell)
        || (DateText.IsDate(cell) && (next is null || DateText.IsDate(next.Cells.ElementAtOrDefault(column))))).Any();

    private sealed record Row(long Line, string[] Cells)
    {
        public int Filled { get; } = Cells.Count(cell => cell != "");

        public int Width => Array.FindLastIndex(Cells, cell => cell != "") + 1;

        public bool HasValues => Cells.Any(cell => NumberText.IsNumber(cell) || DateText.IsDate(cell));
    }
}
