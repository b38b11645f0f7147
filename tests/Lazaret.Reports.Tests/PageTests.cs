using System.Text.Json.Nodes;
using Lazaret.Regions;
using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Tests;

public class PageTests
{
    private const string Hostile = "</script><script>alert(1)</script>";

    [Fact]
    public async Task Every_kind_of_chart_is_drawn_on_a_phone_and_markup_stays_text()
    {
        using var folder = new TempFolder();
        double[] x = [0, 1, 2, 3], y = [1, 3, double.NaN, 2];
        double[][] grid = [[1, 2], [3, 5]];
        var page = new ReportPage(Hostile) { Finding = Hostile, KeyFigures = { new(Hostile, "1") } };
        page.Section(Hostile, Hostile)
            .Add(new LineChart("lines", Axis.Dates(new DateOnly(2020, 3, 1)), new Axis("<b>y</b>") { Mark = 1 },
                [new(Hostile, x, y) { Low = x, High = y }, new("b", x, x)]))
            .Add(new ScatterChart("points", "x", new Axis("y") { Log = true }, [new("a", x, y) { Low = y, High = y }]))
            .Add(new BarChart("bars", ["<script>", "=1+1"], "x", [new("a", [1, 2]) { Low = [0, 1], High = [2, 3] }]))
            .Add(new Histogram("histogram", "x", "count", y))
            .Add(new HeatMap("heat", "x", ["1", "1"], "y", ["a", "b"], "z", grid))
            .Add(new ContourChart("contour", "x", [0, 1], "y", [0, 1], "z", grid) { Overlay = [new("best", [0.5], [0.5])] })
            .Choice(x.Select(
                value => ($"option {value}", (Chart)new MapChart(
                    $"map {value}", "z", [new(Hostile, new Location(47, 7), 1), new("b", new Location(47.1, 7.1), value)]))))
            .Table(["name", "value"], [[Hostile, "1"]]);
        page.Save(folder["page.html"]);

        SeenPage seen = await Browser.Check(folder["page.html"], width: 375, async open =>
        {
            await open.SelectOptionAsync("select", "option 2");
            Assert.Equal("map 2", await open.Locator("h3").Last.TextContentAsync());
            await open.Locator(".key button").First.ClickAsync();
            Assert.Equal(1, await open.Locator("figure").First.Locator(".scatterlayer .trace").CountAsync());
        });

        Assert.Equal(["lines", "points", "bars", "histogram", "heat", "contour", "map 0"], seen.Charts);
        Assert.Contains(Hostile, seen.Text);
        Assert.Contains("<b>y</b>", seen.Text);
        Assert.Contains("=1+1", seen.Text);
    }

    [Fact]
    public void Long_names_are_wrapped_and_keep_the_end_that_tells_them_apart()
    {
        Assert.Equal(
            ["testing.delay_hours=24,", "measures[1].by=0.5"], Label.Lines("testing.delay_hours=24, measures[1].by=0.5"));
        Assert.Equal(["transmission.site_rate_", "per_hour=0.02"], Label.Lines("transmission.site_rate_per_hour=0.02"));
        string[] lines = Label.Lines(new string('x', 190) + " by=0.25");
        Assert.Equal((4, '…', "by=0.25"), (lines.Length, lines[0][^1], lines[^1]));
    }

    [Theory]
    [InlineData("−1,200 ± 3.5%", true)]
    [InlineData("1e-5 to 0.1, log", true)]
    [InlineData("2 hours with nurse-1", false)]
    public void Only_numbers_are_set_to_the_right_and_kept_from_wrapping(string cell, bool isNumber)
    {
        var page = new ReportPage("title");
        page.Section("section").Table(["name", "value"], [["a", cell]]);
        using var stream = new MemoryStream();
        PageWriter.Write(page, stream);

        Assert.Equal(isNumber, stream.ToArray().AsSpan().IndexOf("<td class=\"number\">"u8) >= 0);
    }

    [Theory]
    [InlineData(0, 6, "25 to 31 December 2020")]
    [InlineData(-30, 6, "25 November to 31 December 2020")]
    [InlineData(0, 7, "25 December 2020 to 1 January 2021")]
    public void A_period_names_a_month_and_a_year_once(int first, int last, string expected) =>
        Assert.Equal(expected, Words.Period(new DateOnly(2020, 12, 25), first, last));

    [Fact]
    public void Changed_settings_are_grouped_by_table()
    {
        string[] changes = SettingsText.Changes(
            JsonNode.Parse("""{ "days": 5, "r0": 2, "seeds": { "exposed": 1 }, "testing": { "from": 1, "to": 2 } }"""),
            JsonNode.Parse("""{ "days": 6, "seeds": { "exposed": 1 }, "measures": [{ "kind": "shield", "by": 0.5 }] }"""));

        Assert.Equal(["days = 6", "measures[1]: kind = \"shield\", by = 0.5", "no r0", "no testing"], changes);
    }

    [Fact]
    public void A_map_of_170000_sites_stays_small()
    {
        var random = new Random(1);
        MapPoint[] sites = [.. Enumerable.Range(0, 170_000)
            .Select(i => new MapPoint($"site {i}", new Location(47 + random.NextDouble(), 7 + random.NextDouble()), i))];

        string json = new MapChart("map", "infections", sites).ToJson().ToJsonString();

        Assert.InRange(json.Length, 10_000, 100_000);
        Assert.Contains("site 169999", json);
    }

    [Theory]
    [InlineData(74320.4, "74,320")]
    [InlineData(-12.34, "−12.3")]
    [InlineData(0.58284, "0.583")]
    [InlineData(0.00123456, "0.00123")]
    [InlineData(0, "0")]
    [InlineData(double.NaN, "–")]
    public void Numbers_keep_three_digits(double value, string expected) => Assert.Equal(expected, Words.Number(value));

    [Theory]
    [InlineData(0.456, "46%")]
    [InlineData(0.0456, "4.6%")]
    [InlineData(0.99999, "99.9%")]
    [InlineData(1, "100%")]
    public void Percentages_never_round_to_all(double share, string expected) => Assert.Equal(expected, Words.Percent(share));
}
