using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lazaret.Formats.Analyses;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Ilm;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Results;
using Lazaret.Formats.Risk;
using Lazaret.Formats.Tables;
using Lazaret.Formats.Tests.Tables;
using Lazaret.Mobility;
using Lazaret.Risk.Ilm;
using static Lazaret.Formats.Tests.Tables.SampleFiles;

namespace Lazaret.Formats.Tests;

public sealed class SourceTests : InputTests
{
    private const string Visits = "person,site,arrive,minutes\nann,bar,2020-03-01 10:00,30\nbo,bar,2020-03-01 10:10,5";

    [Theory]
    [InlineData("cases", "date,new_cases\n13/01/2020,1\n01/02/2020,4\n02/02/2020,")]
    [InlineData("contacts", "start,minutes,a,b\n2020-03-01 10:00,5,ann,bo\n2020-03-01 11:00,5,bo,bo")]
    [InlineData("visits", Visits)]
    [InlineData("observations", "person,time,kind,result\nann,2020-03-01,test,positive\nbo,2020-03-02,test,pending")]
    [InlineData("people", "person,age,sex\nann,30,f\nbo,18-34,m")]
    [InlineData("offspring", "offspring\n1\n2\n9")]
    [InlineData("positives", "person,date\nann,2020-03-02\ncy,2020-03-02")]
    [InlineData("sites", "site,latitude,longitude\nbar,46.948,7.447")]
    [InlineData("outcomes", "infected,x,area\n1,0,n\n0,1,s\n,1,n")]
    [InlineData("sample", "day,infector,x\n0,ann,0\n1,ann,1")]
    public void A_file_a_stream_and_rows_read_alike(string kind, string csv)
    {
        string path = Save(csv);
        string[][] lines = [.. csv.Split('\n').Select(line => line.Split(','))];

        string fromFile = Read(kind, path);
        File.Delete(path);

        Assert.Equal(fromFile, Read(kind, Source.OfStream(path, OneWay(Utf8(csv)))));
        Assert.Equal(fromFile, Read(kind, Source.OfStream(path, OneWay(Gzip(Utf8(csv))))));
        Assert.Equal(fromFile, Read(kind, Source.OfRows(path, lines[0], lines[1..])));
    }

    [Fact]
    public void Typed_cells_keep_their_values()
    {
        var noon = new DateTimeOffset(2020, 3, 1, 12, 0, 0, 500, TimeSpan.FromHours(2));
        object?[] first = [1.234, true, new DateOnly(2020, 3, 1), noon, null];
        object?[] second = [1.234e-10, false, new DateTime(2020, 3, 2), noon.UtcDateTime, " 7 "];
        using var table = TableReader.Open(Source.OfRows("rows", ["x", "ill", "date", "time", "n"], [first, second, [940]]));

        (double, bool, DateOnly, double, double?) Next()
        {
            Assert.True(table.Read());
            IReadOnlyList<Column> at = table.Columns;
            double time = table.Time(at[3]).Seconds;
            return (table.Number(at[0]), table.Flag(at[1]), table.Date(at[2]), time, table.OptionalNumber(at[4]));
        }

        double seconds = noon.ToUnixTimeMilliseconds() / 1000.0;
        Assert.Equal((1.234, true, new DateOnly(2020, 3, 1), seconds, null), Next());
        Assert.Equal((1.234e-10, false, new DateOnly(2020, 3, 2), seconds, 7), Next());
    }

    [Fact]
    public void Errors_name_the_source_and_its_line()
    {
        Refused(() => CaseFile.Read(Source.OfRows("ward", ["date", "cases"], [["2020-03-01", 1], ["soon", 2]])), "ward:3: ");
        Refused(() => Source.OfRows("ward", ["date"], [[new object()]]), "ward:2: Cell 1");
        Refused(() => Source.OfRows("ward", [], []), "No column has a name");
        Refused(() => CaseFile.Read(Source.OfStream("upload", Stream.Null)), "upload: The file is empty");
    }

    [Fact]
    public void A_stream_past_the_limit_is_refused()
    {
        Assert.Equal(10, Source.OfStream("upload", OneWay(new byte[10]), mostBytes: 10).OpenBytes().Length);
        Refused(() => Source.OfStream("upload", OneWay(new byte[11]), mostBytes: 10), "limit of 10 bytes");
        Refused(() => Source.OfStream("upload", new MemoryStream(new byte[11]), mostBytes: 10), "limit of 10 bytes");
    }

    [Fact]
    public void Every_kind_of_source_is_hashed_for_the_record()
    {
        using (var results = ResultFolder.Create(Folder["out"], "test", overwrite: false))
        {
            results.AddInputs(
                Save("abc"),
                Source.OfStream("upload", OneWay("abc"u8.ToArray())),
                Source.OfRows("rows", ["a", "b"], [["x", "yz"]]),
                Source.OfRows("rows", ["a", "b"], [["xy", "z"]]));
            results.Commit();
        }

        JsonArray inputs = RunRecord.Read(Folder["out"])["inputs"]!.AsArray();
        string[] hashes = [.. inputs.Select(input => $"{input!["sha256"]}")];
        Assert.Equal([Folder["t.csv"], "upload", "rows", "rows"], inputs.Select(input => $"{input!["path"]}"));
        Assert.Equal(hashes[0], hashes[1]);
        Assert.NotEqual(hashes[2], hashes[3]);
    }

    // A stream that cannot seek, as a request's body cannot.
    private static GZipStream OneWay(byte[] bytes) => new(new MemoryStream(Gzip(bytes)), CompressionMode.Decompress);

    private static VisitLog VisitsOfTwo() => VisitFile.Read(Source.OfStream("visits", OneWay(Utf8(Visits))));

    /// <summary>What a reader made of a source, with its warnings, as text.</summary>
    private static string Read(string kind, Source source)
    {
        List<Notice> warnings = [];
        Action<Notice> warn = warnings.Add;
        var withAreas = new OutcomeOptions { Covariates = new() { Area = "area" } };
        var counts = new CountSeries([new(1, 1, 3), new(2, 2, 4)], 0, IsDated: false);
        object read = kind switch
        {
            "cases" => CaseFile.Read(source, null, warn),
            "contacts" => ContactFile.Read(source, null, warn),
            "visits" => VisitFile.Read(source, null, warn),
            "observations" => ObservationFile.Read(source, new SymptomModel(), null, warn).ToArray(),
            "people" => new PeopleFile(source, warn).RosterOf(["bo", "ann"]).Ages!,
            "offspring" => OffspringFile.Read(source, null, warn).Counts.Frequencies.ToArray(),
            "positives" => PositivesFile.Read(source, VisitsOfTwo(), new TableOptions { Warn = warn }),
            "sites" => SiteList.Read(source, warn),
            "outcomes" => ContactOutcomeFile.Read(source, withAreas, warn).Trials,
            _ => ContactSampleFile.Read(source, counts, new CovariateChoice(), warn).On(2),
        };
        return JsonSerializer.Serialize(read) + string.Join('\n', warnings);
    }
}
