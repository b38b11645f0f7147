using System.Globalization;
using System.Text.Json.Nodes;

namespace Lazaret.Reports.Charts;

/// <summary>A chart in the terms of plotly.js.</summary>
internal sealed class Plot
{
    public JsonArray Traces { get; } = [];

    public JsonObject Layout { get; } = new() { ["shapes"] = new JsonArray(), ["annotations"] = new JsonArray() };

    /// <summary>The entries of the legend, each with the traces that it switches.</summary>
    public JsonArray Key { get; } = [];

    /// <summary>Escapes a text, because plotly.js reads tags and entities in its labels.</summary>
    public static string Text(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    public static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)Text(text))]);

    public static JsonNode Wrapped(string text) => string.Join("<br>", Label.Lines(text).Select(Text));

    /// <summary>Six significant digits are more than a screen shows, and keep the page small.</summary>
    public static JsonNode? Number(double value) =>
        double.IsFinite(value)
            ? double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;

    public static JsonArray Numbers(IEnumerable<double> values) => new([.. values.Select(Number)]);

    public static JsonArray ColorScale() =>
        new([.. Palette.Sequential.Select((color, i) => new JsonArray(i / (Palette.Sequential.Count - 1.0), color))]);

    public static JsonObject ColorBar(Axis axis) => new()
    {
        ["title"] = new JsonObject { ["text"] = Text(axis.Title), ["side"] = "right" },
        ["thickness"] = 12,
        ["outlinewidth"] = 0,
        ["tickformat"] = axis.Percent ? "~%" : ",~r",
    };

    public static JsonObject ErrorBars(
        IReadOnlyList<double> values, IReadOnlyList<double> low, IReadOnlyList<double> high, string color) => new()
        {
            ["array"] = Numbers(values.Select((value, i) => high[i] - value)),
            ["arrayminus"] = Numbers(values.Select((value, i) => value - low[i])),
            ["color"] = color,
            ["thickness"] = 1.3,
            ["width"] = 3,
        };

    public void Add(JsonObject trace) => Traces.Add((JsonNode)trace);

    /// <summary>Lists the traces from <paramref name="firstTrace"/> on under one name in the legend.</summary>
    public void Name(string name, string color, string shape, int firstTrace) => Key.Add((JsonNode)new JsonObject
    {
        ["name"] = name,
        ["color"] = color,
        ["shape"] = shape,
        ["traces"] = Numbers(Enumerable.Range(firstTrace, Traces.Count - firstTrace).Select(i => (double)i)),
    });

    /// <summary>Sets the axis "x" or "y", with its mark.</summary>
    public void SetAxis(string side, Axis axis, IEnumerable<double>? values = null)
    {
        Layout[side + "axis"] = axis.ToJson(values);
        if (axis.Mark is not { } mark)
        {
            return;
        }

        string other = side == "x" ? "y" : "x";
        Layout["shapes"]!.AsArray().Add((JsonNode)new JsonObject
        {
            ["type"] = "line",
            [side + "0"] = axis.Position(mark),
            [side + "1"] = axis.Position(mark),
            [other + "ref"] = "paper",
            [other + "0"] = 0,
            [other + "1"] = 1,
            ["line"] = new JsonObject { ["color"] = Palette.Ink, ["width"] = 1, ["dash"] = "dot" },
            ["label"] = new JsonObject
            {
                ["text"] = Text(axis.MarkLabel),
                ["textposition"] = side == "x" ? "end" : "start",
                ["textangle"] = 0,
                ["xanchor"] = "left",
                ["yanchor"] = side == "x" ? "top" : "bottom",
                ["font"] = new JsonObject { ["size"] = 11 }
            },
        });
    }
}
