using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;

namespace Lazaret.Cli.Tests.Runs;

public sealed class InitAndCheckTests : RunFolder
{
    [Fact]
    public void Check_prints_a_scenario_that_gives_the_same_epidemics()
    {
        string printed = Tool.Run("check", Scenario).Succeeds().Output;
        Run("written", "--set", "arms=false").Succeeds();
        File.WriteAllText(Scenario, printed);
        Run("printed").Succeeds();

        Assert.Contains("#   testing = { symptomatic = true,", printed);
        Assert.Contains("# The scenario is valid: 2 arms, 10 rollouts in all.", printed);
        Assert.Equal(File.ReadAllText(Temp["written/daily.csv"]), File.ReadAllText(Temp["printed/daily.csv"]));
    }

    [Fact]
    public void Check_warns_of_what_is_valid_but_hardly_meant()
    {
        Assert.Empty(Tool.Run("check", Scenario, "--set", "testing.delay_hours=3", "--set", "arms.2.days=3").Succeeds().Error);
        Assert.Contains("no seeds", Tool.Run("check", Scenario, "--set", "seeds.exposed=0").Succeeds().Error);
        Assert.Contains(
            "infect nobody", Tool.Run("check", Scenario, "--set", "seeds={ exposed = 0, confirmed = 5 }").Succeeds().Error);
        Assert.Contains(
            "admissions would come after recovery",
            Tool.Run("check", Scenario, "--set", "disease.onset_to_admission={ mean_days = 60, sd_days = 1 }").Succeeds().Error);
        Assert.Contains("--set days has no effect",
            Tool.Run("check", Scenario, "--set", "sweep.days=[1, 2]", "--set", "days=3").Succeeds().Error);

        File.WriteAllText(Scenario, Small.Replace("open", "Zürich"), System.Text.Encoding.Latin1);
        ToolResult legacy = Tool.Run("check", Scenario).Succeeds();
        Assert.Contains("Windows-1252", legacy.Error);
        Assert.Contains("Zürich", legacy.Output);
    }

    [Theory]
    [InlineData("measures[1].from=20", "measure with from = 20")]
    [InlineData("measures=[{ kind = 'shield', to = 2019-05-01 }]", "measure with to = 2019-05-01")]
    [InlineData("vaccination=[{ from = 2021-01-04, doses_per_day = 5, doses = [{}] }]", "vaccination with from = 2021-01-04")]
    [InlineData("variants=[{ name = 'late', from = 30, exposed = 1 }]", "variant with from = 30")]
    public void Check_warns_of_what_falls_outside_the_run(string setting, string subject) => Assert.Contains(
        $"{subject} has no effect, because the run covers 2020-03-01 (day 0) to day 19.",
        Tool.Run("check", Scenario, "--set", setting).Succeeds().Error);

    [Fact]
    public void Check_covers_the_calibration_table_which_run_ignores()
    {
        Temp.Write("cases.csv",
            "date,cumulative\n" + string.Concat(Enumerable.Range(1, 20).Select(day => $"2020-03-{day:00},{day * 3}\n")));
        File.AppendAllText(
            Scenario, "[calibration]\ncases = 'cases.csv'\nparameters = { 'transmission.site_rate_per_hour' = [0, 0.1] }\n");

        Assert.Contains("fits 1 parameter.", Tool.Run("check", Scenario, "--set", "testing=true").Succeeds().Output);
        Tool.Run("check", Scenario, "--set", "calibration.shift=1").Refuses("calibration.shift", "shift_days");
        Run("a", "--set", "calibration.shift=1", "--rollouts", "1").Succeeds();
    }

    [Fact]
    public void Init_writes_an_example_that_passes_check_and_replaces_nothing_unasked()
    {
        string path = Temp["new/scenario.toml"];

        Assert.Contains(path, Tool.Run("init", "--out", Temp["new"]).Succeeds().Output);
        Assert.Equal(File.ReadAllText(Path.Combine(Needs.Checkout, "examples", "demo.toml")), File.ReadAllText(path));
        Assert.Contains("valid: 3 arms", Tool.Run("check", path, "--set", "population=500").Succeeds().Output);
        Tool.Run("init", "measles", "--out", path).Refuses(path, "--overwrite");
        Tool.Run("init", "measles", "--out", path, "--overwrite").Succeeds();
        Assert.Equal(Examples.Text("measles"), File.ReadAllText(path));
        Tool.Run("init", "measels").Refuses("Did you mean 'measles'?");
        Tool.Run("init", "mine.toml").Refuses("--out mine.toml");
    }

    [Fact]
    public void Init_lists_every_example_with_a_sentence()
    {
        string[] lines = Tool.Run("init", "--list").Succeeds().Output.TrimEnd().Split('\n');

        Assert.Equal(Directory.GetFiles(Path.Combine(Needs.Checkout, "examples"), "*.toml").Length, lines.Length);
        Assert.All(lines, line => Assert.Matches(@"^[a-z0-9-]+  +\S.{10,}[.?]\s*$", line));
    }

    [Fact]
    public void Every_built_in_example_passes_the_checks()
    {
        // This is what check does, but with one cache, so that the town is built once, and without the slow search for r0.
        var cache = new SetUpCache { OnlyChecks = true };
        Assert.All(Examples.Names, name => Assert.All(
            new BoundScenario(ScenarioDocument.Load(name, warning => OnlyExpected(name, warning.ToString()))).Arms,
            arm => Assert.True(arm.DocumentOf(0)
                .Placed(() => new Simulation(arm.Arm.Scenario with { R0 = null }, cache)).Setting.World.People.Count
                > 0)));

        // One example has an illness so short that hardly anyone is admitted, and says so.
        static void OnlyExpected(string example, string warning) =>
            Assert.True(example == "covariates" && warning.Contains("admissions"), warning);
    }

    [Fact]
    public void Every_shared_scenario_binds_as_it_is() => Assert.All(Directory.GetFiles(Needs.Shared("scenarios"), "*.toml"),
        path => Assert.NotEmpty(new BoundScenario(ScenarioDocument.Load(path)).Arms));
}
