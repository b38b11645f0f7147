using System.Globalization;

namespace Lazaret.Reports.Charts;

/// <summary>Colours that the colour-blind can tell apart.</summary>
internal static class Palette
{
    public const string Ink = "#1c2733";
    public const string Grey = "#8794a1";
    public const string Faint = "#ccd4db";
    public const string Pale = "#a9c7dd";
    public const string Grid = "#edf0f3";

    // Okabe and Ito's set, with its yellow, which is faint on white, darkened and last.
    private static readonly string[] Colors =
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333", "#b8a900"];
    private static readonly string[] Dashes = ["solid", "dash", "dot"];
    private static readonly string[] Symbols = ["circle", "diamond", "square", "triangle-up", "triangle-down"];

    /// <summary>From light to dark, evenly in lightness, so that it also reads in grey.</summary>
    public static IReadOnlyList<string> Sequential { get; } = ["#f3f8d4", "#b5dfb8", "#55b7c0", "#2479b3", "#1b2f70"];

    public static int Count => Colors.Length;

    /// <summary>The colour of a series or an arm, by its position.</summary>
    public static string Color(int index) => Colors[index % Colors.Length];

    /// <summary>Lines change their pattern each time the colours run out.</summary>
    public static string Dash(int index) => Dashes[index / Colors.Length % Dashes.Length];

    public static string Symbol(int index) => Symbols[index / Colors.Length % Symbols.Length];

    public static string Translucent(string color, double opacity)
    {
        byte[] rgb = Convert.FromHexString(color[1..]);
        return string.Create(CultureInfo.InvariantCulture, $"rgba({rgb[0]},{rgb[1]},{rgb[2]},{opacity})");
    }
}
