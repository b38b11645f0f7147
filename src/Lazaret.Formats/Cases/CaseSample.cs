using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>The first rows of a case file, which show what its columns hold whatever they are called.</summary>
internal sealed class CaseSample
{
    private const int MostRows = 1000, MostCells = 200_000;

    private readonly List<string>[] cells;

    /// <param name="table">A reader of its own, at the start.</param>
    public CaseSample(TableReader table)
    {
        cells = [.. table.Columns.Select(_ => new List<string>())];
        for (int row = 0; row < MostRows && row * cells.Length < MostCells && table.Read(); row++)
        {
            foreach (Column column in table.Columns.Where(column => !table.IsBlank(column)))
            {
                cells[column.Index].Add(table.Text(column));
            }
        }
    }

    public bool IsEmpty => cells.All(column => column.Count == 0);

    /// <summary>A column's cells, without the blanks.</summary>
    public IReadOnlyList<string> Cells(Column column) => cells[column.Index];

    public bool HoldsNumbers(Column column) => Mostly(column, cell => NumberText.IsNumber(cell));

    public bool HoldsDates(Column column) =>
        Mostly(column, cell => DateText.IsDate(cell) || PeriodText.Week(cell, isWeekColumn: false) is not null);

    /// <summary>Whether a value stands in two rows or more on average, as the name of a series does.</summary>
    public bool Recurs(Column column) => Cells(column).Distinct().Count() * 2 <= Cells(column).Count;

    public bool IsUnique(Column column) => Cells(column).Distinct().Count() == Cells(column).Count;

    /// <summary>Whether a column numbers the rows: 1, 2, 3 in any order, or rising throughout while dates repeat.</summary>
    public bool NumbersTheRows(Column column, Column date)
    {
        const int FewestInSequence = 3, FewestRising = 6;
        int[] numbers = [.. Cells(column).Select(cell => int.TryParse(cell, null, out int number) ? number : -1)];
        if (numbers.Length < FewestInSequence || numbers.Min() < 0 || !IsUnique(column))
        {
            return false;
        }

        return numbers.Max() - numbers.Min() == numbers.Length - 1
            || (numbers.Length >= FewestRising && numbers.SequenceEqual(numbers.Order()) && !IsUnique(date));
    }

    // A stray cell should get the error that names its line, and not hide its column.
    private bool Mostly(Column column, Func<string, bool> holds) => Cells(column).Count(holds) * 2 > Cells(column).Count;
}
