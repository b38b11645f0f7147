using System.Text;
using Lazaret.Formats.Results;

namespace Lazaret.Workflows.Jobs;

/// <summary>Builds the plain text in which a job sums up its findings.</summary>
internal sealed class Digest
{
    private readonly StringBuilder text = new();

    public Digest Line(string? line = "")
    {
        text.AppendLine(line);
        return this;
    }

    public Digest Lines(IEnumerable<string> lines) => lines.Aggregate(this, (digest, line) => digest.Line(line));

    /// <summary>Aligned columns: the first to the left, the others to the right.</summary>
    public Digest Table(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        IReadOnlyList<string>[] lines = [header, .. rows];
        int[] widths = [.. header.Select((_, column) => lines.Max(line => line[column].Length))];
        string Aligned(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
        return Lines(lines.Select(line => string.Join("  ", line.Select(Aligned)).TrimEnd()));
    }

    /// <summary>CSV, with fractions to seven significant digits.</summary>
    public Digest Csv(IEnumerable<string> columns, IEnumerable<object?[]> rows) =>
        Lines(rows.Prepend([.. columns]).Select(row => string.Join(',', row.Select(CsvCell))));

    public override string ToString() => text.ToString();

    private static string CsvCell(object? cell) => cell switch
    {
        double.NaN => "",
        double number => double.IsInteger(number) ? $"{number:0}" : $"{number:G7}",
        DateOnly date => $"{date:O}",
        _ => CsvText.Cell($"{cell}"),
    };
}
