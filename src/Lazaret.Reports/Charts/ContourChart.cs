using System.Text.Json.Nodes;

namespace Lazaret.Reports.Charts;

/// <summary>A surface over two numbers. <c>Values[j][i]</c> is its height at <c>Xs[i]</c> and <c>Ys[j]</c>.</summary>
internal sealed record ContourChart(
    string Title, Axis X, IReadOnlyList<double> Xs, Axis Y, IReadOnlyList<double> Ys, Axis Value,
    IReadOnlyList<IReadOnlyList<double>> Values)
    : Chart(Title)
{
    /// <summary>
    /// Points or lines on top, such as the trials and the estimate. Palette colours 1, 3 and 4 stand out best.
    /// </summary>
    public IReadOnlyList<Series> Overlay { get; init; } = [];

    protected override int UsualHeight => 380;

    protected override void Draw(Plot plot)
    {
        plot.Add(new JsonObject
        {
            ["type"] = "contour",
            ["x"] = Plot.Numbers(Xs),
            ["y"] = Plot.Numbers(Ys),
            ["z"] = new JsonArray([.. Values.Select(Plot.Numbers)]),
            ["hoverinfo"] = "x+y+z",
            ["colorscale"] = Plot.ColorScale(),
            ["colorbar"] = Plot.ColorBar(Value),
            ["line"] = new JsonObject { ["color"] = "rgba(255,255,255,0.5)", ["width"] = 0.5 },
        });
        Axis across = X with { Range = X.Range ?? (Xs.Min(), Xs.Max()) };
        Axis up = Y with { Range = Y.Range ?? (Ys.Min(), Ys.Max()) };
        Series.DrawAll(plot, across, up, Overlay, SeriesStyle.Points);
    }
}
