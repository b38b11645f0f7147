using System.Globalization;

namespace Lazaret.Validation;

/// <summary>Tables and numbers as the manual writes them.</summary>
internal static class Markdown
{
    public static string Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        string[] columns = [.. header];
        string Line(IEnumerable<string> row)
        {
            string[] cells = [.. row.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal))];
            return cells.Length == columns.Length
                ? $"| {string.Join(" | ", cells)} |"
                : throw new ArgumentException($"The row '{string.Join(", ", cells)}' needs {columns.Length} cells.");
        }

        return string.Join('\n', [Line(columns), $"|{string.Concat(columns.Select(_ => "---|"))}", .. rows.Select(Line)]);
    }

    /// <summary>A number with a true minus sign, or a dash where there is none.</summary>
    public static string Number(double value, string? format)
    {
        string text = double.IsNaN(value) ? "–" : value.ToString(format, CultureInfo.InvariantCulture);
        return text is not ['-', .. var size] ? text : size.Any(digit => digit is >= '1' and <= '9') ? $"−{size}" : size;
    }

    public static string BoldIf(bool stressed, string text) => stressed ? $"**{text}**" : text;
}
