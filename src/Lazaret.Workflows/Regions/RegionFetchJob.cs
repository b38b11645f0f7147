using Lazaret.Formats;
using Lazaret.Formats.Osm;
using Lazaret.Formats.Regions;
using Lazaret.Settings;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows;

/// <summary>The part of OpenStreetMap to download.</summary>
/// <param name="Bbox">The town's box in degrees, written as south,west,north,east.</param>
public sealed record RegionFetchRequest(string Bbox)
{
    /// <summary>The address of the Overpass server.</summary>
    public string Endpoint { get; init; } = OverpassClient.PublicEndpoint;

    /// <inheritdoc cref="RegionBuildRequest.Profile"/>
    public string? Profile { get; init; }

    /// <summary>Whether to fetch only sites, because a grid will place the homes.</summary>
    public bool NoBuildings { get; init; }

    /// <summary>The file to write, or a folder for it; <c>overpass.json</c> by default.</summary>
    public string? Out { get; init; }

    /// <summary>Whether an existing file may be replaced.</summary>
    public bool Overwrite { get; init; }
}

/// <summary><c>lazaret region fetch</c>.</summary>
public static class RegionFetchJob
{
    /// <summary>Saves a town's sites and buildings from an Overpass server, for <see cref="RegionBuildJob"/>.</summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Run(
        RegionFetchRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, Do, cancellation);

    private static JobResult Do(RegionFetchRequest request, Job job)
    {
        Box box = Box.Parse(request.Bbox);
        string place = $"{Mention.Option("bbox")} {box}";
        SettingsCheck.Require(
            box.Km2 <= OverpassClient.MostKm2,
            place,
            $"The box covers {box.Km2:N0} km², and the limit is {OverpassClient.MostKm2:N0}. "
                + "For a larger area, download an .osm.pbf extract.",
            Codes.TooLarge);
        if (!Uri.TryCreate(request.Endpoint, UriKind.Absolute, out Uri? server) || server.Scheme is not ("http" or "https"))
        {
            const string Problem = $"Give an http or https address, such as {OverpassClient.PublicEndpoint}.";
            throw new InputException(Mention.Option("endpoint"), Problem);
        }

        string path = OutputPaths.FileAt(request.Out, "overpass.json", request.Overwrite);
        RegionRecipe recipe = RegionRecipe.Load(request.Profile ?? RegionRecipe.Usual);
        var client = new OverpassClient(server, job.Note, wait => Task.Delay(wait, job.Cancellation).GetAwaiter().GetResult());
        job.Note($"Asking {server.Host} for {box.Km2:#,0.#} km². This can take a few minutes.");
        string query = OverpassClient.Query(box, recipe.Rules, request.NoBuildings ? null : recipe.Homes);
        long objects = client.Fetch(query, path, job.Cancellation);
        SettingsCheck.Require(
            objects > 0,
            place,
            "The box is empty: the map shows no site or building there. "
                + "Are latitude and longitude swapped? The order is south,west,north,east.",
            Codes.BadCoordinates);

        string profile = request.Profile is { } chosen ? $" --profile {Shell.Quote(chosen)}" : "";
        Digest digest = new Digest()
            .Line($"Saved {Plural.Count(objects, "object")} to {path}.")
            .Line($"Map data {OsmFile.Attribution}.")
            .Line($"Next:  lazaret region build --osm {Shell.Quote(path)} --bbox {box}{profile} --population N");
        return job.Result(digest.ToString(), file: path);
    }
}
