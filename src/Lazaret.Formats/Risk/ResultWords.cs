using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Risk;

/// <summary>The ways in which people write the result of a test.</summary>
internal static class ResultWords
{
    public const string Void = "void";

    private static readonly string[] Yes = ["positive", "pos", "+", "1", "true", "yes", "y", "detected", "reactive"];
    private static readonly string[] No = ["negative", "neg", "-", "0", "false", "no", "n", "notdetected", "nonreactive"];
    private static readonly string[] Undecided = ["", "inconclusive", "indeterminate", "invalid", "pending", Void, "unknown"];

    /// <summary>A cell in the spelling of these lists; empty if it is blank.</summary>
    public static string In(TableReader table, Column result) =>
        table.Span(result) is "-" or "−" ? "-"
        : table.IsBlank(result) ? ""
        : table.IsNumber(result) ? $"{table.Number(result)}"
        : TableReader.Key(table.Span(result));

    public static bool IsPositive(string word) => Yes.Contains(word);

    public static bool IsNegative(string word) => No.Contains(word);

    public static bool IsUndecided(string word) => Undecided.Contains(word);
}
