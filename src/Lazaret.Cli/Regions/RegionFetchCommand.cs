using System.CommandLine;
using Lazaret.Cli.Runs;
using Lazaret.Formats;
using Lazaret.Formats.Osm;
using Lazaret.Formats.Regions;
using Lazaret.Settings;

namespace Lazaret.Cli.Regions;

internal sealed class RegionFetchCommand : ICommand
{
    private readonly OutputFileOptions output = new("overpass.json");
    private readonly RegionOptions region = new();
    private readonly Option<string> endpoint = new("--endpoint")
    {
        Description = "The Overpass server.",
        HelpName = "URL",
        DefaultValueFactory = _ => OverpassClient.PublicEndpoint,
    };

    private readonly Option<bool> noBuildings =
        new("--no-buildings") { Description = "Fetch only sites, if a grid will place the homes." };

    public string Description => "Save a town's sites and buildings from an Overpass server, for 'region build'.";

    public string Example => "lazaret region fetch --bbox 47.12,9.49,47.16,9.54 --out vaduz.json";

    public void Define(Command command)
    {
        region.Box.Required = true;
        Array.ForEach([region.Box, endpoint, region.Profile, noBuildings, .. output.All], command.Add);
    }

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        Box box = region.ParseBox(arguments)!.Value;
        SettingsCheck.Require(
            box.Km2 <= OverpassClient.MostKm2,
            $"--bbox {box}",
            $"The box covers {box.Km2:N0} km², and the limit is {OverpassClient.MostKm2:N0}. " +
            "For a larger area, download an .osm.pbf extract.");
        if (!Uri.TryCreate(arguments.GetValue(endpoint), UriKind.Absolute, out Uri? server)
            || server.Scheme is not ("http" or "https"))
        {
            throw new InputException(endpoint.Name, $"Give an http or https address, such as {OverpassClient.PublicEndpoint}.");
        }

        string path = output.PathFrom(arguments);
        RegionRecipe recipe = region.Recipe(arguments);
        var client = new OverpassClient(
            server, terminal.Error.WriteLine, wait => Task.Delay(wait, cancellation).GetAwaiter().GetResult());
        terminal.Error.WriteLine($"Asking {server.Host} for {box.Km2:#,0.#} km². This can take a few minutes.");
        long objects = client.Fetch(
            OverpassClient.Query(box, recipe.Rules, arguments.GetValue(noBuildings) ? null : recipe.Homes),
            path, cancellation);
        SettingsCheck.Require(
            objects > 0, $"--bbox {box}", "The box is empty: the map shows no site or building there. " +
                "Are latitude and longitude swapped? The order is south,west,north,east.");

        string profile = arguments.GetValue(region.Profile) is { } chosen ? $" --profile {Shell.Quote(chosen)}" : "";
        terminal.Output.WriteLine($"Saved {Plural.Count(objects, "object")} to {path}.");
        terminal.Output.WriteLine($"Map data {OsmFile.Attribution}.");
        terminal.Output.WriteLine(
            $"Next:  lazaret region build --osm {Shell.Quote(path)} --bbox {box}{profile} --population N");
    }
}
