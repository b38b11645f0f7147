using System.Text.Json.Nodes;
using Lazaret.Formats.Results;
using Lazaret.Formats.Scenarios;
using Lazaret.Formats.Tables;
using Lazaret.Workflows.Runs;

namespace Lazaret.Cli.Tests.Runs;

public sealed class RunCommandTests : RunFolder
{
    [Fact]
    public void The_result_files_agree_with_each_other()
    {
        string output = Run("a").Succeeds().Output;

        List<Dictionary<string, string>> daily = Rows("a/daily.csv"), rollouts = Rows("a/rollouts.csv");
        Assert.Equal((2 * 5 * 20, "2020-03-20"), (daily.Count, daily[^1]["date"]));
        Assert.All(daily, day => Assert.Equal(
            600, "susceptible exposed infectious hospitalized recovered dead".Split(' ').Sum(state => Number(day[state]))));
        Assert.Equal(
            daily.Where(day => day["day"] == "19").Select(day => (day["arm"], day["rollout"], day["cumulative_infected"])),
            rollouts.Select(row => (row["arm"], row["rollout"], row["infected"])));

        double[] infected = [.. rollouts.Select(row => Number(row["infected"]))];
        Dictionary<string, string> summary = Rows("a/summary.csv").Last(row => row["metric"] == "infected");
        Assert.Equal(("=1+1, \"tested\"", infected[5..].Order().ElementAt(2)), (summary["arm"], Number(summary["median"])));
        Assert.Equal(infected[5..].Average() - infected[..5].Average(), Number(summary["difference"]), 1e-9);
        Assert.Equal(
            rollouts[..5].Average(row =>
                row.Where(cell => cell.Key.StartsWith("infected_at_", StringComparison.Ordinal)).Sum(cell => Number(cell.Value))),
            Rows("a/sites.csv").Where(site => site["arm"] == "open").Sum(site => Number(site["infections"])), 1e-9);
        Assert.Contains("\n\"'=1+1, \"\"tested\"\"\",0,", File.ReadAllText(Temp["a/rollouts.csv"]));
        Assert.Matches(@"not a real place\), 600 people. Means of 5 rollouts:\s+Arm +Infected", output);
    }

    [Fact]
    public void A_small_change_is_printed_as_precisely_as_its_means() => Assert.Contains(
        "+2.0 (+2.0 to +2.0)",
        Run("a", "--set", "arms.2.seeds.exposed=12", "--set", "days=1").Succeeds().Output);

