using System.CommandLine;
using Lazaret.Formats;
using Lazaret.Formats.Regions;
using Lazaret.Regions;

namespace Lazaret.Cli.Inspect;

internal sealed class InspectRegion() : InspectCommand("DIR", "A region folder.")
{
    public override string Description => "Print a region's people, and its sites in all and by type.";

    public override string Example => "lazaret inspect region my-town";

    protected override IEnumerable<Option> Options => [];

    protected override void Show(string path, ParseResult arguments, Terminal terminal)
    {
        Region region = RegionFolder.Read(path, terminal.Warn);
        IEnumerable<int> sites = region.SiteTypes.Select((_, type) => region.Sites.Count(site => site.Type == type));
        terminal.Csv(["people", "sites", .. region.SiteTypeNames], [[region.Population, region.Sites.Count, .. sites]]);

        string people = region.People is { } listed
            ? $"listed in {Plural.Count(listed.DistinctBy(person => person.Household).Count(), "household")}"
            : $"synthesised at {Plural.Count(region.Density.Count(cell => cell.Weight > 0), "point")}";
        terminal.Error.WriteLine($"{region.Name} lies around {Earth.Middle(region.Sites, site => site.Location).Show()}.");
        terminal.Error.WriteLine(
            $"Its people are {people}, in the age groups {string.Join(", ", region.AgeGroups.Select(group => group.Name))}.");
        if (region.Traits.Count > 0)
        {
            terminal.Error.WriteLine($"Their traits are {string.Join(", ", region.Traits.Keys)}.");
        }

        if (region.Attribution is { } credit)
        {
            terminal.Error.WriteLine(credit);
        }
    }
}
