using System.Text.Json.Nodes;

namespace Lazaret.Reports.Charts;

/// <summary>One value for each category of a <see cref="BarChart"/>.</summary>
internal sealed record Bars(string Name, IReadOnlyList<double> Values)
{
    /// <summary>With <see cref="High"/>, an interval on each bar.</summary>
    public IReadOnlyList<double>? Low { get; init; }

    public IReadOnlyList<double>? High { get; init; }

    /// <summary>A colour for each category, such as its arm's.</summary>
    public IReadOnlyList<string>? Colors { get; init; }
}

/// <summary>Horizontal bars, so that long names fit a phone, with the first category on top.</summary>
internal sealed record BarChart(string Title, IReadOnlyList<string> Categories, Axis Value, IReadOnlyList<Bars> Bars)
    : Chart(Title)
{
    /// <summary>Whether a category's bars are joined end to end rather than side by side.</summary>
    public bool Stacked { get; init; }

    /// <summary>What the categories are, if their names do not say.</summary>
    public string CategoryTitle { get; init; } = "";

    protected override int UsualHeight =>
        Math.Max(170, 70 + (Categories.Count * Math.Max(12 + Label.Height(Categories), Stacked ? 0 : 8 + (11 * Bars.Count))));

    protected override void Draw(Plot plot)
    {
        plot.SetAxis("x", Value);
        plot.Layout["yaxis"] = Axis.Categories(CategoryTitle, Categories);
        plot.Layout["yaxis"]!["range"] = Plot.Numbers([Categories.Count - 0.5, -0.5]);
        plot.Layout["barmode"] = Stacked ? "stack" : "group";
        plot.Layout["bargap"] = 0.3;
        for (int i = 0; i < Bars.Count; i++)
        {
            Bars bars = Bars[i];
            string color = Palette.Color(i);
            var trace = new JsonObject
            {
                ["type"] = "bar",
                ["orientation"] = "h",
                ["name"] = Plot.Text(bars.Name),
                ["x"] = Plot.Numbers(bars.Values),
                ["hovertext"] = Plot.Texts(Categories),
                ["hoverinfo"] = Bars.Count > 1 ? "x+text+name" : "x+text",
                ["marker"] = new JsonObject { ["color"] = bars.Colors is { } own ? Plot.Texts(own) : color },
            };
            if (bars is { Low: { } low, High: { } high })
            {
                trace["error_x"] = Plot.ErrorBars(bars.Values, low, high, Palette.Ink);
            }

            plot.Add(trace);
            if (Bars.Count > 1)
            {
                plot.Name(bars.Name, color, "box", i);
            }
        }
    }
}
