using Lazaret.Formats.Cases;
using Lazaret.Formats.Grids;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Tests.Osm;
using Lazaret.Formats.Tests.Regions;
using static Lazaret.Formats.Tests.Tables.SampleFiles;

namespace Lazaret.Formats.Tests.Tables;

/// <summary>
/// A damaged file is read or refused, soon and in little memory. Set LAZARET_FUZZ_ROUNDS to search longer.
/// </summary>
public sealed class ReaderFuzzTests : InputTests
{
    private const long MostBytes = 400_000_000;

    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("LAZARET_FUZZ_ROUNDS"), out int rounds) ? rounds : 100;
    private static readonly string[] Scraps =
        ["\"", ",", ";", "\t", "\n", "\r", " ", "#", "-", ".", "1e308", "-1e9", "99999999999", "NaN",
            "0", "9999-12-31", "13/13/13", "2020-W53", "\uFEFF", "\0", "[", "null"];

    private static readonly Dictionary<string, (Func<byte[]> Sample, Action<string> Read)> Readers = new()
    {
        ["cases"] = (() => Utf8("date,place,cases\n13/03/2020,a,1\n14/03/2020,a,\"1,020\"\n16/03/2020,a,7\n"), path =>
            CaseFile.Read(path)),
        ["weeks"] = (() => Utf8("week;new\n2020-W10;1\n2020-W11;2,5\n3;4\n"), path => CaseFile.Read(path)),
        ["wide cases"] = (() => Utf8("Country/Region,1/22/20,1/23/20\nx,1,2\n"), path => CaseFile.Read(path)),
        ["line list"] =
            (() => Utf8("Meldedatum,AnzahlFall,NeuerFall\n2020/03/01,2,0\n2020/03/04,1,1\n"), path => CaseFile.Read(path)),
        ["contacts"] =
            (() => Utf8("t,duration,a,b\n1600000020,20,1,2\n1600000040,00:00:20,2,3\n"), path => ContactFile.Read(path)),
        ["t i j"] = (() => Utf8("20 1 2\n40 1 2\n40 2 3\n80 3 1\n"), path => ContactFile.Read(path)),
        ["visits"] = (
            () => Utf8("person,site,arrive,leave\na,x,2020-03-01T08:00Z,2020-03-01T09:00:00.5+01:00\n"
                + "a,y,2 Mar 2020,2 Mar 2020 1:00 PM\n"),
            path => VisitFile.Read(path)),
        ["mobility"] = (() => Utf8("country_region,sub_region_1,date,workplaces\nx,,2020-04-01,-10\nx,,2020-04-02,\n"),
            path => MobilityReportFile.Read(path, new())),
        ["gzip"] = (() => TableFormatTests.Sample("gzip"), path => TableFormatTests.Rows(path)),
        ["bzip2"] = (() => TableFormatTests.Sample("bzip2"), path => TableFormatTests.Rows(path)),
        ["zip"] = (() => TableFormatTests.Sample("zip"), path => TableFormatTests.Rows(path)),
        ["xlsx"] = (() => TableFormatTests.Sample("xlsx"), path => TableFormatTests.Rows(path)),
        ["xls"] = (() => TableFormatTests.Sample("xls"), path => TableFormatTests.Rows(path)),
        ["parquet"] = (() => TableFormatTests.Sample("parquet"), path => TableFormatTests.Rows(path)),
        ["arrow schema"] = (() => ParquetMeaningTests.ArrowMessage(Apache.Arrow.Types.DurationType.Second), path =>
            TableFormatTests.Rows(Source.OfStream("x", new MemoryStream(ParquetMeaningTests.FileWith(File.ReadAllBytes(path)))))),
        ["osm"] = (() => Utf8(SampleTown.Xml), Build),
        ["pbf"] = (() => Pbf(SampleTown.Xml, compress: false), Build),
        ["overpass"] = (() => Utf8("""
            {"elements":[{"type":"way","id":2,"geometry":[{"lat":47,"lon":7},{"lat":47.1,"lon":7.1}],"tags":{"shop":"x"}}]}
            """), Build),
        ["geojson"] = (() => Utf8("""{"type":"Polygon","coordinates":[[[7,47],[7.1,47],[7,47.1],[7,47]]]}"""),
            path => Boundary.Read(path).Contains(new(47.01, 7.01))),
        ["shapefile"] = (() => BoundaryFileTests.Sample("shp"), path => Boundary.Read(path).Contains(new(47.5, 7.2))),
        ["geopackage"] = (() => BoundaryFileTests.Sample("gpkg"), path => Boundary.Read(path).Contains(new(47.5, 7.2))),
        ["masked geotiff"] = (() => GeoTiff([[1, 2]], gdalItems: "<Item role='scale'>2</Item>", maskRows: [0x80]), Grid),
        ["grid"] = (() => Utf8("x,y,density\n7,47,1\n7.01,47,2\n7,47.01,3\n"), Grid),
        ["geotiff"] = (() => GeoTiff([[1, 2], [3, 4]]), Grid),
    };

    public static TheoryData<string> Formats => [.. Readers.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Damaged_files_are_read_or_refused(string format)
    {
        (Func<byte[]> sample, Action<string> read) = Readers[format];
        byte[] whole = sample();
        for (int seed = 0; seed < Rounds; seed++)
        {
            string path = Save(Damaged(whole, new Random(seed)));
            Task<(Exception?, long)> reading = Task.Run(() =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                return (Record.Exception(() => read(path)), GC.GetAllocatedBytesForCurrentThread() - before);
            });
            Assert.True(
                await Task.WhenAny(reading, Task.Delay(TimeSpan.FromSeconds(60))) == reading, $"Seed {seed} does not end.");
            (Exception? error, long bytes) = await reading;

            Assert.True(error is null or InputException, $"Seed {seed}: {error}");
            Assert.True(bytes < MostBytes, $"Seed {seed} allocates {bytes:N0} bytes. {error?.InnerException}");
        }
    }

    private static void Build(string path) =>
        new RegionBuilder("x", path, RegionRecipe.Load("ch")) { Population = 10 }.Build(_ => { });

    private static void Grid(string path) =>
        HomeCells.Gather(PopulationGrid.Read(path, new Boundary(Box.World, "world")).Cells, 10);

    private static byte[] Damaged(byte[] whole, Random random)
    {
        List<byte> bytes = [.. whole];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count), length = Math.Min(random.Next(1, 12), bytes.Count - at);
            switch (random.Next(8))
            {
                case 0:
                    bytes.RemoveRange(at, random.Next(4) == 0 ? bytes.Count - at : length);
                    break;
                case 1:
                    bytes.InsertRange(random.Next(bytes.Count), bytes[at..(at + length)]);
                    break;
                case 2 or 3:
                    bytes.RemoveRange(at, random.Next(2) * length);
                    bytes.InsertRange(at, Utf8(Scraps[random.Next(Scraps.Length)]));
                    break;
                case 4:
                    Enumerable.Range(at, Math.Min(length, 4)).ToList().ForEach(i => bytes[i] = 0xFF);
                    break;
                default:
                    bytes[at] = (byte)(random.Next(2) == 0 ? random.Next(256) : bytes[at] ^ (1 << random.Next(8)));
                    break;
            }
        }

        return [.. bytes];
    }
}
