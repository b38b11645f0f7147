using System.Text;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Results;
using Lazaret.Formats.Tests.Osm;
using Lazaret.Formats.Tests.Tables;
using Lazaret.Regions;
using static Lazaret.Formats.Tests.Tables.SampleFiles;

namespace Lazaret.Formats.Tests.Regions;

public sealed class RegionBuilderTests : InputTests
{
    // The campus and the school's grounds count once, the school in their hole and the shop in the mall stay.
    private const string TownSites =
        "education node/102, education way/1, education relation/1, social node/105, transport node/106, " +
        "work node/103, work way/7, groceries node/105/groceries";

    [Theory]
    [InlineData("xml")]
    [InlineData("pbf")]
    [InlineData("raw pbf")]
    [InlineData("gzip")]
    [InlineData("parts last")]
    public void A_campus_and_its_buildings_count_once_in_every_format(string format)
    {
        string xml = SampleTown.Xml;
        (int nodes, int ways, int relations, int end) = (Find("<node"), Find("<way"), Find("<relation"), Find("</osm"));
        byte[] bytes = format switch
        {
            "pbf" or "raw pbf" => Pbf(xml, format == "pbf"),
            "gzip" => Gzip(Utf8(xml)),
            "parts last" => Utf8($"<osm>{xml[relations..end]}{xml[ways..relations]}{xml[nodes..ways]}</osm>"),
            _ => Utf8(xml),
        };

        BuiltRegion built = (Town() with { OsmPath = Save(bytes) }).Build(Warnings.Add);

        Assert.Equal(TownSites, Sites(built.Region));
        Assert.Equal([5, 1, 1, 3, 1], built.Objects);
        Assert.Equal([25, 75], built.Region.Density.Select(cell => Math.Round(cell.Weight, 1)));
        int Find(string text) => xml.IndexOf(text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void An_Overpass_answer_may_give_centres_bounds_or_outlines(string encoding)
    {
        const string Json = """
            {"elements": [
              {"type": "node", "id": 1, "lat": 47.001, "lon": 7.001, "tags": {"amenity": "school"}},
              {"type": "way", "id": 2, "center": {"lat": 47.02, "lon": 7.02}, "nodes": [8, 9], "tags": {"amenity": "bar"}},
              {"type": "relation", "id": 3, "tags": {"amenity": "school"}, "members": [{"type": "way", "ref": 4, "role": "outer",
                "geometry": [{"lat": 47, "lon": 7}, {"lat": 47, "lon": 7.01}, {"lat": 47.01, "lon": 7}, {"lat": 47, "lon": 7}]}]},
              {"type": "way", "id": 5, "bounds": {"minlat": 47.03, "minlon": 7.03, "maxlat": 47.0302, "maxlon": 7.0302}, "tags": {"building": "house"}},
              {"type": "way", "id": 2, "center": {"lat": 47.02, "lon": 7.02}, "tags": {"amenity": "bar"}},
              {"type": "count", "id": 0}]}
            """;
        string path = Save(
            [.. Encoding.GetEncoding(encoding).GetPreamble(), .. Encoding.GetEncoding(encoding).GetBytes(Json)]);

        Region region = (Town() with { OsmPath = path }).Build(Warnings.Add).Region;

        Assert.Equal("education relation/3, social way/2", Sites(region));
        Assert.Equal(47.0301, Assert.Single(region.Density).Location.Latitude, 6);
        Warned("no site of type 'transport'");
        Warned("no mapped dwelling nearby");
        Warned("a box and no outline for 1 dwelling", "region fetch");
    }

    [Fact]
    public void A_boundary_keeps_what_is_inside_it_and_not_in_its_holes()
    {
        string path = Save("""
            {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": null, "geometry": {"type": "MultiPolygon", "coordinates": [[
              [[7.025, 47], [7.04, 47], [7.04, 47.012], [7.025, 47.012], [7.025, 47]],
              [[7.029, 47.0035], [7.029, 47.0045], [7.031, 47.0045], [7.031, 47.0035], [7.029, 47.0035]]]]}}]}
            """);

        Region region = (Town() with { Boundary = Boundary.Read(path) }).Build(Warnings.Add).Region;

        Assert.Equal("social node/105, groceries node/105/groceries", Sites(region));
        Assert.Single(region.Density);
    }

    [Theory]
    [InlineData("{\"type\": \"Polygon\", \"coordinates\": [[[47, 7], [47, 7.1], [47.1, 7], [47, 7]]]}", "swapped")]
    [InlineData(
        "{\"type\": \"Polygon\", \"coordinates\": [[[2600000, 1200000], [2600001, 1200000], [2600000, 1200001], [2600000, 1200000]]]}", "metres")]
    [InlineData("{\"type\": \"Point\", \"coordinates\": [7, 47]}", "no polygon")]
    [InlineData("{\"type\": \"Polygon\", \"coordinates\": [[[7, 47], [7.1", "not valid GeoJSON")]
    public void A_bad_boundary_is_explained(string json, string phrase) =>
        Refused(() => (Town() with { Boundary = Boundary.Read(Save(json)) }).Build(Warnings.Add), phrase);

    [Theory]
    [InlineData("7,47,7.1,47.1", "swapped", "47,7,47.1,7.1")]
    [InlineData("139.6,35.6,139.8,35.7", "swapped", "35.6,139.6,35.7,139.8")]
    [InlineData("48,8,48.1,8.1", "No site", "covers 47,7,47.03,7.0302")]
    [InlineData("47,7,47,7.1", "box is empty", "south")]
    [InlineData("47,7.1,47.1,7", "box is empty", "west")]
    [InlineData("47,7,47.1", "four numbers", "south,west,north,east")]
    public void A_bad_box_is_explained(string box, string phrase, string fix) =>
        Refused(() => (Town() with { Boundary = new Boundary(Box.Parse(box), "--bbox") }).Build(Warnings.Add), phrase, fix);

    [Fact]
    public void A_profile_changes_tags_types_ages_and_households()
    {
        RegionRecipe recipe = RegionRecipe.Load(Save("""
            household_sizes = [1]
            homes.tags = ["building=garage"]
            site_types.education.campus = ["amenity=school"]
            site_types.work.except = ["shop=shoes", "shop=supermarket"]
            site_types.gym = { tags = ["leisure=fitness_centre"], mean_visit_minutes = 60, usual_sites = 1 }

            [[age_groups]]
            name = "all"
            visits_per_week = { gym = 2, work = 5, education = 1 }
            """));

        Region region = (Town() with { Recipe = recipe }).Build(Warnings.Add).Region;

        Assert.Equal("education node/102, education way/2, education way/3, education relation/1, work way/7, gym node/108",
            Sites(region));
        Assert.Equal(47.0201, Assert.Single(region.Density).Location.Latitude, 6);
        Assert.Equal(("all", 1), (Assert.Single(region.AgeGroups).Name, Assert.Single(region.HouseholdSizes)));
    }

    [Theory]
    [InlineData("site_types.gym = { mean_visit_minutes = 60, usual_sites = 1 }", "Add their tags")]
    [InlineData("site_types.gym = { tags = ['leisure=*'], mean_visit_minutes = 60, usual_sites = 1 }", "No age group visits")]
    public void A_new_type_needs_tags_and_visitors(string profile, string phrase) =>
        Refused(() => RegionRecipe.Load(Save(profile)), "t.csv:1", phrase);

    [Fact]
    public void A_written_region_reads_back_and_serves_as_a_profile()
    {
        RegionBuilder builder = Town() with { Name = "A \"town\"\n", Recipe = RegionRecipe.Load("DE") };
        BuiltRegion built = builder.Build(Warnings.Add);
        using (var folder = ResultFolder.Create(Folder["out"], RegionWriter.Kind, overwrite: false))
        {
            RegionWriter.Write(folder, built, builder.Recipe);
        }

        Region region = RegionFolder.Read(Folder["out"]);

        Assert.Equal((builder.Name, 100, TownSites), (region.Name, region.Population, Sites(region)));
        Assert.Equal(Profile.Germany.AgeGroups, region.AgeGroups);
        Assert.Equal(Profile.Germany.SiteTypes, region.SiteTypes);
        Assert.Equal(Profile.Germany.HouseholdSizes, region.HouseholdSizes);
        Assert.Contains("OpenStreetMap contributors", region.Attribution);
        Assert.Contains("'=1+1", File.ReadAllText(Folder["out/sites.csv"]));
        Assert.Equal(TownSites, Sites(
            (builder with { Recipe = RegionRecipe.Load(Folder["out/region.toml"]) }).Build(Warnings.Add).Region));
    }

    [Fact]
    public void A_grid_places_the_homes_and_can_count_the_people()
    {
        RegionBuilder builder =
            Town() with { GridPath = Save("lat,lon,z\n47.005,7.005,30\n47.015,7.015,10\n48,8,99\n"), Population = null };

        Refused(() => builder.Build(Warnings.Add), "--density-unit");
        Assert.Equal(40, (builder with { GridUnit = Formats.Grids.GridUnit.People }).Build(Warnings.Add).Region.Population);
        Assert.Equal([300, 100], (builder with { Population = 400, GridUnit = Formats.Grids.GridUnit.People })
            .Build(Warnings.Add).Region.Density.Select(cell => cell.Weight));
        Warned("counts 40 people here, but --population is 400");
    }

    [Fact]
    public void Many_homes_are_gathered_without_moving_their_centre()
    {
        DensityCell[] points = [.. Enumerable.Range(0, 10_000)
            .Select(i => new DensityCell(new(47 + (i / 100 * 0.002), 7 + (i % 100 * 0.002)), 1 + (i % 7)))];

        DensityCell[] cells = HomeCells.Gather(points, 5000);

        Assert.InRange(cells.Length, HomeCells.MostCells / 2, HomeCells.MostCells);
        Assert.Equal(points.Sum(point => point.Weight * point.Location.Latitude) / points.Sum(point => point.Weight),
            cells.Sum(cell => cell.Weight * cell.Location.Latitude) / 5000, 9);
    }

    private static string Sites(Region region) =>
        string.Join(", ", region.Sites.Select(site => $"{region.SiteTypes[site.Type].Name} {site.Name}"));

    private RegionBuilder Town() =>
        new("Town", Save(SampleTown.Xml, "town.osm"), RegionRecipe.Load("ch")) { Population = 100 };
}
