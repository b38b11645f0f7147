using System.Globalization;
using Lazaret.Formats.Results;
using Lazaret.Reports;

namespace Lazaret.Workflows.Jobs;

/// <summary>
/// Gathers a <see cref="Table"/> in memory. CSV has no types, so a column gets its own from its name or else from its
/// cells, by one rule for tables that are written here and tables that are read back.
/// </summary>
internal sealed class TableBuilder(IEnumerable<string> names) : TableWriter
{
    // Columns that may hold users' names for things, such as "007", or may be empty throughout.
    private static readonly HashSet<string> TextColumns =
    [
        "arm", "person", "contact", "infector", "source", "site", "type", "label", "place", "group", "age_group", "variant",
        "household", "note", "meaning", "parameter", "x_parameter", "y_parameter", "other", "column", "path",
    ];

    private readonly Column[] columns = [.. names.Select(name => new Column(name))];
    private int next;

    /// <summary>Reads a table that Lazaret wrote.</summary>
    public static Table Read(string path)
    {
        using var scanner = new ResultScanner(path);
        using var builder = new TableBuilder(scanner.Columns);
        while (scanner.Next())
        {
            for (int column = 0; column < builder.columns.Length; column++)
            {
                builder.columns[column].Add(scanner.Text(column));
            }
        }

        return builder.ToTable();
    }

    public override void Write(string? text) => columns[next++].Add(text);

    public override void Write(long whole) => columns[next++].Add(whole);

    public override void Write(double number) => columns[next++].Add(number);

    public override void Write(DateOnly date) => Write(date.ToString("O", CultureInfo.InvariantCulture));

    public override void EndRow() => next = 0;

    public override void Complete()
    {
    }

    public Table ToTable() => new(new(columns.Select(column => KeyValuePair.Create(column.Name, column.Typed()))));

    /// <summary>Holds numbers until a cell is not one, and text from then on.</summary>
    private sealed class Column(string name)
    {
        private readonly List<double> numbers = [];
        private List<string>? texts = TextColumns.Contains(name) || name == "date" ? [] : null;

        public string Name => name;

        public void Add(double number)
        {
            if (texts is null)
            {
                numbers.Add(number);
            }
            else
            {
                texts.Add(TextOf(number));
            }
        }

        public void Add(ReadOnlySpan<char> cell)
        {
            double number = double.NaN;
            if (texts is null && (cell.IsEmpty || IsNumber(cell, out number)))
            {
                numbers.Add(number);
                return;
            }

            // Most text repeats down its column, such as the name of an arm, and can share one string.
            texts ??= numbers.ConvertAll(TextOf);
            texts.Add(texts is [.., var last] && cell.SequenceEqual(last) ? last : cell.ToString());
        }

        public (ColumnType Type, Array Cells) Typed()
        {
            if (texts is null)
            {
                return (ColumnType.Number, numbers.ToArray());
            }

            bool isName = TextColumns.Contains(name);
            if (!isName && texts.TrueForAll(text => text == "" || DateOf(text) is not null))
            {
                return (ColumnType.Date, texts.Select(DateOf).ToArray());
            }

            return !isName && texts.TrueForAll(text => text is "" or "true" or "false")
                ? (ColumnType.Flag, texts.Select(text => text == "" ? (bool?)null : text == "true").ToArray())
                : (ColumnType.Text, texts.ToArray());
        }

        private static bool IsNumber(ReadOnlySpan<char> cell, out double number) =>
            double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out number);

        private static string TextOf(double number) => double.IsNaN(number) ? "" : number.ToString(CultureInfo.InvariantCulture);

        private static DateOnly? DateOf(string text) => DateOnly.TryParseExact(text, "O", out DateOnly date) ? date : null;
    }
}
