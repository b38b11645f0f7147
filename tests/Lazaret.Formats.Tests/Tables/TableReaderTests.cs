using System.Text;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Tests.Tables;

public sealed class TableReaderTests : InputTests
{
    [Theory]
    [InlineData("name,size\nZoë,1234.5\nBo,2\n")]
    [InlineData("name,size\r\nZoë,1234.5\r\nBo,2")]
    [InlineData("name,size\rZoë,1234.5\rBo,2\r")]
    [InlineData("SIZE ;Name\n1.234,5;Zoë\n2;Bo\n")]
    [InlineData("name;size\nZoë;1'234.5\nBo;2.0\n")]
    [InlineData("name\tsize\nZoë\t1\u00A0234,5\nBo\t2e0\n")]
    [InlineData("name|size\nZoë|1234,5\nBo|２\n")]
    [InlineData("  name   size\n  Zoë \t1234.5\n  Bo  2\n")]
    [InlineData("\"name\", \"size\"\n\"Zoë\", \"1,234.5\"\n\" Bo \", \"2\"\n")]
    [InlineData("Sizes in 2020,\n,\nname,size\nZoë,1234.5\n\n   \nBo,2\n,\n,\n")]
    [InlineData("Sizes, as measured\n\nname;size;note\nZoë;1234,5;a, b\nBo;2;\n")]
    [InlineData("# 5\" disks, all\n# Source: x\nname,size\nZoë,1234.5\n# a note\nBo,2\n")]
    [InlineData("Exported,2020-05-01\nname,size,note\nZoë,1234.5,x\nBo,2,y\n")]
    [InlineData("sep=;\nname;size\nZoë;1234,5\nBo;2\n")]
    [InlineData("Who,Values,\nname,size,note\nZoë,1234.5,x\nBo,2,y\n")]
    [InlineData("name,size\n,[cm]\nZoë,1234.5\nBo,2\n")]
    [InlineData(",name,size,\n0,Zoë,1234.5,\n1,Bo,2,\n")]
    [InlineData("name,size,note\nZoë,1234.5,\"two\nlines, \"\"quoted\"\"\"\nBo,2\n")]
    [InlineData("# Source, today\n# name,size\nZoë,1234.5\nBo,2\n")]
    [InlineData("```csv\nname,size\nZoë,1234.5\nBo,2\n```\n")]
    public void Layouts_read_alike(string text) => Assert.Equal([("Zoë", 1234.5), ("Bo", 2)], Sizes(Save(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Encodings_read_alike(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(
            Folder["t"], [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("name,size\nZoë,1\n")]);
        List<Notice> warnings = [];

        Assert.Equal([("Zoë", 1.0)], Sizes(Folder["t"], new TableOptions { Warn = warnings.Add }));
        Assert.Equal(name == "latin1", warnings is [var only] && only.Text.Contains("Windows-1252"));
    }

    [Theory]
    [InlineData("name,size\na,1.234\n", 1.234)]
    [InlineData("name;size\na;1.234\nb;0.5\n", 1.234)]
    [InlineData("name;size\na;1.234\nb;0,5\n", 1234)]
    [InlineData("name;size\na;1.234\nb;1.000.000\n", 1234)]
    [InlineData("name;size;other\na;1,234;7,25\n", 1.234)]
    [InlineData("name\tsize\na\t1.020\nb\t940\n", 1020)]
    [InlineData("name,size\na,\"1,020\"\nb,940\n", 1020)]
    [InlineData("name,size\na,\u22120.25\n", -0.25)]
    public void The_whole_column_decides_what_a_mark_means(string text, double first) =>
        Assert.Equal(first, Sizes(Save(text))[0].Size);

    [Theory]
    [InlineData("", "t.csv: The file is empty")]
    [InlineData("name,sise\na,1\n", "no column 'size'. Is 'sise' meant?")]
    [InlineData("name,size,Size \na,1,2\nb,x,3", "t.csv:3: Column 'size' holds 'x'")]
    [InlineData("name,size,size\na,1,2\n", "More than one column")]
    [InlineData("# note\n\nname,size\na,1\n\nb,about 2\n", "t.csv:6: Column 'size' holds 'about 2'. Write a number.")]
    [InlineData("name,size\na,NaN\n", "t.csv:2")]
    [InlineData("name,size\na,1e999\n", "t.csv:2")]
    [InlineData("name,size\na,\n", "t.csv:2: Column 'size' is empty")]
    [InlineData("name,size\na,1\nb,1,5\n", "t.csv:3: The row has 3 cells")]
    [InlineData("name,size\na,1\n5\" disk,2\nc,3\n3\" disk,4\n", "t.csv:3: A quotation mark")]
    [InlineData("name,size\na,1\n\"b,2\nc,3\n", "t.csv:3: A quotation mark")]
    [InlineData("name;size\na;1.234\n", "decimals or thousands")]
    [InlineData("name,size,x\na,1,1\nb,2,1\nc,3,1\nd,4", "may be cut short")]
    [InlineData("<!DOCTYPE html>\n<html>", "web page")]
    [InlineData("1,2\n3,4\n", "no header")]
    public void Faults_name_their_place_and_cause(string text, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => Sizes(Save(text))).Message);

    [Theory]
    [InlineData("2020-03-04", "2020-03-31")]
    [InlineData("2020/03/04 00:00:00", "2020/3/31 23:59")]
    [InlineData("04/03/2020", "31/03/2020")]
    [InlineData("3/4/20", "3/31/20")]
    [InlineData("04.03.2020", "31.3.20")]
    [InlineData("03.04.2020", "03.31.2020")]
    [InlineData("4 Mar 2020", "31-Mar-20")]
    [InlineData("March 4, 2020", "31. März 2020")]
    [InlineData("20200304", "20200331")]
    [InlineData("43894", "43921")]
    public void Dates_read_alike(string first, string second) =>
        Assert.Equal(
            [new(2020, 3, 4), new(2020, 3, 31)], Cells((table, column) => table.Date(column), null, first, second));

    [Fact]
    public void Dates_whose_order_nothing_shows_are_refused_unless_it_is_given()
    {
        DateOnly[] Dates(TableOptions? options, params string[] cells) =>
            Cells((table, column) => table.Date(column), options, cells);

        Assert.Contains("day or the month first", Assert.Throws<InputException>(() => Dates(null, "01/02/2020")).Message);
        Assert.Contains(":3:", Assert.Throws<InputException>(() => Dates(null, "13/02/2020", "02/14/2020")).Message);
        Assert.Equal([new(2020, 2, 1)], Dates(null, "01.02.2020"));
        Assert.Equal([new(2020, 1, 2)], Dates(new() { DateOrder = DateOrder.MonthFirst }, "01/02/2020"));
    }

    [Theory]
    [InlineData("2020-03-04T13:30:15.5")]
    [InlineData("2020-03-04 13:30:15,500Z")]
    [InlineData("2020-03-04T19:00:15.5+05:30")]
    [InlineData("2020-03-04 08:30:15.5 -0500")]
    [InlineData("4 Mar 2020 1:30:15.5 PM")]
    [InlineData("1583328615.5")]
    public void Timestamps_read_alike(string cell) =>
        Assert.Equal([new TableTime(1583328615.5, true)], Cells((table, column) => table.Time(column), null, cell));

    [Fact]
    public void The_quick_way_to_read_a_timestamp_agrees_with_the_framework()
    {
        DateTime[] times = [.. Enumerable.Range(0, 2000).Select(i => new DateTime(1890, 1, 1).AddSeconds(i * 3_456_791L))];

        Assert.Equal(
            times.Select(time => (time - DateTime.UnixEpoch).TotalSeconds),
            Cells((table, column) => table.Time(column).Seconds, null, [.. times.Select(time => $"{time:s}")]));
    }

    [Theory]
    [InlineData("2020-02-30T10:00:00", "1", "Write a timestamp")]
    [InlineData("20", "2020-03-04 10:00", "one way")]
    [InlineData("1583328615500", "1583328616500", "milliseconds")]
    [InlineData("2020-03-04 25:00", "1", "Write a timestamp")]
    [InlineData("2020-02-30 10:00", "1", "Write a timestamp")]
    public void Doubtful_times_are_refused(string first, string second, string phrase) => Assert.Contains(
        phrase, Assert.Throws<InputException>(() =>
            Cells((table, column) => table.Time(column), null, first, second)).Message);

    [Fact]
    public void A_file_without_a_header_keeps_its_first_row()
    {
        using var table = TableReader.Open(Save("140\t1157\t1232\tMED\n160\t1157\t1191\tADM\n"));

        Assert.False(table.HasHeader);
        Assert.True(table.Read());
        Assert.Equal(["140", "1157", "1232", "MED"], table.Columns.Select(table.Text));
    }

    private static List<(string Name, double Size)> Sizes(string path, TableOptions? options = null)
    {
        using var table = TableReader.Open(path, options);
        (Column name, Column size) = (table.Require("name"), table.Require("size", "height"));
        List<(string, double)> rows = [];
        while (table.Read())
        {
            rows.Add((table.Text(name), table.Number(size)));
        }

        return rows;
    }

    private T[] Cells<T>(Func<TableReader, Column, T> read, TableOptions? options, params string[] cells)
    {
        using var table = TableReader.Open(Save($"id;when\n{string.Concat(cells.Select(cell => $"a;{cell}\n"))}"), options);
        List<T> values = [];
        while (table.Read())
        {
            values.Add(read(table, table.Require("when")));
        }

        return [.. values];
    }
}
