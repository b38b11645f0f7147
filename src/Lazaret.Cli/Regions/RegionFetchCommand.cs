using System.CommandLine;
using Lazaret.Workflows;

namespace Lazaret.Cli.Regions;

/// <summary><c>lazaret region fetch</c>.</summary>
internal sealed class RegionFetchCommand : ICommand
{
    private static readonly RegionFetchRequest Usual = new("");

    private readonly SharedOptions shared = SharedOptions.ForFile("overpass.json");
    private readonly RegionOptions region = new() { Box = { Required = true } };
    private readonly Option<string?> endpoint =
        Options.Text("--endpoint", "URL", $"The Overpass server; {Usual.Endpoint} by default.");
    private readonly Option<bool> noBuildings =
        Options.Flag("--no-buildings", "Fetch only sites, if a grid will place the homes.");

    public string Description => "Save a town's sites and buildings from an Overpass server, for 'region build'.";

    public string Example => "lazaret region fetch --bbox 47.12,9.49,47.16,9.54 --out vaduz.json";

    public IEnumerable<Symbol> Symbols => [region.Box, endpoint, region.Profile, noBuildings, shared.Out, shared.Overwrite];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new RegionFetchRequest(arguments.GetRequiredValue(region.Box)!)
        {
            Endpoint = arguments.GetValue(endpoint) ?? Usual.Endpoint,
            Profile = arguments.GetValue(region.Profile),
            NoBuildings = arguments.GetValue(noBuildings),
            Out = arguments.GetValue(shared.Out),
            Overwrite = arguments.GetValue(shared.Overwrite),
        };
        return RegionFetchJob.Run(request, sink, cancellation);
    }
}
