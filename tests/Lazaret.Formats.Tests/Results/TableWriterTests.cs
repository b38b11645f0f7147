using CsCheck;
using Lazaret.Formats.Results;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Tests.Results;

public sealed class TableWriterTests : IDisposable
{
    private static readonly TableColumn[] Columns =
        [new("name", CellKind.Text), new("count", CellKind.Whole), new("share", CellKind.Number), new("date", CellKind.Date)];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Csv_keeps_text_as_text_and_numbers_exact()
    {
        using (var table = TableWriter.Create(folder["t.csv"], TableFormat.Csv, Columns))
        {
            table.Row("=1+1", -5, 0.1 + 0.2, new DateOnly(2020, 3, 6));
            table.Row("a, \"b\"", 3_000_000_000, 1e-7, null);
            table.Row("-5", null, double.NaN, null);
            table.Row("@Zürich", 0, 2.0, null);
            table.Complete();
        }

        Assert.Equal(
            "name,count,share,date\n'=1+1,-5,0.30000000000000004,2020-03-06\n\"a, "
            + "\"\"b\"\"\",3000000000,1E-07,\n-5,,,\n'@Zürich,0,2,\n",
            File.ReadAllText(folder["t.csv"]));
    }

    [Theory]
    [InlineData(TableFormat.Csv)]
    [InlineData(TableFormat.Parquet)]
    public void Our_reader_gets_back_what_was_written(TableFormat format)
    {
        const int Rows = 70_000;
        string[] names = ["=1+1", "'s Gravenhage", "<script>", "a,b", "say \"hi\"", "#1", "+41 31", "é"];
        string path = folder[TableWriter.FileName("t", format)];
        using (var table = TableWriter.Create(path, format, Columns))
        {
            for (int row = 0; row < Rows; row++)
            {
                table.Row(names[row % names.Length], row, row % 5 == 0 ? double.NaN : row / 7.0,
                    DateOnly.FromDayNumber(730_000 + (row % 999)));
            }

            table.Complete();
        }

        using var reader = TableReader.Open(path);
        int read = 0;
        for (; reader.Read(); read++)
        {
            Assert.True(
                (names[read % names.Length], read, read % 5 == 0 ? null : (double?)(read / 7.0),
                    DateOnly.FromDayNumber(730_000 + (read % 999)))
                    == (reader.Name(reader.Columns[0]).ToString(), reader.Integer(reader.Columns[1]),
                        reader.OptionalNumber(reader.Columns[2]), reader.Date(reader.Columns[3])),
                $"row {read}");
        }

        Assert.Equal(Rows, read);
    }

    [Fact]
    public void Guarding_text_can_always_be_undone() => Gen.String[Gen.Char["'=+-@1a. \t"], 0, 5].Sample(
        text => CsvText.Restore(CsvText.Guard(text)).SequenceEqual(text), seed: "000000000001", iter: 5000, threads: 1);

    [Fact]
    public void A_table_that_is_not_completed_leaves_the_earlier_file()
    {
        folder.Write("t.csv", "earlier");

        using (var table = TableWriter.Csv(folder["t.csv"], "text"))
        {
            table.Row(new string('x', 200_000));
        }

        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }
}
