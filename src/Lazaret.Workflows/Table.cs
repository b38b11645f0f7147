using Lazaret.Settings;

namespace Lazaret.Workflows;

/// <summary>What the cells of a column hold.</summary>
public enum ColumnType
{
    /// <summary>Names and words. A name that looks like a number is still text.</summary>
    Text,

    /// <summary>Counts and measurements.</summary>
    Number,

    /// <summary>Calendar days.</summary>
    Date,

    /// <summary>True or false.</summary>
    Flag,
}

/// <summary>A table of results, read by column. It has the columns of the file of its name. Immutable.</summary>
public sealed class Table
{
    private readonly OrderedDictionary<string, (ColumnType Type, Array Cells)> columns;

    internal Table(OrderedDictionary<string, (ColumnType Type, Array Cells)> columns) => this.columns = columns;

    /// <summary>The names of the columns, in order.</summary>
    public IReadOnlyList<string> Columns => columns.Keys;

    /// <summary>The number of rows.</summary>
    public int RowCount => columns.Count == 0 ? 0 : columns.GetAt(0).Value.Cells.Length;

    /// <summary>What a column holds.</summary>
    /// <exception cref="KeyNotFoundException">There is no such column.</exception>
    public ColumnType TypeOf(string column) => Find(column).Type;

    /// <summary>A column of text. An empty cell is the empty string.</summary>
    /// <exception cref="InvalidCastException">The column holds something else.</exception>
    public IReadOnlyList<string> Texts(string column) => Cells<string>(column);

    /// <summary>A column of numbers. An empty cell is NaN.</summary>
    /// <exception cref="InvalidCastException">The column holds something else.</exception>
    public IReadOnlyList<double> Numbers(string column) => Cells<double>(column);

    /// <summary>A column of dates. An empty cell is null.</summary>
    /// <exception cref="InvalidCastException">The column holds something else.</exception>
    public IReadOnlyList<DateOnly?> Dates(string column) => Cells<DateOnly?>(column);

    /// <summary>A column of truth values. An empty cell is null.</summary>
    /// <exception cref="InvalidCastException">The column holds something else.</exception>
    public IReadOnlyList<bool?> Flags(string column) => Cells<bool?>(column);

    private (ColumnType Type, Array Cells) Find(string column) => columns.TryGetValue(column, out (ColumnType, Array) found)
        ? found
        : throw new KeyNotFoundException(Names.Unknown("column", column, columns.Keys));

    private System.Collections.ObjectModel.ReadOnlyCollection<T> Cells<T>(string column) => Find(column).Cells is T[] cells
        ? cells.AsReadOnly()
        : throw new InvalidCastException($"The column '{column}' has the type {TypeOf(column)}. Read it with {TypeOf(column)}s.");
}
