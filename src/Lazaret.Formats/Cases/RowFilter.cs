using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>One condition of <c>where</c>. It remembers the values that it has seen, for its error.</summary>
internal sealed class RowFilter(Column column, string value)
{
    public const string All = "*";
    private const int MostRemembered = 5000;

    private readonly NameTable seen = new();

    public Column Column => column;

    public bool AddsUp => value == All;

    public bool Chooses(TableReader table)
    {
        if (seen.Count < MostRemembered)
        {
            seen.Add(table.Span(column));
        }

        return Matches(table.Span(column));
    }

    /// <summary>The error to give if no row had the value, or else null.</summary>
    public InputException? Unmet(CaseNotices notices)
    {
        if (seen.Names.Any(name => Matches(name)))
        {
            return null;
        }

        string hint = Spelling.Nearest(value, seen.Names) is { } near ? $" Did you mean {TableReader.Show(near)}?" : "";
        return notices.Error(
            Codes.UnknownName,
            $"No row has {column.Name} = {TableReader.Show(value)}.{hint} "
            + $"Its values are: {CaseNotices.List(seen.Names.Where(name => name != ""))}");
    }

    // Spreadsheets drop the leading zero of a code such as 08416, and data frames add ".0".
    private bool Matches(ReadOnlySpan<char> cell) =>
        AddsUp || cell.Equals(value, StringComparison.OrdinalIgnoreCase)
        || (NumberText.TryPlain(value, out double wanted, out _) && NumberText.TryPlain(cell, out double found, out _)
            && wanted == found);
}
