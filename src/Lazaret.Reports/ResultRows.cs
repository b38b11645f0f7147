using System.Globalization;
using Lazaret.Analysis;

namespace Lazaret.Reports;

/// <summary>Rows of a result table, read by column.</summary>
internal sealed class ResultRows(string path, IReadOnlyList<string> columns, IReadOnlyList<string[]> cells)
{
    private readonly Dictionary<string, Dictionary<string, ResultRows>> groups = [];

    public IReadOnlyList<string> Columns => columns;

    public int Count => cells.Count;

    public bool Has(string column) => columns.Contains(column);

    public string[] Texts(string column)
    {
        int index = IndexOf(column);
        return [.. cells.Select(row => row[index])];
    }

    /// <summary>An empty cell is NaN.</summary>
    public double[] Numbers(string column)
    {
        static double Parse(string cell) =>
            double.TryParse(cell, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
        return [.. Texts(column).Select(Parse)];
    }

    public double Sum(string column) => Numbers(column).Sum();

    /// <summary>Three columns as estimates with their intervals.</summary>
    public IntervalEstimate[] Estimates(string value, string low, string high) => [.. Numbers(value)
        .Zip(Numbers(low), Numbers(high))
        .Select(row => new IntervalEstimate(row.First, row.Second, row.Third))];

    /// <summary>
    /// A column's value in the row of each key. Averaged tables leave out rows of zeros, so a missing row is 0.
    /// </summary>
    public double[] At(string keyColumn, IEnumerable<double> keys, string column)
    {
        ILookup<double, double> values = Numbers(keyColumn).Zip(Numbers(column)).ToLookup(row => row.First, row => row.Second);
        return [.. keys.Select(key => values[key].Sum())];
    }

    /// <summary>A column's value on each of the first days.</summary>
    public double[] ByDay(string column, int days) => At("day", Enumerable.Range(0, days).Select(day => (double)day), column);

    /// <summary>The rows that hold this text in a column.</summary>
    public ResultRows Where(string column, string text)
    {
        if (!groups.TryGetValue(column, out Dictionary<string, ResultRows>? byText))
        {
            groups[column] = byText = GroupBy(column).ToDictionary();
        }

        return byText.GetValueOrDefault(text) ?? new ResultRows(path, columns, []);
    }

    /// <summary>The rows for each text of a column, in the order of first appearance.</summary>
    public IEnumerable<(string Key, ResultRows Rows)> GroupBy(string column)
    {
        int index = IndexOf(column);
        return cells.GroupBy(row => row[index]).Select(group => (group.Key, new ResultRows(path, columns, [.. group])));
    }

    private int IndexOf(string column) => ResultScanner.IndexOf(columns, column, path);
}
