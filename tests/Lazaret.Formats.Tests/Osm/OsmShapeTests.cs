using Lazaret.Formats.Osm;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Tests.Tables;
using static Lazaret.Formats.Tests.Tables.SampleFiles;

namespace Lazaret.Formats.Tests.Osm;

/// <summary>An object has one shape, however the file spells it.</summary>
public sealed class OsmShapeTests : InputTests
{
    // Steps of 0.0001°: a diamond of area 32, and inside it a square of area 4.
    private static readonly (int North, int East)[] Corners = [(0, 4), (4, 8), (8, 4), (4, 0), (3, 3), (3, 5), (5, 5), (5, 3)];

    private static readonly double SquareMetresInStep = 0.01 * Earth.Km2PerSquareDegree(47.0004);

    [Theory]
    [InlineData("01230", "45674", 28)]
    [InlineData("012 230", "45674", 28)]
    [InlineData("01 23 21 03", "456 476", 28)]
    [InlineData("012 230", "", 32)]
    [InlineData("012", "45674", null)]
    public void A_footprint_is_its_rings_less_its_holes(string outer, string inner, int? area)
    {
        foreach (bool isLocated in new[] { false, true })
        {
            Dwelling block = Assert.Single(Survey(Save(Block(outer, inner, isLocated))).Dwellings);

            Assert.Equal(area, block.SquareMetres is { } footprint ? (int)Math.Round(footprint / SquareMetresInStep) : null);
        }
    }

    [Fact]
    public void A_ring_whose_first_node_has_no_location_is_still_a_ring()
    {
        string way = $"<way id='1'><nd ref='9'/>{Nodes("0123", true)}<nd ref='9'/><tag k='building' v='house'/></way>";

        Assert.Equal(32, Survey(Save($"<osm>{way}</osm>")).Dwellings.Single().SquareMetres!.Value / SquareMetresInStep, 3);
    }

    [Fact]
    public void Locations_that_osmium_put_on_ways_serve_relations_and_may_be_undefined()
    {
        MappedObject School(string file) => Survey(Needs.Shared($"faults/readers/locations-on-ways/{file}")).Objects[0]
            .Single(school => school.Kind == OsmKind.Relation);

        Assert.Equal(School("school.osm").Shape.Bounds, School("school-low.osm.pbf").Shape.Bounds);
        Assert.InRange(Survey(Needs.Shared("faults/readers/locations-on-ways/cutlow.osm.pbf")).Covered.North, -90, 90);
    }

    [Theory]
    [InlineData("<node id='1' version='2' visible='false'/>")]
    [InlineData("<node id='1' version='2' lat='47' lon='7'><tag k='shop' v='bakery'/></node>")]
    public void A_history_is_refused_but_a_repeated_object_is_not(string later)
    {
        const string Bar = "<node id='1' version='1' lat='47' lon='7'><tag k='amenity' v='bar'/></node>";

        Refused(() => Survey(Save($"<osm>{Bar}{later}</osm>")), "history", "osmium time-filter");
        Assert.Single(Survey(Save($"<osm>{Bar}{Bar}</osm>")).Objects[1]);
    }

    [Theory]
    [InlineData("<node id='1' version='1' lat='47' lon='7'/><node id='1' version='3' lat='47' lon='7'/>")]
    [InlineData("<way id='1' version='1'><nd ref='1'/></way><way id='1' version='2'><nd ref='1'/></way>")]
    public void A_PBF_file_that_does_not_declare_its_history_is_refused(string versions) =>
        Refused(() => Survey(Save(Pbf($"<osm version='0.6'>{versions}</osm>"))), "history");

    private static string Place(int corner) =>
        $"lat='{47 + (Corners[corner].North / 1e4):0.####}' lon='{7 + (Corners[corner].East / 1e4):0.####}'";

    private static string Nodes(string corners, bool isLocated) =>
        string.Concat(corners.Select(corner => $"<nd ref='1{corner}' {(isLocated ? Place(corner - '0') : "")}/>"));

    /// <summary>A building of ways, each given by the digits of its corners. Located ways come without nodes.</summary>
    private static string Block(string outer, string inner, bool isLocated)
    {
        string[] outers = outer.Split(' ');
        string[] ways = [.. outers, .. inner.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        string Member(int way) => $"<member type='way' ref='{way + 1}' role='{(way < outers.Length ? "outer" : "inner")}'/>";
        return "<osm>"
            + string.Concat(Corners.Select((_, corner) => isLocated ? "" : $"<node id='1{corner}' {Place(corner)}/>"))
            + string.Concat(ways.Select((corners, way) => $"<way id='{way + 1}'>{Nodes(corners, isLocated)}</way>"))
            + $"<relation id='1'>{string.Concat(ways.Select((_, way) => Member(way)))}<tag k='building' v='house'/></relation>"
            + "</osm>";
    }

    private static OsmSurvey Survey(string path) =>
        OsmSurvey.Of(path, new Boundary(Box.World, "world"), [.. TagRule.Papers.Values], TagRule.Homes);
}
