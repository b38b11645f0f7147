using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>Where a table keeps its counts and their dates.</summary>
internal abstract class CaseLayout
{
    /// <summary>What is read, for the user, such as "column 'cases'".</summary>
    public abstract string Source { get; }

    /// <summary>The columns that hold neither dates nor the counts, and so may tell series apart.</summary>
    public abstract IReadOnlyList<Column> Labels { get; }

    /// <summary>What the names of the columns say that the numbers count.</summary>
    public abstract CaseCounts? Meaning { get; }

    /// <summary>Whether rows of one series and date add up.</summary>
    public virtual bool IsLineList => false;

    /// <summary>Whether a row replaces an earlier one of its series and date.</summary>
    public virtual bool LaterRowCounts => false;

    /// <summary>A reader at the start of the table.</summary>
    public abstract TableReader Open();

    /// <summary>Moves to the next row that holds counts. False at the end.</summary>
    public abstract bool Next(TableReader table);

    /// <summary>Adds the current row's counts to its series, or only takes note of a row that no filter chose.</summary>
    /// <returns>The line that gave one of the same dates before, if any did.</returns>
    public abstract long? Read(TableReader table, CasePart? part);

    /// <summary>Whether a column names series, as opposed to holding further counts or each row's own number.</summary>
    public abstract bool NamesSeries(Column column);

    /// <summary>The column that a filter names.</summary>
    public virtual Column Require(TableReader table, string name) => table.Require(name);

    private protected static double? CountIn(TableReader table, Column column) => table.OptionalNumber(column, -1e11, 1e11);

    private protected static bool IsTotal(ReadOnlySpan<char> cell) => cell.Length is > 2 and < 12 && char.IsLetter(cell[^2])
        && TableReader.Key(cell) is "total" or "totals" or "totale" or "grandtotal" or "sum" or "summe" or "gesamt";
}
