using System.Text.Json.Nodes;
using Lazaret.Cli.Tests;
using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;
using Lazaret.Workflows.Reporting;
using Microsoft.Playwright;

namespace Lazaret.Reports.Tests;

public sealed class RunReportTests : IDisposable
{
    private const string Town = """
        population = 3000
        days = 56
        rollouts = 3
        seeds = { exposed = 10 }
        transmission = { site_rate_per_hour = 0.02 }

        """;

    private const string Brief = "population = 3000\ndays = 14\nrollouts = 5\nseeds = { exposed = 10 }\n";

    private const string Markup = "<script>alert(1)</script>";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_full_report_draws_offline_and_hostile_names_stay_text()
    {
        folder.Write("region/sites.csv",
            $"site,type,latitude,longitude\n{Markup},<b>bar,47,7\n=1+1,<b>bar,47.01,7.01\n\"a, \"\"b\"\"\",<b>bar,47.02,7\n");
        folder.Write("region/density.csv", "latitude,longitude,population\n47.01,7,1\n");
        folder.Write("region/region.toml", """
            name = "<img src=x onerror=alert(1)>"
            sites = "sites.csv"
            density = "density.csv"
            population = 3000
            household_sizes = [1, 1, 1]
            site_types."<b>bar" = { mean_visit_minutes = 90, usual_sites = 1 }
            age_groups = [
              { name = "<i>young", from_age = 0, visits_per_week = 2, hospitalization = 0.1, fatality = 0.01 },
              { name = "@old", from_age = 60, visits_per_week = 1, hospitalization = 0.3, fatality = 0.1 },
            ]
            """);
        Run(Town + $$"""
            region = "region"
            testing = {}
            hospital = { beds = 5 }
            variants = [{ name = "<u>new", from = 5, exposed = 30, transmissibility = 2 }]
            arms = [{ name = "{{Markup}}" }, { name = "=1+1", measures = [{ kind = "reduce-visits", by = 0.5 }] }]
            """, report: true);

        SeenPage seen = await Browser.Check(folder["out/report.html"], then: async page =>
        {
            await page.Locator("figure", new() { HasText = "Infections at each site" }).Locator("select")
                .SelectOptionAsync("=1+1");
            Assert.Equal("=1+1",
                await page.Locator("figure", new() { HasText = "Who infected whom" }).Locator("select").InputValueAsync());
            await page.Locator("figure").First.HoverAsync();
            IDownload image =
                await page.RunAndWaitForDownloadAsync(() => page.Locator("[data-title='Save as an image']").First.ClickAsync());
            Assert.Equal("New infections.png", image.SuggestedFilename);
        });

        Assert.Superset(
            new HashSet<string>
            {
                "Infectious people", "In hospital", "Benefit against cost", "New infections by variant",
                "Infections at each site", "Infections by place and age",
                "Risk of exposure at each site", "How good the ranking is", "Secondary cases per person",
                "Secondary cases per visit", "Who infected whom",
                "From the transmission tree", "From reported cases", "Outcomes by age",
            },
            seen.Charts.ToHashSet());
        Assert.All(
            [$"In “{Markup}”", "The arm “=1+1” has", "<img src=x", "<b>bar", "<i>young", "@old",
                "<u>new", "a, \"b\"", "ordinary beds", "model results"],
            text => Assert.Contains(text, seen.Text));
        Assert.DoesNotContain("'=1+1", seen.Text);
        Assert.DoesNotContain("synthetic", seen.Text);
        Assert.All(Directory.GetFiles(folder["out"], "*.csv"),
            file => Assert.DoesNotMatch("(?m)(^|,)\"?[=@]", File.ReadAllText(file)));
        JsonArray features = JsonNode.Parse(File.ReadAllText(folder["out/hotspots.geojson"]))!["features"]!.AsArray();
        Assert.Contains(features, feature =>
            $"{feature!["properties"]!["site"]} {feature["geometry"]!["coordinates"]!.ToJsonString()}" == "=1+1 [7.01,47.01]");
    }

