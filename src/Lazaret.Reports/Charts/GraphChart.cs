using System.Text.Json.Nodes;

namespace Lazaret.Reports.Charts;

/// <summary>A point of a <see cref="GraphChart"/>.</summary>
/// <param name="Name">What is written beside it, if anything.</param>
/// <param name="Group">A position in the chart's groups.</param>
/// <param name="Label">What is shown when the pointer is over it.</param>
internal readonly record struct GraphNode(string Name, int Group, string Label);

/// <summary>A line between two nodes, by their positions, in the style at a position in the chart's kinds.</summary>
internal readonly record struct GraphEdge(int A, int B, int Kind);

/// <summary>How nodes or edges of one sort look. The size is a diameter or a width, in pixels.</summary>
internal readonly record struct GraphStyle(string Name, string Color, double Size);

/// <summary>A small network, laid out so that linked nodes lie near each other.</summary>
internal sealed record GraphChart(
    string Title, IReadOnlyList<GraphNode> Nodes, IReadOnlyList<GraphStyle> Groups, IReadOnlyList<GraphEdge> Edges,
    IReadOnlyList<GraphStyle> Kinds) : Chart(Title)
{
    private const int Rounds = 400;

    // The pull to the middle, which keeps parts that are not linked in view.
    private const double Gravity = 0.25;

    protected override int UsualHeight => Math.Clamp(260 + (5 * Nodes.Count), 320, 600);

    protected override void Draw(Plot plot)
    {
        (double[] x, double[] y) = Positions();
        IEnumerable<Series> lines = Kinds.Select((kind, index) =>
        {
            // NaN lifts the pen.
            double[] Along(double[] places) =>
                [.. Edges.Where(edge => edge.Kind == index)
                    .SelectMany(edge => (double[])[places[edge.A], places[edge.B], double.NaN])];
            return new Series(kind.Name, Along(x), Along(y))
            {
                Style = SeriesStyle.Line,
                Color = kind.Color,
                ColorIndex = 0,
                Size = kind.Size,
            };
        });
        int[][] members =
            [.. Groups.Select((_, group) => Enumerable.Range(0, Nodes.Count).Where(i => Nodes[i].Group == group).ToArray())];
        IEnumerable<Series> points = Groups.Zip(members, (group, own) =>
            new Series(group.Name, [.. own.Select(i => x[i])], [.. own.Select(i => y[i])])
            {
                Color = group.Color,
                ColorIndex = 0,
                Size = group.Size,
                Labels = [.. own.Select(i => Nodes[i].Label)],
            });
        Series.DrawAll(plot, "", "", [.. lines, .. points], SeriesStyle.Points);
        plot.Layout["xaxis"] = Hidden(x, margin: 0.12);
        plot.Layout["yaxis"] = Hidden(y, margin: 0.08);
        foreach (JsonNode? trace in plot.Traces.Take(Kinds.Count))
        {
            trace!["hoverinfo"] = "skip";
        }

        foreach ((int[] own, JsonNode? trace) in members.Zip(plot.Traces.Skip(Kinds.Count)))
        {
            trace!["hoverinfo"] = "text";
            trace["mode"] = "markers+text";
            trace["text"] = Plot.Texts(own.Select(i => Nodes[i].Name));
            trace["textposition"] = "top center";
            trace["textfont"] = new JsonObject { ["size"] = 11 };
            trace["marker"]!["opacity"] = 1;
        }
    }

    private static JsonObject Hidden(double[] places, double margin)
    {
        double room = margin * Math.Max(1, places.Max() - places.Min());
        return new JsonObject { ["visible"] = false, ["range"] = Plot.Numbers([places.Min() - room, places.Max() + room]) };
    }

    // Fruchterman and Reingold's forces, from a sunflower spiral, so that one graph always looks the same.
    private (double[] X, double[] Y) Positions()
    {
        double goldenAngle = Math.PI * (3 - Math.Sqrt(5));
        double[] x = [.. Nodes.Select((_, i) => Math.Sqrt(i + 0.5) * Math.Cos(i * goldenAngle))];
        double[] y = [.. Nodes.Select((_, i) => Math.Sqrt(i + 0.5) * Math.Sin(i * goldenAngle))];
        ILookup<int, int> linked = Edges.Concat(Edges.Select(edge => edge with { A = edge.B, B = edge.A }))
            .ToLookup(edge => edge.A, edge => edge.B);
        for (int round = 0; round < Rounds; round++)
        {
            double longestStep = 1.0 - ((double)round / Rounds);
            for (int i = 0; i < Nodes.Count; i++)
            {
                double forceX = -Gravity * x[i];
                double forceY = -Gravity * y[i];
                for (int other = 0; other < Nodes.Count; other++)
                {
                    double distance = Math.Max(0.01, double.Hypot(x[i] - x[other], y[i] - y[other]));
                    double push = (1 / (distance * distance)) - (linked[i].Contains(other) ? distance / 4 : 0);
                    forceX += push * (x[i] - x[other]);
                    forceY += push * (y[i] - y[other]);
                }

                double scale = Math.Min(0.2, longestStep / Math.Max(1e-9, double.Hypot(forceX, forceY)));
                x[i] += scale * forceX;
                y[i] += scale * forceY;
            }
        }

        return (x, y);
    }
}
