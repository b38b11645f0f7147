using System.Text.Json.Nodes;

namespace Lazaret.Reports.Charts;

/// <summary>A point of a <see cref="TreeChart"/>.</summary>
/// <param name="Parent">The position of an earlier node, or -1 for a root.</param>
/// <param name="X">Where it stands on the axis.</param>
/// <param name="Group">What gives it its colour.</param>
/// <param name="Label">What is shown when the pointer is over it.</param>
/// <param name="Weight">What gives it its size.</param>
internal readonly record struct TreeNode(int Parent, double X, string Group, string Label, double Weight);

/// <summary>Trees that grow along an axis. Each leaf has a row of its own, so no branches cross.</summary>
internal sealed record TreeChart(string Title, Axis X, IReadOnlyList<string> Groups, IReadOnlyList<TreeNode> Nodes)
    : Chart(Title)
{
    protected override int UsualHeight => Math.Clamp(80 + (4 * Nodes.Count), 240, 560);

    protected override void Draw(Plot plot)
    {
        double[] y = Rows();
        int[] all = [.. Enumerable.Range(0, Nodes.Count)];
        int[] children = [.. all.Where(i => Nodes[i].Parent >= 0)];
        // A branch runs along the parent's X and then across to the child. NaN lifts the pen.
        double[] BranchXs(int i) => [Nodes[Nodes[i].Parent].X, Nodes[Nodes[i].Parent].X, Nodes[i].X, double.NaN];
        double[] BranchYs(int i) => [y[Nodes[i].Parent], y[i], y[i], double.NaN];
        var branches = new Series("", [.. children.SelectMany(BranchXs)], [.. children.SelectMany(BranchYs)])
        {
            Style = SeriesStyle.Line,
            Color = "#b4bfc9",
            Size = 1,
        };
        (int Color, int[] Members)[] groups = [.. Groups
            .Select((group, color) => (color, Members: all.Where(i => Nodes[i].Group == group).ToArray()))
            .Where(group => group.Members.Length > 0)];
        IEnumerable<Series> points = groups.Select(group =>
            new Series(Groups[group.Color], [.. group.Members.Select(i => Nodes[i].X)], [.. group.Members.Select(i => y[i])])
            {
                ColorIndex = group.Color,
                Labels = [.. group.Members.Select(i => Nodes[i].Label)],
            });
        Series.DrawAll(plot, X, "", [branches, .. points], SeriesStyle.Points);
        plot.Layout["yaxis"] = new JsonObject { ["visible"] = false, ["autorange"] = "reversed" };
        plot.Traces[0]!["hoverinfo"] = "skip";
        foreach (((_, int[] members), JsonNode? trace) in groups.Zip(plot.Traces.Skip(1)))
        {
            trace!["hoverinfo"] = "x+text";
            double Diameter(int i) => Math.Min(20, Math.Round(6 + (2 * Math.Sqrt(Nodes[i].Weight)), 1));
            trace["marker"]!["size"] = Plot.Numbers(members.Select(Diameter));
            trace["marker"]!["opacity"] = 1;
        }
    }

    // A node gets a block of as many rows as it has leaves, and stands in its middle.
    private double[] Rows()
    {
        double[] leaves = new double[Nodes.Count];
        double[] nextFree = new double[Nodes.Count];
        double[] y = new double[Nodes.Count];
        for (int i = Nodes.Count - 1; i >= 0; i--)
        {
            leaves[i] = Math.Max(1, leaves[i]);
            if (Nodes[i].Parent >= 0)
            {
                leaves[Nodes[i].Parent] += leaves[i];
            }
        }

        double nextRoot = 0;
        for (int i = 0; i < Nodes.Count; i++)
        {
            ref double free = ref Nodes[i].Parent >= 0 ? ref nextFree[Nodes[i].Parent] : ref nextRoot;
            nextFree[i] = free;
            y[i] = free + (leaves[i] / 2);
            free += leaves[i];
        }

        return y;
    }
}