    [Fact]
    public void The_curves_and_the_finding_are_those_of_the_result_files()
    {
        ReportPage page = Run(Town, report: true);
        var files = new ResultFiles(folder["out"]);
        double[] infected = [.. files.Read("rollouts").Numbers("infected").Order()];

        Series curve = Charts<LineChart>(page).Single(chart => chart.Title == "Infections so far").Series.Single();
        Assert.Equal(infected.Average(), curve.Y[^1], 1e-9);
        Assert.Equal(double.Lerp(infected[0], infected[1], 0.1), curve.Low![^1], 1e-9);
        Assert.Equal(double.Lerp(infected[1], infected[2], 0.9), curve.High![^1], 1e-9);
        Assert.StartsWith($"The model gives {Words.Number(infected.Average())} infections (", page.Finding);
        Series daily = Charts<LineChart>(page).Single(chart => chart.Title == "New infections").Series.Single();
        Assert.Equal(curve.Y[20] - curve.Y[19], daily.Y[20], 1e-9);
        Assert.Equal(curve.Y[^1] - curve.Y[0], daily.Y.Skip(1).Sum(), 1e-9);
        Assert.Contains(page.Notes, note => note.Contains("not a real place"));

        // The week around day 31 is the period of the fits.
        ResultRows fits = files.Read("dispersion").Where("per", "person");
        double pooled = fits.Numbers("r").Zip(fits.Numbers("observations"), (r, cases) => r * cases)
            .Sum() / fits.Sum("observations");
        Assert.Equal(pooled, files.Read("reproduction")
            .Numbers("secondary_cases")[28..35].Sum() / files.Read("reproduction").Numbers("cases")[28..35].Sum(), 1e-4);
        Assert.Equal(pooled, double.Parse(File.ReadLines(folder["out/rt.csv"]).ElementAt(32).Split(',')[4], null), 1e-4);
    }

    [Fact]
    public void Rebuilding_gives_the_same_page_and_so_does_parquet()
    {
        string Curves(ReportPage page) => Charts<LineChart>(page).First().ToJson().ToJsonString();
        ReportPage fromCsv = Run(Brief, report: true);
        byte[] first = File.ReadAllBytes(folder["out/report.html"]);

        Tool.Run("report", folder["out"]).Succeeds();

        Assert.Equal(first, File.ReadAllBytes(folder["out/report.html"]));
        Assert.Equal(Curves(fromCsv), Curves(Run(Brief + "output = { format = \"parquet\" }")));
    }

    [Fact]
    public void A_sweep_of_50_arms_is_a_heat_map_on_a_small_page()
    {
        ReportPage page = Run("""
            population = 3000
            days = 15
            rollouts = 2
            [sweep]
            "seeds.exposed" = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
            "transmission.site_rate_per_hour" = [0, 0.01, 0.02, 0.03, 0.04]
            [transmission]
            household_rate_per_hour = 0
            """, report: true);

        HeatMap map = Charts<HeatMap>(page).First();
        Assert.Equal(("seeds.exposed", 5), (map.ColumnTitle, map.Rows.Count));
        Assert.Equal([1.0, 2, 3, 4, 5, 6, 7, 8, 9, 10], map.Values[0]);
        Assert.Equal(8, Charts<LineChart>(page).First().Series.Count);
        Assert.Equal("exposed=1, site_rate_per_hour=0", Charts<LineChart>(page).First().Series[0].Name);
        Assert.Contains(page.Sections.SelectMany(section => section.Blocks).OfType<Table>(), table => table.Rows.Count == 50);
        Assert.InRange(new FileInfo(folder["out/report.html"]).Length, 0, 5_000_000);
    }

