using CsCheck;
using Lazaret.Formats.Results;
using Lazaret.Formats.Tables;
using static Lazaret.Formats.Tests.Tables.SampleFiles;

namespace Lazaret.Formats.Tests.Tables;

public sealed class TableFormatTests : InputTests
{
    private static readonly DateTime Noon = new(2020, 3, 4, 12, 0, 0), Midnight = new(2020, 3, 5);
    private static readonly string[] Expected = ["Zoë|1.125|7|2020-03-04 12:00:00", "||8|2020-03-05", "Bo|2|9|2020-03-05"];
    private static readonly string Csv = $"name,size,count,when\n{string.Join('\n', Expected).Replace('|', ',')}\n";

    public static byte[] Sample(string format) => format switch
    {
        "csv" => Utf8(Csv),
        "gzip" => Gzip(Utf8(Csv)),
        "gzip members" => [.. Gzip(Utf8(Csv[..30])), .. Gzip(Utf8(Csv[30..]))],
        "bzip2" => Bzip2(Utf8(Csv)),
        "bzip2 streams" => [.. Bzip2(Utf8(Csv[..30])), .. Bzip2(Utf8(Csv[30..]))],
        "zip" => Zip(("data/t.csv", Csv), ("__MACOSX/._t.csv", "x")),
        "xlsx" => Workbook(
            [["Notes"], ["Exported today"]],
            [["Sizes"], [], ["Name", "Size", "Count", "When"], ["Zoë", 1.125, 7, Noon],
                [null, null, 8, Midnight], ["Bo", 2, "9", Midnight]]),
        "xls" => File.ReadAllBytes(
            Path.Combine(Needs.Checkout, "tests", "Lazaret.Formats.Tests", "Tables", "Fixtures", "sample.xls")),
        _ => ParquetOf<SampleRow>(
            new() { Name = "Zoë", Size = 1.125, Count = 7, When = Noon }, new() { Count = 8, When = Midnight },
            new() { Name = "Bo", Size = 2, Count = 9, When = Midnight }),
    };

    internal static List<string> Rows(Source source)
    {
        using var table = TableReader.Open(source);
        List<string> rows = [];
        while (table.Read())
        {
            rows.Add(string.Join('|', table.Columns.Select(table.Text)));
        }

        return rows;
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("gzip members")]
    [InlineData("bzip2")]
    [InlineData("bzip2 streams")]
    [InlineData("zip")]
    [InlineData("xlsx")]
    [InlineData("parquet")]
    public void Every_format_gives_the_same_cells_and_is_refused_when_cut_short(string format)
    {
        byte[] whole = Sample(format);

        Assert.Equal(Expected, Rows(Save(whole)));
        Assert.Equal(Expected, Rows(Source.OfStream("upload", new MemoryStream(whole))));
        Assert.All([whole.Length - 5, whole.Length * 3 / 4, 12], length => Refused(
            () => Rows(Save(whole[..length])), "cut short"));
    }

    // The sheets of the xlsx sample, written by xlwt. The file ends in padding, so only a deeper cut loses anything.
    [Fact]
    public void A_workbook_of_Excel_97_gives_the_same_cells()
    {
        byte[] whole = Sample("xls");

        Assert.Equal(Expected, Rows(Save(whole)));
        Assert.Equal(Expected, Rows(Source.OfStream("upload", new MemoryStream(whole))));
        Assert.All([whole.Length * 3 / 4, 12], length => Refused(() => Rows(Save(whole[..length])), "cut short"));
    }

    [Fact]
    public void A_sheet_may_have_cells_beyond_its_header()
    {
        string path = Save(Workbook([["id", "name"], [1, "Ann", "Lee"], [2, "Bo", "Ek"]]));
        using var table = TableReader.Open(path, new TableOptions { Warn = Warnings.Add });

        Assert.Equal([true, true, false], [table.Read(), table.Read(), table.Read()]);
        Warned("t.bin:2", "right of column 'name'", "merged");
    }

    [Fact]
    public void Parquet_that_would_be_misread_is_refused_with_the_cause()
    {
        Refused(() => Rows(Save(ParquetOf(new ListRow()))), "Every column holds lists");
        Refused(
            () => Rows(Save(ParquetOf([new SampleRow { Name = "Bo" }], Parquet.CompressionMethod.LZ4))),
            "deprecated kind of LZ4", "as CSV");
    }

    [Fact]
    public void An_archive_that_expands_past_the_limit_is_refused()
    {
        string rows = string.Concat(Enumerable.Repeat(new string(' ', 9998) + "1\n", 5500));

        Refused(() => Rows(Save(Gzip(Utf8(rows)))), "200 times its size plus 32 MB");
        Refused(() => Rows(Save(Zip(("xl/workbook.xml", rows)))), "200 times its size plus 32 MB");
    }

    [Fact]
    public void What_is_not_one_table_is_named()
    {
        Refused(() => Rows(Folder["absent.csv"]), "no such file");
        Refused(() => Rows(Folder.Path), "a folder");
        Refused(() => Rows(Save(Zip(("a.csv", Csv), ("b.csv", Csv)))), "holds 2 files");
        Refused(() => Rows(Save([0x89, 0x50, 0x4E, 0x47, 0, 0, 0, 1])), "not text");
        Refused(() => Rows(Save(new string(',', RowSource.MostColumns))), "20,000 cells");
    }

    [Fact]
    public void A_published_workbook_is_read() =>
        Assert.Contains(
            Rows(Needs.Shared("data/contacts/sashts_data_dictionary.xlsx")), row => row.Contains("duration_sec"));

    [Theory]
    [InlineData(TableFormat.Csv)]
    [InlineData(TableFormat.Parquet)]
    public void Written_names_and_numbers_are_read_back_exactly(TableFormat format)
    {
        Gen<string> name = Gen.String[Gen.Char["ab=+-@'\",; \né#1"], 0, 6].Select(text => text.Trim() + "z");
        Gen.Select(name, Gen.OneOf(Gen.Double[-1e6, 1e6], Gen.Int[-9_999_999, 9_999_999].Select(n => n / 1000.0))).Array[1,
            40].Sample(
            rows =>
            {
                using (var writer = TableWriter.Create(
                    Folder["t"], format, [new("name", CellKind.Text), new("size", CellKind.Number)]))
                {
                    Array.ForEach(rows, row => writer.Row(row.Item1, row.Item2));
                    writer.Complete();
                }

                using var table = TableReader.Open(Folder["t"]);
                Assert.All(
                    rows, row => Assert.Equal((true, row),
                        (table.Read(), (table.Name(table.Columns[0]).ToString(), table.Number(table.Columns[1])))));
                Assert.False(table.Read());
            },
            seed: "0000000000001",
            iter: 15,
            threads: 1);
    }

    [Fact]
    public void Reading_rows_does_not_allocate()
    {
        using var table = TableReader.Open(
            Save("who,size,when\n" + string.Concat(Enumerable.Repeat("\"ann\",1.5,2020-03-04T12:00:00\n", 20_000))));
        var names = new NameTable(["ann"]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        double sum = 0;
        while (table.Read())
        {
            sum += names.Add(table.Name(table.Columns[0])) + table.Number(table.Columns[1])
                + (table.Time(table.Columns[2]).Seconds % 86_400);
        }

        Assert.Equal(20_000 * 43_201.5, sum);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000);
    }

    [Fact]
    public void Names_that_only_look_alike_stay_apart()
    {
        var table = new NameTable();

        Assert.Equal([0, 1, 2, 3, 0, 3], "7 07 a 12345678 7 12345678".Split(' ').Select(name => table.Add(name)));
    }
}
