using Lazaret.Experiments;

namespace Lazaret.Analysis;

/// <summary>Counts by two keys, which become an averaged result table without its rows of zeros.</summary>
internal readonly struct CountGrid(int rows, int columns, params string[] counts)
{
    private readonly int[] cells = new int[rows * columns * counts.Length];

    public ref int this[int row, int column, int count = 0] => ref cells[(((row * columns) + column) * counts.Length) + count];

    /// <summary>A key column that names positions.</summary>
    public static Func<int[], ResultColumn> Named(string name, string[] names) =>
        positions => new ResultColumn(name, Array.ConvertAll(positions, position => names[position]));

    /// <summary>A key column whose value is the position times <paramref name="step"/>.</summary>
    public static Func<int[], ResultColumn> Numbered(string name, int step) =>
        positions => new ResultColumn(name, Array.ConvertAll(positions, position => (double)position * step));

    public int RowTotal(int row, int count = 0)
    {
        int total = 0;
        for (int column = 0; column < columns; column++)
        {
            total += this[row, column, count];
        }

        return total;
    }

    public ResultTable ToTable(string name, Func<int[], ResultColumn> rowKey, Func<int[], ResultColumn> columnKey)
    {
        int[] used = new int[rows * columns];
        int length = 0;
        for (int cell = 0; cell < used.Length; cell++)
        {
            if (cells.AsSpan(cell * counts.Length, counts.Length).ContainsAnyExcept(0))
            {
                used[length++] = cell;
            }
        }

        int[] rowOf = new int[length], columnOf = new int[length];
        for (int i = 0; i < length; i++)
        {
            (rowOf[i], columnOf[i]) = Math.DivRem(used[i], columns);
        }

        var table = new ResultColumn[2 + counts.Length];
        table[0] = rowKey(rowOf);
        table[1] = columnKey(columnOf);
        for (int count = 0; count < counts.Length; count++)
        {
            double[] values = new double[length];
            for (int i = 0; i < length; i++)
            {
                values[i] = cells[(used[i] * counts.Length) + count];
            }

            table[2 + count] = new ResultColumn(counts[count], values);
        }

        return new ResultTable(name, table) { KeyColumns = 2 };
    }
}