    [Theory]
    [InlineData("population = 3000\ndays = 1\nrollouts = 1", "gives 0 infections (0% of the population) in 1 day.")]
    [InlineData(Brief + "arms = [{ name = \"a\" }, { name = \"b\" }]", "has no clear difference in infections")]
    [InlineData(Brief + "arms = [{ name = \"a\", rollouts = 1 }, { name = \"b\", days = 20, start = 2020-04-01 }]",
        "One rollout cannot tell")]
    [InlineData(Brief + "arms = [{ name = \"a\", seeds = { exposed = 0 } }, { name = \"b\" }]", " more infections")]
    [InlineData(Brief + "sweep = { 'seeds.exposed' = [100, 0, 900] }", "clearly more infections in “seeds.exposed=900”")]
    public void The_finding_claims_no_more_than_the_run_shows(string scenario, string phrase) =>
        Assert.Contains(phrase, Run(scenario).Finding);

    [Fact]
    public void The_finding_names_the_arm_that_saves_lives_beside_the_one_that_prevents_infections()
    {
        ReportPage page = Run("""
            population = 1000
            days = 40
            rollouts = 4
            seeds.exposed = 100
            disease = { fatality = 0.5, hospitalization = 0.5 }
            arms = [
              { name = "nothing" },
              { name = "masks", measures = [{ kind = "reduce-transmission", by = 0.9 }] },
              { name = "treatment", disease.fatality = 0 },
            ]
            """);

        Assert.Matches("gives .+ infections .+, .+ deaths and a peak of .+ in hospital in 40 days", page.Finding);
        Assert.Matches("“masks” does best on infections and the hospital peak, with \\d+% fewer infections", page.Finding);
        Assert.Matches("“treatment” does best on deaths, with .*100% fewer deaths", page.Finding);
        Assert.Contains(page.Notes, note => note.Contains("“masks”") && note.Contains("delayed rather than prevented"));
    }

    [Fact]
    public void A_sweep_over_one_key_is_a_bar_for_each_value()
    {
        ReportPage page = Run("population = 300\ndays = 1\nrollouts = 2\ntransmission.site_rate_per_hour = 0\n"
            + "transmission.household_rate_per_hour = 0\nsweep = { 'seeds.exposed' = [3, 7] }");

        BarChart chart = Charts<BarChart>(page).First(bars => bars.CategoryTitle == "seeds.exposed");
        Assert.Equal(["3", "7"], chart.Categories);
        Assert.Equal([3.0, 7], chart.Bars[0].Values);
    }

    [Fact]
    public void Analyses_that_miss_the_epidemic_say_which_day_to_set()
    {
        string text = Text(Run("population = 300\ndays = 100\nrollouts = 1\nseeds.exposed = 300\ntesting = {}\n"
            + "analysis = { dispersion.from = 80, narrowcasting.from = 80 }"));

        Assert.Contains("Set analysis.dispersion.from to an earlier day", text);
        Assert.Contains("Set analysis.narrowcasting.from to an earlier day", text);
    }

    [Fact]
    public void Notes_say_when_totals_are_not_final_or_not_comparable()
    {
        string unlike = string.Concat(Run(Brief + "sweep = { days = [14, 7] }").Notes);
        string over = string.Concat(Run("population = 300\ndays = 150\nrollouts = 1\nseeds.exposed = 300").Notes);

        Assert.Contains("“days=7” covers 3,000 people for 7 days", unlike);
        Assert.Contains("not its final size", unlike);
        Assert.DoesNotContain("covers", over);
        Assert.DoesNotContain("final size", over);
    }

    [Fact]
    public void A_fit_after_the_peak_says_that_it_describes_the_decline()
    {
        const string Fast = "population = 1500\ndays = 50\nrollouts = 2\nseeds.exposed = 30\nanalysis.dispersion.from = ";

        Assert.Contains("R and k describe the decline", Text(Run(Fast + 26)));
        Assert.DoesNotContain("R and k describe the decline", Text(Run(Fast + 3)));
    }

