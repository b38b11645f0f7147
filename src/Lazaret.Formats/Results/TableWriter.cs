using System.Globalization;

namespace Lazaret.Formats.Results;

/// <summary>What the cells of a column hold, which Parquet must know in advance.</summary>
internal enum CellKind
{
    Text,
    Whole,
    Number,
    Date,
}

/// <summary>A column of a table that is being written.</summary>
internal sealed record TableColumn(string Name, CellKind Kind);

/// <summary>Takes a table cell by cell. One that is disposed of before <see cref="Complete"/> is discarded.</summary>
internal abstract class TableWriter : IDisposable
{
    public static TableWriter Csv(string path, params IEnumerable<string> columns) => new CsvTableWriter(path, columns);

    public static TableWriter Create(string path, TableFormat format, IReadOnlyList<TableColumn> columns) =>
        format == TableFormat.Parquet ? new ParquetTableWriter(path, columns) : Csv(path, columns.Select(column => column.Name));

    /// <summary>The name of a table's file, such as <c>daily.csv</c>.</summary>
    public static string FileName(string table, TableFormat format) =>
        format == TableFormat.Parquet ? $"{table}.parquet" : $"{table}.csv";

    /// <summary>Adds text. Null is an empty cell, in a column of any kind.</summary>
    public abstract void Write(string? text);

    public abstract void Write(long whole);

    /// <summary>Adds a number with all the digits that it needs to be read back exactly. NaN is an empty cell.</summary>
    public abstract void Write(double number);

    public abstract void Write(DateOnly date);

    public abstract void EndRow();

    /// <summary>Adds a whole row of text, numbers, dates and nulls.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        foreach (object? cell in cells)
        {
            switch (cell)
            {
                case double number:
                    Write(number);
                    break;
                case int or long:
                    Write(Convert.ToInt64(cell, null));
                    break;
                case DateOnly date:
                    Write(date);
                    break;
                case bool flag:
                    Write(flag ? "true" : "false");
                    break;
                default:
                    Write(cell is null ? null : Convert.ToString(cell, CultureInfo.InvariantCulture));
                    break;
            }
        }

        EndRow();
    }

    /// <summary>Ends the table.</summary>
    public abstract void Complete();

    public virtual void Dispose()
    {
    }
}

/// <summary>Writes a table in bounded memory. The file appears when it is complete, and otherwise never.</summary>
internal abstract class FileTableWriter(string path) : TableWriter
{
    private readonly AtomicFile file = new(path);

    protected Stream Stream => file.Stream;

    public override void Complete()
    {
        Finish();
        file.Commit();
    }

    public override void Dispose()
    {
        file.Dispose();
        base.Dispose();
    }

    /// <summary>Writes all that is still held to <see cref="Stream"/>.</summary>
    protected abstract void Finish();
}
