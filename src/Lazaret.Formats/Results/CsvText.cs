using System.Buffers;
using System.Globalization;

namespace Lazaret.Formats.Results;

/// <summary>Keeps text in a CSV file text: in one cell, and not a formula if a spreadsheet opens it.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    /// <summary>Text as it stands between the commas.</summary>
    public static string Cell(string text)
    {
        string cell = Guard(text);
        return cell is [' ' or '#', ..] or [.., ' '] || cell.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{cell.Replace("\"", "\"\"")}\""
            : cell;
    }

    /// <summary>Puts an apostrophe before text that looks like a formula (<c>=1+1</c>), or like the result of this.</summary>
    public static string Guard(string text) => LooksLikeFormula(text) ? $"'{text}" : text;

    /// <summary>The exact reverse of <see cref="Guard"/>.</summary>
    public static ReadOnlySpan<char> Restore(ReadOnlySpan<char> cell) =>
        cell is ['\'', .. var rest] && LooksLikeFormula(rest) ? rest : cell;

    private static bool LooksLikeFormula(ReadOnlySpan<char> text) => text.TrimStart('\'')
        is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
        && !double.TryParse(text, NumberStyles.Float & ~NumberStyles.AllowLeadingWhite, CultureInfo.InvariantCulture, out _);
}
