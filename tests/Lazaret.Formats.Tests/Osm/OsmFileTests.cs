using Lazaret.Formats.Osm;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Tests.Tables;
using OsmSharp;
using OsmSharp.Streams;
using static Lazaret.Formats.Tests.Tables.SampleFiles;

namespace Lazaret.Formats.Tests.Osm;

public sealed class OsmFileTests : InputTests
{
    private const string Liechtenstein = "65733/7121/113 6/10/0 38/2/0 308/0/0 29/4/0 12/3/0 24/3722/1";

    // Nodes, ways and relations: all, then each site type, then buildings.
    [Theory]
    [InlineData("liechtenstein-2013-08-03.osm.pbf", Liechtenstein)]
    [InlineData("liechtenstein-2013-08-03.osm.bz2", Liechtenstein)]
    [InlineData("las-palmas-2023-02-21.osm.pbf", "383161/53760/3005 81/81/6 896/20/0 695/1/0 2375/39/4 218/17/0 40/20695/1916")]
    [InlineData("helsinki-centre.osm.pbf", "24260/5130/620 0/7/2 374/2/1 92/0/0 716/9/3 15/0/0 36/433/67")]
    [InlineData("bern-bahnhofplatz.osm", "4883/755/188 0/0/0 33/5/0 18/0/0 78/41/0 6/4/0 0/139/2")]
    [InlineData("overpass-halle-center.json", "150/19/1 0/0/0 77/15/1 0/0/0 8/0/0 9/0/0 0/19/1")]
    public void Published_extracts_give_their_check_figures(string file, string counts)
    {
        Func<OsmElement, bool>[] classes =
            [_ => true, .. TagRule.Papers.Values.Select(Func<OsmElement, bool> (rule) => new TagMatcher(rule).Matches),
                element => element.Tag("building") is not null];
        int[][] found = [.. classes.Select(_ => new int[3])];

        OsmFile.Read(Needs.Shared($"data/osm/{file}"), element =>
        {
            for (int i = 0; i < classes.Length; i++)
            {
                found[i][(int)element.Kind] += classes[i](element) ? 1 : 0;
            }
        });

        Assert.Equal(counts, string.Join(' ', found.Select(kinds => string.Join('/', kinds))));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_object_of_a_PBF_file_is_what_OsmSharp_reads(bool published)
    {
        string path = published
            ? Needs.Shared("data/osm/helsinki-centre.osm.pbf")
            : Save(Pbf(SampleTown.Xml, compress: false));
        using FileStream file = File.OpenRead(path);
        List<string> ours = [];

        OsmFile.Read(path, element => ours.Add(
            $"{element.Kind} {element.Id} {element.Point?.Latitude:F7} {element.Point?.Longitude:F7} "
            + $"{string.Join(',', element.Tags)} "
                + string.Join(',', element.Nodes)
                + string.Join(',', element.Members.Select(member => ($"{member.Kind}", member.Id, member.IsHole)))));

        Assert.Equal(
            new PBFOsmStreamSource(file).Select(element =>
                $"{element.Type} {element.Id} {(element as Node)?.Latitude:F7} {(element as Node)?.Longitude:F7} "
                    + $"{string.Join(',', element.Tags?.Select(tag => (tag.Key, tag.Value)) ?? [])} "
                    + $"{string.Join(',', (element as Way)?.Nodes ?? [])}"
                    + string.Join(',',
                        (element as Relation)?.Members.Select(member => ($"{member.Type}", member.Id, member.Role == "inner"))
                            ?? [])),
            ours);
    }

    [Fact]
    public void What_lies_outside_the_boundary_is_not_held()
    {
        string far = string.Concat(Enumerable.Range(1000, 20_000).Select(id => $"<node id='{id}' lat='48' lon='8'/>"));
        long BytesToSurvey(string xml)
        {
            string path = Save(Pbf(xml));
            long before = GC.GetAllocatedBytesForCurrentThread();
            OsmSurvey.Of(path, new Boundary(new Box(47, 7, 47.1, 7.1), "box"), [.. TagRule.Papers.Values], TagRule.Homes);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        long town = BytesToSurvey(SampleTown.Xml);
        long country = BytesToSurvey(SampleTown.Xml.Replace("<way id='1'>", far + "<way id='1'>"));

        // Less than the far nodes' numbers and places alone would take.
        Assert.InRange(country - town, long.MinValue, (20_000 * 16) - 1);
    }

    [Theory]
    [InlineData(47.05, true)]
    [InlineData(48, false)]
    public void Only_a_node_near_the_boundary_is_remembered(double latitude, bool isRemembered)
    {
        var geometry = new OsmGeometry("map", new Box(47, 7, 47.1, 7.1));
        var element = new OsmElement();
        element.Begin(OsmKind.Node, 1);
        element.Point = OsmElement.At(latitude, 7.05);
        geometry.Add(element);

        element.Begin(OsmKind.Relation, 2);
        element.Members.Add(new OsmMember(OsmKind.Node, 1, IsHole: false));

        Assert.Equal(isRemembered, geometry.ShapeOf(element) is not null);
    }

    [Fact]
    public void Files_that_are_cut_short_or_are_not_maps_are_refused()
    {
        byte[] xml = Utf8(SampleTown.Xml), pbf = Pbf(SampleTown.Xml), flipped = [.. pbf];
        flipped[^40] ^= 1;

        Assert.All(
            [xml[..^20], pbf[..^20], flipped, Bzip2(xml)[..^20], Utf8("{\"elements\": [{\"type\": \"node\", \"id\": 1}")],
            bytes => Refused(() => Count(Save(bytes)), "cut short or damaged"));
        Assert.All(
            ["", "a,b\n1,2\n", "<!DOCTYPE html><html></html>", "{\"type\": \"FeatureCollection\", \"features\": []}"],
            text => Refused(() => Count(Save(text)), "not OpenStreetMap data"));
    }

    [Theory]
    [InlineData("{\"elements\": [], \"remark\": \"runtime error: Query timed out\"}")]
    [InlineData("<osm><remark> runtime error: Query timed out </remark></osm>")]
    public void An_answer_that_the_server_gave_up_on_is_refused(string text) =>
        Refused(() => Count(Save(text)), "stopped early", "timed out");

    [Fact]
    public void An_entity_cannot_name_another_file() => Refused(
        () => Count(Save(
            $"<!DOCTYPE osm [<!ENTITY x SYSTEM '{new Uri(Save("own text", "own.txt"))}'>]><osm><remark>error "
            + "&x;</remark></osm>")),
        "damaged");

    private static int Count(string path)
    {
        int count = 0;
        OsmFile.Read(path, _ => count++);
        return count;
    }
}
