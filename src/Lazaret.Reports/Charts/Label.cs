namespace Lazaret.Reports.Charts;

/// <summary>A name beside an axis, where plotly.js wraps nothing.</summary>
internal static class Label
{
    private const int Width = 24;
    private const int MostLines = 4;

    /// <summary>The name on short lines. A very long one loses its middle, because a sweep's arms differ at the end.</summary>
    public static string[] Lines(string text)
    {
        List<string> lines = [];
        while (text.Length > Width)
        {
            int length = text.LastIndexOf(' ', Width) is > 0 and int space ? space
                : text.LastIndexOfAny(['.', '_', '-', '/'], Width - 1) is > 0 and int mark ? mark + 1
                : char.IsHighSurrogate(text[Width - 1]) ? Width - 1 : Width;
            lines.Add(text[..length]);
            text = text[length..].TrimStart(' ');
        }

        lines.Add(text);
        return lines.Count <= MostLines ? [.. lines] : [lines[0] + "…", .. lines[^(MostLines - 1)..]];
    }

    /// <summary>The height of the tallest of these names, in pixels.</summary>
    public static int Height(IEnumerable<string> names) => 16 * names.Select(name => Lines(name).Length).DefaultIfEmpty().Max();
}
