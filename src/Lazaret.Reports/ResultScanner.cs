using System.Globalization;
using Lazaret.Formats.Results;
using Lazaret.Formats.Tables;
using nietras.SeparatedValues;

namespace Lazaret.Reports;

/// <summary>
/// Streams a table that Lazaret wrote. Unlike the reader of users' tables it guesses nothing, so names come back
/// exactly.
/// </summary>
internal sealed class ResultScanner : IDisposable
{
    private const string Damaged = "The file is damaged. Run the command that wrote it again.";

    private readonly string path;
    private readonly SepReader? csv;
    private readonly RowSource? parquet;
    private long line;

    public ResultScanner(string path)
    {
        this.path = path;
        if (path.EndsWith(".csv", StringComparison.Ordinal))
        {
            csv = Sep.New(',').Reader(options => options with { Unescape = true, HasHeader = false }).FromFile(path);
        }
        else
        {
            parquet = RowSource.Open(path);
        }

        Columns = Next()
            ? [.. Enumerable.Range(0, parquet?.Count ?? csv!.Current.ColCount).Select(column => Text(column).ToString())] : [];
    }

    public IReadOnlyList<string> Columns { get; }

    public static int IndexOf(IReadOnlyList<string> columns, string name, string path) =>
        columns.ToList().IndexOf(name) is >= 0 and int index
        ? index
        : throw new InputException(path, $"The column '{name}' is missing. Run the command that wrote the file again.");

    public int Column(string name) => IndexOf(Columns, name, path);

    public bool Next()
    {
        try
        {
            line++;
            return csv?.MoveNext() ?? parquet!.Next();
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            throw new InputException($"{path}:{line}", Damaged, error);
        }
    }

    /// <summary>Valid until the next row.</summary>
    public ReadOnlySpan<char> Text(int column) =>
        csv is null ? parquet![column] : CsvText.Restore(csv.Current[column].Span);

    /// <summary>An empty cell is NaN.</summary>
    public double Number(int column)
    {
        ReadOnlySpan<char> cell = csv is null ? parquet![column] : csv.Current[column].Span;
        if (cell.IsEmpty)
        {
            return double.NaN;
        }

        // Most cells are counts, and there can be tens of millions of them.
        long whole = 0;
        foreach (char digit in cell)
        {
            if (!char.IsAsciiDigit(digit) || cell.Length > 18)
            {
                return double.TryParse(cell, CultureInfo.InvariantCulture, out double number) ? number
                    : throw new InputException($"{path}:{line}", Damaged);
            }

            whole = (whole * 10) + (digit - '0');
        }

        return whole;
    }

    /// <summary>A whole number from 0 up to, but without, a limit.</summary>
    public int Index(int column, int limit) =>
        Number(column) is >= 0 and double index && index < limit ? (int)index
            : throw new InputException($"{path}:{line}", Damaged);

    public void Dispose()
    {
        csv?.Dispose();
        parquet?.Dispose();
    }
}
