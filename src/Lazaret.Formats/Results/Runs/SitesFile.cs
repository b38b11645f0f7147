using Lazaret.Experiments;
using Lazaret.Regions;

namespace Lazaret.Formats.Results.Runs;

/// <summary><c>sites.csv</c>: every site of every arm with its type and location, beside its means.</summary>
/// <param name="folder">Where it is written.</param>
/// <param name="shape">The columns that rollouts add.</param>
/// <param name="described">How many columns describe a site. The last is there only if some site has a label.</param>
internal sealed class SitesFile(ResultFolder folder, TableShape shape, int described)
    : AveragedFile(folder, shape, Descriptions[1..described])
{
    public const string Name = "sites";

    private static readonly string[] Descriptions = ["site", "type", "latitude", "longitude", "label"];

    /// <summary>The file's shape when no rollout adds to it.</summary>
    public static TableShape Bare { get; } = new(Name, 1, [new(Descriptions[0], true)]);

    /// <summary>The columns that describe a region's sites.</summary>
    public static ResultTable ListOf(Region region)
    {
        ResultColumn[] columns =
        [
            new(Descriptions[0], region.Sites.Select(site => site.Name).ToArray()),
            new(Descriptions[1], region.Sites.Select(site => region.SiteTypes[site.Type].Name).ToArray()),
            new(Descriptions[2], region.Sites.Select(site => Math.Round(site.Location.Latitude, 7)).ToArray()),
            new(Descriptions[3], region.Sites.Select(site => Math.Round(site.Location.Longitude, 7)).ToArray()),
            new(Descriptions[4], region.Sites.Select(site => site.Label ?? "").ToArray()),
        ];
        return new ResultTable(Name, Array.Exists(columns[^1].Texts!, label => label != "") ? columns : columns[..^1]);
    }

    /// <summary>The number of columns that describe the sites of a run's arms.</summary>
    public static int DescribedIn(RunPlan plan) => plan.Arms.Max(arm => arm.Sites?.Columns.Length) ?? Descriptions.Length - 1;

    protected override void WriteRows(PlannedArm arm)
    {
        for (int site = 0; site < arm.Sites?.Rows; site++)
        {
            Writer.Write(arm.Name);
            foreach (ResultColumn column in arm.Sites.Columns)
            {
                WriteCell(column, site);
            }

            if (arm.Sites.Columns.Length < described)
            {
                Writer.Write("");
            }

            EndRow(arm, arm.Sites.Columns[0].Texts![site]);
        }
    }
}