    [Fact]
    public void The_record_says_what_was_run()
    {
        Run("a", "--seed", "7", "--set", "sweep.days=[1, 2]", "--rollouts", "1").Succeeds();

        JsonObject record = RunRecord.Read(Temp["a"]);
        JsonNode arm = record["arms"]![3]!;
        Assert.Equal("run small 7 600", $"{record["kind"]} {record["name"]} {record["seed"]} {record["world"]!["population"]}");
        Assert.Equal("2 2 1 24",
            $"{arm["sweep"]!["days"]} {arm["scenario"]!["days"]} {arm["scenario"]!["rollouts"]} "
            + $"{arm["scenario"]!["testing"]!["every_hours"]}");
        Assert.Equal(Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(Scenario))),
            $"{record["inputs"]![0]!["sha256"]}");
        Assert.True((double)record["timing"]!["set_up_seconds"]! > 0 && (double)record["timing"]!["rollout_seconds"]! > 0);
    }

    [Fact]
    public void The_seed_changes_results_and_threads_or_more_rollouts_do_not()
    {
        Run("one", "--threads", "1").Succeeds();
        Run("many", "--threads", "7").Succeeds();
        Run("other", "--seed", "2").Succeeds();
        Run("fewer", "--rollouts", "2").Succeeds();

        AssertSameResults("one", "many");
        Assert.NotEqual(Rows("one/daily.csv"), Rows("other/daily.csv"));
        Assert.Equal(Rows("one/rollouts.csv").Where(row => row["rollout"] is "0" or "1"), Rows("fewer/rollouts.csv"));
    }

    [Fact]
    public void Parquet_holds_what_csv_holds()
    {
        Run("csv", "--set", "output.infections=true").Succeeds();
        Run("parquet", "--set", "output={ infections = true, format = 'parquet' }").Succeeds();

        Assert.False(File.Exists(Temp["parquet/daily.csv"]));
        Assert.Equal(Rows("csv/daily.csv"), Rows("parquet/daily.parquet"));
        Assert.Equal(Rows("csv/infections.csv"), Rows("parquet/infections.parquet"));
    }

    [Fact]
    public void Each_rollout_takes_its_row_of_the_draws()
    {
        string draws = Temp.Write("posterior.csv", "seeds.exposed\n3\n40\n");

        Run("a", "--set", $"draws={draws}", "--set", "transmission={ site_rate_per_hour = 0, household_rate_per_hour = 0 }")
            .Succeeds();

        Assert.Equal("3 40 3 40 3 3 40 3 40 3", string.Join(' ', Rows("a/rollouts.csv").Select(row => row["infected"])));
    }

    [Fact]
    public void A_second_run_into_the_default_folder_asks_for_overwrite()
    {
        ToolResult first = Tool.Start(Temp.Path, ["run", "small.toml"]).Finish().Succeeds();
        string folder = Temp["results/small"];

        Assert.Contains($"Report:  {Path.Combine(folder, "report.html")}", first.Output);
        Assert.True(File.Exists(Path.Combine(folder, "report.html")));
        Run(folder).Refuses(folder, "--overwrite", "--out");
        Run(folder, "--overwrite").Succeeds();
        Assert.False(File.Exists(Path.Combine(folder, "report.html")));
    }

    [Theory]
    [InlineData("days = 20", "dayz = 20", ":2: dayz", "Did you mean 'days'?")]
    [InlineData("= 0.05", "= -0.05", ":6: transmission.site_rate_per_hour", "from 0 to")]
    [InlineData("= 0.05", "= nan", ":6: transmission.site_rate_per_hour", "from 0 to")]
    [InlineData("work = 0.2", "work = 20", ":14: measures[1].by.work", "write 0.2")]
    [InlineData("work = 0.2", "wrok = 0.2", ":14: measures[1].by.wrok", "Did you mean 'work'?")]
    [InlineData("exposed = 10", "exposed = 601", "seeds", "600")]
    [InlineData("from = 5", "from = 5\nto = 2020-03-02", ":14: measures[1].to", "Swap")]
    [InlineData("days = 20", "days = 1000000", ":2: days", "from 1 to 3,660")]
    [InlineData("days = 20", "days = 1e300", ":2: days", "smaller")]
    [InlineData("\"reduce-visits\"", "\"reduce_visits\"", ":12: measures[1].kind", "Did you mean 'reduce-visits'?")]
    [InlineData("population = 600", "region = 'nowhere'", ":1: region", "'nowhere' does not exist")]
    [InlineData("population = 600", "region = \"data\\region\"", ":1: region", "single quotes")]
    [InlineData("population = 600", "```toml", ":1:", "backticks")]
    [InlineData(Small, "", "small.toml:", "no keys")]
    [InlineData("population = 600", "region = 'synthtic'", ":1: region", "Did you mean \"synthetic\"?")]
    [InlineData(
        "testing.delay_hours = 1", "testing.delay_hours = 1\nnetwork.people = 60", ":22: network (arm", "model = \"network\"")]
    public void A_bad_scenario_is_refused_with_the_place_and_the_fix(string good, string bad, string place, string fix)
    {
        File.WriteAllText(Scenario, Small.Replace(good, bad));

        Run("a").Refuses(Scenario, place, fix);
        Tool.Run("check", Scenario).Refuses(Scenario, place, fix);
        Assert.False(Path.Exists(Temp["a"]));
    }

    [Fact]
    public void A_broken_row_is_placed_in_its_own_file()
    {
        string contacts = Temp.Write("met.csv", "start,end,a,b\n0,60,x,y\n60,soon,x,y\n");

        Run("a", "--set", $"mobility.contacts={contacts}").Refuses($"error: {contacts}:3", "soon");
    }

    [Fact]
    public void Bad_usage_is_refused()
    {
        Tool.Run("run", Temp["missing.toml"]).Refuses("missing.toml", "no such file");
        Tool.Run("run", Temp["small"]).Refuses($"Did you mean '{Scenario}'?");
        Tool.Run("run", Temp.Path).Refuses("folder");
        Tool.Run("run", "--overwite").Refuses("Did you mean '--overwrite'?");
        Tool.Run("inspect", "cases", "--colum=x").Refuses("error: Unknown option '--colum'. Did you mean '--column'?");
        Run("a", "--seeds", "3").Refuses("Did you mean '--seed'?", "See 'lazaret run --help'.");
        Run("a", "--seed", "x").Refuses("error: --seed takes a whole number, not 'x'.");
        Run("a", "--threads").Refuses("--threads");
        Run("small.toml").Refuses("--out", "not a folder");
        Run("small.toml/inside").Refuses("--out");
        Run("a", "--set", "seeds.from_cases=true").Refuses("--set: seeds.from_cases", "lazaret calibrate");
        Run("a", "--shard", "0/4").Refuses("--shard 0/4", "from 1");
        Run("a", "--shard", "1/2", "--slurm", "2").Refuses("one of the two");
        Run("a", "--sbatch=--time=5").Refuses("Add --slurm");
        Run("a", "--slurm", "2", "--sbatch", "--array=1-9").Refuses("--array", "Remove");
    }

    [Fact]
    public void A_run_that_cannot_fit_in_memory_is_refused_at_once_with_an_estimate()
    {
        Dictionary<string, string> twoGigabytes = new() { ["DOTNET_GCHeapHardLimit"] = "0x77359400" };

        Tool.Start(Temp.Path, RunArguments("a", "--set", "population=50_000_000"), twoGigabytes).Finish()
            .Refuses("--set: population", "needs about", "there is 2.0 GB", "fewer people");
    }

    // Nobody would see it fail, and start-up would just be slower.
    [Fact]
    public void The_warm_up_reaches_the_end_of_a_rollout()
    {
        Assert.Contains("is valid", WarmUp.CheckHamlet().Text);
        Assert.InRange(WarmUp.RunHamlet().Metrics["infected"], 5, 100);
    }

    [Fact]
    public void Help_may_be_asked_for_with_a_word() =>
        Assert.Equal(Tool.Run("run", "--help").Succeeds().Output, Tool.Run("help", "run").Succeeds().Output);

    [Fact]
    public void Threads_are_fitted_to_memory()
    {
        var run = new BoundScenario(ScenarioDocument.Load(Scenario).With("population", 5_000_000));
        var budget = new MemoryBudget(run, new MemoryBudget(run, 0).NeededBytes(1));
        List<Notice> warnings = [];

        Assert.Equal(1, budget.Threads(null, warnings.Add));
        Assert.Equal(Environment.ProcessorCount > 1 ? 1 : 0, warnings.Count);
        InputException refusal = Assert.Throws<InputException>(() => budget.Threads(4, warnings.Add));
        Assert.Contains("Give --threads 1", refusal.Notice.WordedBy(Flags.Word).Text);
    }

    private static double Number(string cell) => double.Parse(cell, null);

    private List<Dictionary<string, string>> Rows(string name)
    {
        using var table = TableReader.Open(Temp[name]);
        List<Dictionary<string, string>> rows = [];
        while (table.Read())
        {
            rows.Add(table.Columns.ToDictionary(column => column.Name, column =>
                table.Span(column).IsEmpty ? "" : table.Name(column).ToString()));
        }

        return rows;
    }
}
