using System.IO.Compression;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace Lazaret.Cli.Tests.Societies;

/// <summary>A country's society as a user runs it, and beside surveys and real maps.</summary>
public sealed class SocietyFileTests(ITestOutputHelper output) : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("BEL", 0.8)]
    [InlineData("DEU", 0.8)]
    [InlineData("FIN", 0.8)]
    [InlineData("GBR", 0.8)]
    [InlineData("ITA", 0.8)]
    [InlineData("LUX", 0.8)]
    [InlineData("NLD", 0.8)]
    [InlineData("POL", 0.8)]
    [InlineData("PER", 0.7)]
    public void Ages_of_infectors_and_cases_follow_the_countrys_survey(string country, double least)
    {
        using var surveys = new StreamReader(new GZipStream(
            File.OpenRead(Needs.Shared("data/demography/contacts_survey_matrices.csv.gz")), CompressionMode.Decompress));
        double[] reported = DecadeMatrix.RowShares(Rows(surveys.ReadToEnd())
            .Where(row => row["survey"].EndsWith(country, StringComparison.Ordinal) && row["contact_age"] != "-1")
            .Select(row => (Number(row["age"]), Number(row["contact_age"]), Number(row["n"]))));

        Run($$"""
            country = "{{country}}"
            population = 40_000
            days = 200
            seeds.exposed = 40
            output = { infections = true, people = true }
            """);

        Dictionary<string, double> ages = Table("people").ToDictionary(row => row["person"], row => Number(row["age"]));
        (double, double, double)[] pairs =
            [.. Table("infections").Where(row => row["infector"] != "")
                .Select(row => (ages[row["infector"]], ages[row["person"]], 1.0))];
        double whole = Correlation.Pearson(reported, DecadeMatrix.RowShares(pairs));
        double rise = Correlation.Pearson(reported, DecadeMatrix.RowShares(pairs[..(pairs.Length / 3)]));
        output.WriteLine($"{country}: {whole:0.00} over the epidemic, {rise:0.00} in its first third");
        Assert.True(whole >= least && rise >= least, $"{whole} and {rise}");
    }

    [Fact]
    public void Settings_have_the_same_shares_on_real_maps_as_in_the_generated_town()
    {
        string[] maps = ["liechtenstein-2013-08-03", "las-palmas-2023-02-21"];
        foreach (string map in maps)
        {
            string extract = Needs.Shared($"data/osm/{map}.osm.pbf");
            Tool.Run("region", "build", "--osm", extract, "--population", "39000", "--country", "CH", "--out", folder[map])
                .Succeeds();
        }

        string[] places = [.. maps.Select(map => $"region = '{map}'"), "country = 'CH'\npopulation = 39_000"];
        Dictionary<string, double>[] shares = [.. places.Select(place =>
        {
            Run($"{place}\ndays = 200\nseeds.exposed = 40");
            Dictionary<string, string> totals = Table("rollouts")[0];
            return totals
                .Where(cell => cell.Key == "infected_household" || cell.Key.StartsWith("infected_at_", StringComparison.Ordinal))
                .ToDictionary(cell => cell.Key, cell => 100 * Number(cell.Value) / Number(totals["infected"]));
        })];

        Assert.Equal(7, shares[0].Count);
        Assert.All(shares[0].Keys, setting =>
        {
            double[] points = [.. shares.Select(town => town[setting])];
            output.WriteLine($"{setting}: {string.Join(", ", points.Select(share => $"{share:0.0}"))}");
            Assert.InRange(points.Max() - points.Min(), 0, 7);
        });
    }

    [Fact]
    public void A_run_lists_people_and_contacts_once_and_new_cases_by_day()
    {
        ToolResult result = Run("""
            country = "Kenya"
            population = 3000
            days = 40
            seeds.exposed = 30
            testing = true
            output.people = true
            arms = [{ name = "a" }, { name = "b", testing = false }]
            """);

        Assert.Contains("living as in Kenya", result.Output);
        Assert.DoesNotContain("papers", result.Output);
        Assert.Equal(3000, Table("people").Length);
        Assert.Equal(5 * 16 * 16, Table("contacts_by_age").Length);
        Assert.All(["infected", "positive", "hospitalized"], count =>
        {
            double total = Number(Table("rollouts")[0][count]);
            Assert.True(total > 0);
            Assert.Equal(total, Table("daily").Where(row => row["arm"] == "a").Sum(row => Number(row[$"new_{count}"])));
        });
    }

    [Fact]
    public void Without_a_country_the_run_says_once_whose_society_it_is()
    {
        ToolResult result = Run("population = 1000\ndays = 5\nseeds.exposed = 5\narms = [{ name = 'a' }, { name = 'b' }]");

        Assert.Equal(1, (result.Output + result.Error).Split("papers' society").Length - 1);
    }

    [Fact]
    public void A_disease_table_changes_sars_cov_2_and_holidays_may_be_bare_dates()
    {
        Run("""
            country = "CH"
            population = 2000
            start = 2024-01-08
            days = 5
            holidays = [2024-01-09, { from = 3, to = 4 }]
            output = { visits = true, people = true }
            disease.asymptomatic_share = 0.2
            """);

        JsonNode disease = JsonNode.Parse(File.ReadAllText(folder["out/run.json"]))!["scenario"]!["disease"]!;
        Assert.Equal(("SARS-CoV-2", 0.2), ((string)disease["name"]!, (double)disease["asymptomatic_share"]!));
        Dictionary<string, string> pupil = Table("people").First(row => row["role"] == "pupil");
        IEnumerable<int> days = Table("visits")
            .Where(row => row["person"] == pupil["person"] && row["site"] == pupil["site"])
            .Select(row => (int)(Number(row["arrive"]) / 86_400));
        Assert.Equal([0, 2], days);
    }

    [Theory]
    [InlineData("country = 'CH'\narms = [{ name = 'a' }, { name = 'b', society.from_home = 0.5 }]", "scaled to the same R0")]
    [InlineData("disease.typical_r0 = 4", "disease.typical_r0 has no effect")]
    [InlineData("disease.household_attack_rate = 0.4", "disease.household_attack_rate has no effect")]
    [InlineData("country = 'CH'\nholidays = [2019-12-25]", "The holiday with to = 2019-12-25 has no effect")]
    public void A_setting_that_cannot_act_is_warned_of(string keys, string warning) =>
        Assert.Contains(warning, Run($"population = 1000\ndays = 5\nseeds.exposed = 5\n{keys}").Error);

    [Fact]
    public void A_campaign_calls_a_named_range_of_ages_first_and_then_decades()
    {
        Run("""
            country = "CH"
            population = 4000
            days = 3
            seeds = { exposed = 300, who = { vaccinated = false } }
            output.people = true
            output.groups = [
              { name = "named", who = { vaccinated = true, min_age = 5, max_age = 7 } },
              { name = "rest", who = { vaccinated = true, min_age = 8, max_age = 79 } },
              { name = "oldest", who = { vaccinated = true, min_age = 80 } },
            ]
            transmission.site_rate_per_hour = 30
            disease.latent = { distribution = "fixed", mean_days = 0.1 }

            [[vaccination]]
            doses_per_day = 100
            to = 1
            priority = ["5-7"]
            order = "oldest-first"
            doses = [{ against_infection = 0 }]
            """);

        Dictionary<string, string> totals = Table("rollouts")[0];
        Assert.True(Number(totals["infected_among_named"]) > 0 && Number(totals["infected_among_oldest"]) > 0);
        Assert.Equal("0", totals["infected_among_rest"]);
    }

    private static double Number(string cell) => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture);

    private static Dictionary<string, string>[] Rows(string text)
    {
        string[][] lines =
            [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.TrimEnd('\r').Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    private Dictionary<string, string>[] Table(string name) => Rows(File.ReadAllText(folder[$"out/{name}.csv"]));

    private ToolResult Run(string scenario)
    {
        File.WriteAllText(folder["town.toml"], scenario);
        return Tool.Run("run", folder["town.toml"], "--out", folder["out"], "--rollouts", "1", "--overwrite", "--no-report")
            .Succeeds();
    }
}
