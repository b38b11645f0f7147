using Lazaret.Formats.Analyses;
using Lazaret.Formats.Tables;
using Lazaret.Regions;

namespace Lazaret.Reports.Runs;

/// <summary>The rows of <c>sites.csv</c> for the charted arms.</summary>
internal sealed class SiteResults
{
    private readonly Dictionary<string, List<SiteResult>> byArm;

    private SiteResults(ResultFiles files)
    {
        byArm = RunResults.Of(files).Charted.ToDictionary(arm => arm.Name, _ => new List<SiteResult>());
        if (!files.Has("sites"))
        {
            return;
        }

        using ResultScanner table = files.Scan("sites");
        Dictionary<string, List<SiteResult>>.AlternateLookup<ReadOnlySpan<char>> byName =
            byArm.GetAlternateLookup<ReadOnlySpan<char>>();
        int arm = table.Column("arm");
        int site = table.Column("site");
        int type = table.Column("type");
        int north = table.Column("latitude");
        int east = table.Column("longitude");
        int probability = table.Column("exposure_probability");
        int perHour = table.Column("exposures_per_hour");
        int infections = table.Column("infections");
        int inPeriod = table.Column("infections_in_period");
        int label = table.Columns.Contains("label") ? table.Column("label") : -1;

        // Arms repeat the names, so they share the strings.
        NameTable names = new();
        NameTable types = new();
        while (table.Next())
        {
            if (byName.TryGetValue(table.Text(arm), out List<SiteResult>? sites))
            {
                sites.Add(new SiteResult(
                    names.Names[names.Add(table.Text(site))],
                    types.Names[types.Add(table.Text(type))],
                    new Location(table.Number(north), table.Number(east)),
                    table.Number(probability),
                    table.Number(perHour),
                    table.Number(infections),
                    table.Number(inPeriod))
                {
                    Label = label >= 0 && table.Text(label) is [_, ..] text ? names.Names[names.Add(text)] : null,
                });
            }
        }

        Types = types.Names;
    }

    /// <summary>The site types, in the order of their colours.</summary>
    public IReadOnlyList<string> Types { get; } = [];

    public IReadOnlyList<SiteResult> this[ArmResults arm] => byArm[arm.Name];

    public static SiteResults Of(ResultFiles files) => files.Shared(files => new SiteResults(files));

    /// <summary>
    /// The kinds of place with infections. Site types come first, so that they keep their colours from the map.
    /// </summary>
    public static string[] Places(ResultFiles files) =>
        [.. Of(files).Types.Union(files.Read("places").Texts("place").Order(StringComparer.Ordinal))];

    /// <summary>Whether an arm's sites are spread out. Those of a recording have no known places.</summary>
    public bool CanBeMapped(ArmResults arm) => this[arm].Any(site => site.IsLocated && site.Location != this[arm][0].Location);
}
