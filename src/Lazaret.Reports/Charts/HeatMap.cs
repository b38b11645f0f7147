using System.Text.Json.Nodes;

namespace Lazaret.Reports.Charts;

/// <summary>A grid coloured from zero up. <c>Values[row][column]</c> has the first row at the bottom.</summary>
internal sealed record HeatMap(
    string Title, string ColumnTitle, IReadOnlyList<string> Columns, string RowTitle, IReadOnlyList<string> Rows,
    Axis Value, IReadOnlyList<IReadOnlyList<double>> Values)
    : Chart(Title)
{
    protected override int UsualHeight => Math.Clamp(90 + (30 * Rows.Count), 260, 700);

    protected override void Draw(Plot plot)
    {
        plot.Layout["xaxis"] = Axis.Categories(ColumnTitle, Columns);
        plot.Layout["yaxis"] = Axis.Categories(RowTitle, Rows);

        // The page shows the texts in place of the colour bar if they fit the cells.
        plot.Add(new JsonObject
        {
            ["type"] = "heatmap",
            ["z"] = new JsonArray([.. Values.Select(Plot.Numbers)]),
            ["text"] = new JsonArray([.. Values.Select(row => Plot.Texts(row.Select(Value.Show)))]),
            ["zmin"] = 0,
            ["zmax"] = Plot.Number(Values.SelectMany(row => row).Where(value => value > 0).DefaultIfEmpty(1).Max()),
            ["hoverinfo"] = "x+y+text",
            ["colorscale"] = Plot.ColorScale(),
            ["colorbar"] = Plot.ColorBar(Value),
            ["xgap"] = 2,
            ["ygap"] = 2,
        });
    }
}
