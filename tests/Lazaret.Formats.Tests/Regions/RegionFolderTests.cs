using Lazaret.Formats.Regions;
using Lazaret.Formats.Tests.Tables;
using Lazaret.Regions;

namespace Lazaret.Formats.Tests.Regions;

public sealed class RegionFolderTests : InputTests
{
    private static readonly string Stored = Path.Combine(
        Needs.Checkout, "tests", "Lazaret.Formats.Tests", "Regions", "Format1");

    [Fact]
    public void A_region_of_format_1_is_read()
    {
        List<string> used = [];
        Region region = RegionFolder.Read(Stored, Warnings.Add, used.Add);

        Assert.Equal(("Hamlet", "Invented for tests", 4, 40),
            (region.Name, region.Attribution, region.Population, region.ReportingPopulation));
        Assert.Equal([new("school", 120, 1), new SiteType("shop", 30, 2)], region.SiteTypes);
        Assert.Equal(new Site("s2", 1, new(46.951, 7.441)) { Label = "Bread, milk" }, region.Sites[1]);
        Assert.Equal(new DensityCell(new(46.952, 7.442), 1), region.Density[1]);
        Assert.Equal([("1", 1, 0), ("2", 0, 0), ("3", 1, 1), ("4", 1, 0)], region.People!.Select(
            person => (person.Name, person.AgeGroup, person.Household)));
        Assert.Equal([0, 1, 0, 0.5], Assert.Single(region.Traits, trait => trait.Key == "asthma").Value);
        Assert.Equal(
            (18, 0.3, 2.0, 0.02), region.AgeGroups.Select(group =>
                (group.FromAge, group.HouseholdRoles.Senior, group.VisitsPerWeek.Of("shop") ?? 0, group.Fatality)).Last());
        Assert.Equal(4, used.Count);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("locarno", 15_820, 498)]
    [InlineData("heinsberg", 41_674, 273)]
    [InlineData("bern", 133_790, 2174)]
    [InlineData("tuebingen", 90_539, 1446)]
    [InlineData("jura", 73_416, 729)]
    [InlineData("kaiserslautern", 104_044, 1525)]
    [InlineData("rheingau-taunus", 187_163, 2352)]
    public void The_papers_regions_are_read(string name, int people, int sites)
    {
        Region region = RegionFolder.Read(Needs.Shared($"data/regions/{name}"), Warnings.Add);

        Assert.Equal((people, sites), (region.People?.Count ?? region.Population, region.Sites.Count));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(
        "region.toml", "format_version = 1", "format_version = 2\nwards = 3", "format 2, which is newer than the format 1")]
    [InlineData("region.toml", "usual_sites = 1", "usual_site = 1", "Did you mean 'usual_sites'?")]
    [InlineData("region.toml", "usual_sites = 1", "", "'usual_sites' is missing")]
    [InlineData("region.toml", "sites = \"sites.csv\"", "", "sites = \"sites.csv\"")]
    [InlineData("region.toml", "\"people.csv\"", "\"persons.csv\"", "does not exist")]
    [InlineData("region.toml", "population = 4\n", "population = 5\n", "lists 4 people")]
    [InlineData("region.toml", "{ shop = 2 }", "{ shops = 2 }", "Unknown site type 'shops'")]
    [InlineData("region.toml", "from_age = 18", "from_age = 0", "youngest first")]
    [InlineData("region.toml", "\"18+\"", "\"0-17\"", "is taken")]
    [InlineData("region.toml", "fatality = 0.02", "fatality = 2", "out of range")]
    [InlineData("region.toml", "shop=*", "shop", "not a tag")]
    [InlineData("sites.csv", "s2,shop", "s2,shpo", "sites.csv:3: Unknown site type 'shpo'. Did you mean 'shop'?")]
    [InlineData("sites.csv", "s2,", "s1,", "sites.csv:3: Column 'site' holds 's1'. An earlier row")]
    [InlineData("sites.csv", "46.951", "north", "sites.csv:3: Column 'latitude' holds 'north'")]
    [InlineData("sites.csv", "46.951,7.441", "146.951,7.441", "swapped")]
    [InlineData("sites.csv", "46.951,7.441", "1200000,2600000", "not metres")]
    [InlineData("sites.csv", "46.951,7.441", "0,0", "sites.csv: Site 's2'")]
    [InlineData("sites.csv", "latitude,longitude", "longitude,latitude", "Latitude and longitude are swapped")]
    [InlineData("density.csv", ",3\n", ",-3\n", "density.csv:2")]
    [InlineData("people.csv", "h2,46.952,7.442", "h2,0,0", "people.csv: Person '3'")]
    [InlineData("people.csv", "2,0-17", "2,0-18", "people.csv:3: Unknown age group '0-18'")]
    [InlineData("people.csv", "h2,46.952,7.442,0,c", "h2", "people.csv:4: Column 'latitude' is empty")]
    public void Faults_name_their_place_and_cause(string file, string from, string to, string phrase) =>
        Refused(() => Edited(file, from, to), phrase);

    [Theory]
    [InlineData("sites.csv", "s1,school", "s1,Shop", "no site of type 'school'")]
    [InlineData("people.csv", "0.5,d", "NA,d", "people.csv:5: Column 'asthma'")]
    public void Doubts_give_a_warning(string file, string from, string to, string phrase)
    {
        Edited(file, from, to);

        Warned(phrase);
    }

    [Fact]
    public void Ages_in_years_stand_in_for_age_groups()
    {
        Region region = Edited("people.csv", File.ReadAllText(Path.Combine(Stored, "people.csv")),
            "Age;HH;Lat;Lon\n17,9;1;46,95;7,44\n18;1;46,95;7,44\n0;1;46,95;7,44\n90;2;46,95;7,44\n");

        Assert.Equal(
            [("1", 0), ("2", 1), ("3", 0), ("4", 1)], region.People!.Select(person => (person.Name, person.AgeGroup)));
    }

    [Fact]
    public void A_country_fills_what_the_file_leaves_out()
    {
        Save("type,lat,lon\nwork,46.95,7.44\n", "sites.csv");
        Save("lat,lon,people\n46.95,7.44,1\n", "homes.csv");
        Region region = RegionFolder.Read(Save(
            "profile = 'de'\nsites = 'sites.csv'\ndensity = 'homes.csv'\npopulation = 9\n[site_types.work]\nusual_sites = 3",
            "region.toml"));

        Assert.Equal(Profile.Germany.AgeGroups, region.AgeGroups);
        Assert.Equal(new SiteType("work", 120, 3), region.SiteTypes[region.Sites[0].Type]);
    }

    [Fact]
    public void A_folder_without_a_region_says_how_to_make_one() =>
        Refused(() => RegionFolder.Read(Folder.Path), "no region.toml", "region build");

    private Region Edited(string file, string from, string to)
    {
        foreach (string path in Directory.GetFiles(Stored))
        {
            string text = File.ReadAllText(path).ReplaceLineEndings("\n");
            Save(Path.GetFileName(path) == file ? text.Replace(from.ReplaceLineEndings("\n"), to) : text,
                Path.GetFileName(path));
        }

        return RegionFolder.Read(Folder.Path, Warnings.Add);
    }
}
