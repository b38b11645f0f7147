using System.CommandLine;
using System.Text.RegularExpressions;
using Lazaret.Cli.Runs;
using Lazaret.Formats;
using Lazaret.Formats.Grids;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Results;
using Lazaret.Regions;
using Lazaret.Reports;
using Lazaret.Settings;

namespace Lazaret.Cli.Regions;

internal sealed partial class RegionBuildCommand : ICommand
{
    private readonly SharedOptions shared = new();
    private readonly RegionOptions region = new();
    private readonly Option<string> osm = new("--osm")
    {
        Description = "OpenStreetMap data: .osm.pbf, .osm, .osm.bz2 or an Overpass answer.",
        HelpName = "FILE",
        Required = true,
    };

    private readonly Option<int?> population =
        SharedOptions.Count("--population", "The inhabitants; by default those that --density counts.", Scenario.MostPeople);

    private readonly Option<string?> density = new("--density")
    {
        Description = "A population grid, as a table or GeoTIFF. Without one, homes are in the mapped buildings.",
        HelpName = "FILE",
    };

    private readonly Option<GridUnit?> densityUnit = SharedOptions.Choice<GridUnit>(
        "--density-unit", "What the grid's values count.");
    private readonly Option<string?> boundary =
        new("--boundary") { Description = "Keep what lies inside these polygons.", HelpName = "GEOJSON" };
    private readonly Option<string?> name =
        new("--name") { Description = "The name shown in reports; the folder's by default.", HelpName = "TEXT" };

    public string Description => "Make a region folder from OpenStreetMap, with a map to check and a scenario to run.";

    public string Example =>
        "lazaret region build --osm liechtenstein-latest.osm.pbf --population 39000 --out liechtenstein";

    public void Define(Command command)
    {
        shared.Out.Description = "The region's folder; by default named after the map file.";
        Option[] own = [osm, population, density, densityUnit, region.Box, boundary, region.Profile, name];
        Array.ForEach([.. own, shared.Out, shared.Overwrite, shared.NoReport], command.Add);
    }

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        string osmPath = arguments.GetRequiredValue(osm), output = arguments.GetValue(shared.Out) ?? FolderFor(osmPath);
        (string? gridPath, string? boundaryPath) = (arguments.GetValue(density), arguments.GetValue(boundary));
        SettingsCheck.Require(
            gridPath is not null || arguments.GetValue(population) is not null, population.Name,
            "Give the number of inhabitants, or a grid with --density.");
        SettingsCheck.Require(gridPath is not null || arguments.GetValue(densityUnit) is null,
            densityUnit.Name, "There is no grid. Add --density, or remove this.");
        RegionRecipe recipe = region.Recipe(arguments);
        Box? box = region.ParseBox(arguments);
        using var folder = ResultFolder.Create(output, RegionWriter.Kind, arguments.GetValue(shared.Overwrite));

        // The profile is not listed, because it may be the region.toml that is about to be replaced.
        folder.AddInputs(new[] { osmPath, gridPath, boundaryPath }.OfType<string>());
        folder.RequireReplaceable([RegionFolder.FileName, "sites.csv", "density.csv"]);
        string title = arguments.GetValue(name)
            ?? Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(output)));
        var builder = new RegionBuilder(title, osmPath, recipe)
        {
            Boundary = boundaryPath is not null ? Boundary.Read(boundaryPath, box)
                : box is { } given ? new Boundary(given, $"--bbox {given}") : null,
            Population = arguments.GetValue(population),
            GridPath = gridPath,
            GridUnit = arguments.GetValue(densityUnit),
        };
        var warnings = new WarningLog(terminal);
        BuiltRegion built = builder.Build(warnings.Add, cancellation);
        cancellation.ThrowIfCancellationRequested();
        warnings.RecordIn(folder);
        RegionWriter.Write(folder, built, recipe);

        Print(built, terminal);
        if (!arguments.GetValue(shared.NoReport))
        {
            terminal.Output.WriteLine($"Check the map:  {Report.Write(output)}");
        }

        terminal.Output.WriteLine(
            $"Run the model:  lazaret run {Shell.Quote(Path.Combine(output, RegionWriter.ScenarioName))}");
    }

    private static string FolderFor(string osmPath) =>
        MapSuffix().Replace(Path.GetFileName(osmPath), "") is { Length: > 0 } stem && !File.Exists(stem) ? stem : "region";

    private static void Print(BuiltRegion built, Terminal terminal)
    {
        Region region = built.Region;
        terminal.Output.WriteLine(
            $"{region.Name}: {Plural.People(region.Population)} and {Plural.Count(region.Sites.Count, "site")}");
        terminal.Output.WriteLine();
        terminal.Table(["type", "mapped objects", "sites"], region.SiteTypes.Select(IReadOnlyList<string> (type, i) =>
            [type.Name, $"{built.Objects[i]:N0}", $"{region.Sites.Count(site => site.Type == i):N0}"]));
        terminal.Output.WriteLine();
        terminal.Output.WriteLine($"Homes follow {built.HomesFrom}.");
        terminal.Output.WriteLine(region.Attribution);
        terminal.Output.WriteLine();
    }

    [GeneratedRegex(@"(-latest)?(\.(osm|pbf|xml|json|bz2|gz|zip))+$", RegexOptions.IgnoreCase)]
    private static partial Regex MapSuffix();
}
