using System.IO.Compression;
using System.Text;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Tests.Tables;

namespace Lazaret.Formats.Tests.Cases;

public sealed class SeriesChoiceTests : InputTests
{
    private const string Pivot =
        "Disease\tWeek\n\t2019-KW01\t2019-KW02\t2019-KW03\t2019-KW04\n\t\t\t\t\n"
        + "Measles\t2\t\t3\t\nMumps\t\t2\t1\t\nPlague\t\t\t\t\n";

    [Theory]
    [InlineData("state", "a=10,4 b=5,2 TOTAL=15,6", 21, "total of the others")]
    [InlineData("state", "a=10,4 b=5,2 Utopia=15,6", 21, "total of the others")]
    [InlineData("state", "a=1,1 Total=3,2", 5, "total of the others")]
    [InlineData("state", "N=30,12 r=20,7 s=10,5 a=11,3 b=9,4 c=6,1 d=4,4", 42, "total of the others")]
    [InlineData("sex", "f=10,4 m=5,2 all=15,6", 21, "total of the others")]
    [InlineData("tier", "upper=10,20 lower=10,20", 30, "counted once")]
    [InlineData("state", "a=10,20 b=10,20", 60, "2 places")]
    [InlineData("state", "a=2,1 b=1,1 c=1,0", 6, "3 places")]
    [InlineData("indicator", "cases=10,20 deaths=1,2", 33, "count cases twice")]
    [InlineData("state", "US=9,9,9,9,9,9,9,9 a=1,1,1,1,1,1,1,1 b=2,2,2,2,2,2,2,2", 96, "'US' has as many")]
    [InlineData("state", "x=1005,2003 a=600,1200 b=400,800", 3008, "total of the others")]
    [InlineData("state", "x=1005,1996 a=600,1200 b=400,800", 6001, "'x' has as many")]
    public void A_sum_counts_no_case_twice_without_a_word(string column, string series, double total, string warning)
    {
        Assert.Equal(total, Read(Table(column, "new", series), $"{column}=*").Total);
        Warned(warning);
    }

    [Theory]
    [InlineData("estado", "new", "a=10,4 b=5,2", "estado=a estado=*")]
    [InlineData("state", "new", "a=10,4 b=5,2 x=15,6", "state=a state=x")]
    [InlineData("indicator", "new", "cases=10,20 deaths=1,2", "indicator=cases")]
    [InlineData("estado", "total_cases", "a=10,12 b=5,7", "estado=a estado=*")]
    public void Only_hints_that_give_a_right_total_are_offered(string column, string counts, string series, string hints)
    {
        Notice notice = Assert.Throws<InputException>(() => Read(Table(column, counts, series))).Notice;

        Assert.Equal(hints.Split(' ').Select(hint => new Fix("where", hint)), notice.Fixes);
    }

    [Fact]
    public void The_values_to_choose_from_are_those_of_the_chosen_rows() => Refused(
        () => Read("area,tier,date,new\nX,nation,2020-04-01,90\nA,upper,2020-04-01,1\nA,lower,2020-04-01,1\n", "area=A"),
        "The values are: lower, upper.");

    [Theory]
    [InlineData("Country/Region,Province/State", "Country/Region", false)]
    [InlineData("state,county,fips", "state", true)]
    public void A_large_place_raises_no_doubt_where_places_never_overlap(string places, string outer, bool hasCodes)
    {
        IEnumerable<string> rows =
            from day in Enumerable.Range(1, 9)
            from place in new (string Name, int Cases)[] { ("main", 90), ("isle", 2), ("rock", 1) }
            let code = hasCodes ? $",{1000 + place.Cases}" : ""
            select $"2020-04-0{day},Land,{place.Name}{code},{day * place.Cases}\n";

        Assert.Equal(837, Read($"date,{places},total_cases\n{string.Concat(rows)}", $"{outer}=Land").Total);
        Assert.Contains("3 places", Assert.Single(Warnings).ToString());
    }

    [Fact]
    public void A_place_without_a_row_keeps_its_running_total() => Assert.Equal(
        [15, 17, 20],
        Read(Table("state", "total", "a=10,12,15 b=5"), "state=*").Reports.Select(report => report.Cumulative));

    [Theory]
    [InlineData("tier", "daily_cases", "upper=10,20 lower=10,20", 30)]
    [InlineData("estado", "total_cases", "a=10,12,15 b=5,7,9", 24)]
    [InlineData("ccaa", "num_casos", "a=300,280 b=900,800", 2280)]
    [InlineData("sex", "cases", "f=10,4 m=5,2 all=15,6", 21)]
    public void Series_called_a_line_list_still_give_their_total(string column, string counts, string series, int total) =>
        Assert.Equal(total, LineList(Table(column, counts, series)).Total);

    [Fact]
    public void A_number_of_the_row_is_no_count()
    {
        const string Rows = "n,onset_date,sex\n1,2020-03-01,f\n2,2020-03-04,m\n3,2020-03-04,f\n4,2020-03-07,f\n";

        Refused(() => Read(Rows), "--counts line-list");
        Assert.Equal(4, LineList(Rows).Total);
        Assert.Equal(6, Read("date,n\n2020-03-01,1\n2020-03-02,2\n2020-03-03,3\n").Total);
    }

    [Fact]
    public void The_places_of_a_line_list_add_up_without_a_warning()
    {
        Assert.Equal(3, LineList("onset_date,district\n2020-03-01,A\n2020-03-02,B\n2020-03-04,A\n", "district=*").Total);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_pivot_table_is_read_from_a_zip_with_a_document()
    {
        using (ZipArchive zip = ZipFile.Open(Folder["export.zip"], ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(Save("%PDF-1.4"), "Info.pdf");
            zip.CreateEntryFromFile(Save([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Pivot)]), "Data.csv");
        }

        CaseSeries series = CaseFile.Read(Folder["export.zip"], new() { Where = CaseOptions.ParseWhere(["Disease=Measles"]) });

        Assert.Equal([2, 0, 3], series.Reports.Select(report => report.New));
        Assert.Equal(new DateOnly(2019, 1, 20), series.Last);
        Refused(() => Read(Pivot), "--where Disease=Measles", "Measles, Mumps, Plague");
    }

    // Each series is written as NAME=COUNT,COUNT, from 1 April on.
    private static string Table(string column, string counts, string series) => $"date,{column},{counts}\n" + string.Concat(
        from one in series.Split(' ')
        let sides = one.Split('=')
        from count in sides[1].Split(',').Index()
        select $"2020-04-{count.Index + 1:00},{sides[0]},{count.Item}\n");

    private CaseSeries Read(string text, params string[] where) =>
        CaseFile.Read(Save(text), new() { Where = CaseOptions.ParseWhere(where) }, Warnings.Add);

    private CaseSeries LineList(string text, params string[] where) =>
        CaseFile.Read(Save(text), new() { Where = CaseOptions.ParseWhere(where), Counts = CaseCounts.LineList }, Warnings.Add);
}
