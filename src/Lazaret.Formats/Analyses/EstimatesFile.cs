using Lazaret.Inference;

namespace Lazaret.Formats.Analyses;

/// <summary>The columns with which <c>estimates.csv</c> begins, whichever command writes it.</summary>
internal static class EstimatesFile
{
    public const string Name = "estimates.csv";

    public static string[] Columns => ["parameter", "estimate", "low", "high", "level"];

    public static object?[] Cells(Estimate row) => [row.Parameter, row.Value, row.Low, row.High, row.Level];
}