    [Theory]
    [InlineData("summary.csv")]
    [InlineData("daily.csv")]
    public void A_table_that_lost_rows_is_refused(string name)
    {
        Run(Brief);
        File.WriteAllLines(folder[$"out/{name}"], File.ReadAllLines(folder[$"out/{name}"])[..3]);

        Tool.Run("report", folder["out"]).Refuses(name, "Rows of the arm 'baseline' are missing");
    }

    [Fact]
    public void A_recording_without_a_region_is_said_to_have_random_ages()
    {
        folder.Write("met.csv", "start,end,a,b\n0,3600,x,y\n");

        Assert.Contains("ages are drawn at random", string.Concat(Run("days = 2\nmobility.contacts = 'met.csv'").Notes));
        Assert.DoesNotContain("at random", string.Concat(Run(Brief).Notes));
    }

    [Fact]
    public void No_map_is_drawn_without_infections_at_sites() =>
        Assert.Empty(Charts<MapChart>(Run(Brief + "transmission.site_rate_per_hour = 0")));

    [Fact]
    public void The_network_world_has_the_analyses_that_need_no_sites()
    {
        string edges = Needs.Shared("data/networks/edge_list_SBM_1e3_nobeds.txt");
        ReportPage page =
            Run($"model = 'network'\ndays = 50\nrollouts = 2\nnetwork.edges = '{edges}'\n"
                + "seeds.infectious = 5\nanalysis.dispersion.from = 5");

        string[] titles = [.. Charts<Chart>(page).Select(chart => chart.Title)];
        Assert.Superset(new HashSet<string> { "Secondary cases per person", "Who infected whom",
            "From the transmission tree", "Outcomes by age" }, titles.ToHashSet());
        Assert.DoesNotContain(titles, title => title.Contains("site") || title.Contains("visit"));
    }

    [Fact]
    public async Task The_reports_of_the_analyze_commands_draw_on_a_phone()
    {
        string visits = folder.Write("visits.csv", $"person,site,arrive,leave\n1,{Markup},0,3600\n1,=1+1,7200,9000\n");
        string sites = folder.Write("places.csv", $"site,latitude,longitude\n{Markup},47,7\n=1+1,47.1,7\n");
        string cases = folder.Write("cases.csv",
            "day,new_cases\n" + string.Concat(Enumerable.Range(0, 30).Select(day => $"{day},{5 + day + (day % 3)}\n")));
        Tool.Run("analyze", "sites", "--visits", visits, "--positives", folder.Write("ill.csv", "person\n1\n"),
            "--sites", sites, "--out", folder["sites"]).Succeeds();
        Tool.Run("analyze", "rt", cases, "--out", folder["rt"]).Succeeds();
        Tool.Run("analyze", "offspring", folder.Write("counts.csv", "offspring\n0\n0\n1\n250\n"),
            "--out", folder["offspring"]).Succeeds();

        foreach ((string kind, string phrase) in ((string, string)[])[
            ("sites", $"highest at “{Markup}”"), ("rt", "By day 29"), ("offspring", "more uneven than chance")])
        {
            SeenPage seen = await Browser.Check(folder[$"{kind}/report.html"], width: 375);
            Assert.Equal(2, seen.Charts.Count);
            Assert.Contains(phrase, seen.Text);
        }
    }

    private static IEnumerable<T> Charts<T>(ReportPage page) =>
        page.Sections.SelectMany(section => section.Blocks).OfType<Figure>()
            .Select(figure => figure.Choices[0].Chart).OfType<T>();

    private static string Text(ReportPage page) =>
        string.Concat(page.Sections.SelectMany(section => section.Blocks).OfType<Paragraph>().Select(block => block.Text));

    private ReportPage Run(string scenario, bool report = false)
    {
        string[] arguments = ["run", folder.Write("scenario.toml", scenario), "--out", folder["out"], "--overwrite"];
        Tool.Run([.. arguments, "--threads", "1", .. report ? [] : (string[])["--no-report"]]).Succeeds();
        return new FinishedFolder(folder["out"]).Page(Cli.Flags.Word);
    }
}
