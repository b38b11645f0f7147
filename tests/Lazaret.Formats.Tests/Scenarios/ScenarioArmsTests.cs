using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;
using Lazaret.Policies;

namespace Lazaret.Formats.Tests.Scenarios;

public sealed class ScenarioArmsTests : IDisposable
{
    private const string Base = """
        rollouts = 5
        transmission.site_rate_per_hour = 0.03
        testing = { delay_hours = 12, sensitivity = 0.9 }
        measures = [{ kind = "reduce-visits", by = 0.1 }]

        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Tables_merge_and_measures_add()
    {
        Arm[] arms = Arms("""
            [[arms]]
            name = "as it is"
            [[arms]]
            name = "more"
            testing.delay_hours = 1
            transmission.site_rate_per_hour.work = 0.5
            measures = [{ kind = "reduce-visits", by = 0.2, from = 3 }]
            [[arms]]
            name = "nothing"
            testing = false
            measures = false
            [[arms]]
            name = "later"
            "measures[1].from" = 9
            """);

        Assert.Equal(["as it is", "more", "nothing", "later"], arms.Select(arm => arm.Name));
        Assert.Equal(new TestingSettings { DelayHours = 1, Sensitivity = 0.9 }, arms[1].Scenario.Testing);
        Assert.Equal(new ByGroup(("other", 0.03), ("work", 0.5)), arms[1].Scenario.Transmission.SiteRatePerHour);
        Assert.Equal([null, 3], arms[1].Scenario.Measures.Select(measure => measure.From));
        Assert.Null(arms[2].Scenario.Testing);
        Assert.Empty(arms[2].Scenario.Measures);
        Assert.Equal(9, Assert.Single(arms[3].Scenario.Measures).From);
    }

    [Fact]
    public void Seed_and_rollouts_on_the_command_line_hold_in_every_arm()
    {
        ScenarioDocument document = ScenarioDocument.Parse("arms = [{ name = 'a', seed = 2, rollouts = 3, days = 4 }]");

        Scenario scenario =
            new BoundScenario(document.WithOptions(["days=9", "arms.a.start=2022-02-02"], 7, 8)).Arms[0].Arm.Scenario;

        Assert.Equal((7, 8, 4, 2022), (scenario.Seed, scenario.Rollouts, scenario.Days, scenario.Start.Year));
    }

    [Fact]
    public void A_sweep_crosses_its_keys_with_the_arms()
    {
        Arm[] arms = Arms("""
            arms = [{ name = "none", sweep = false }, { name = "swept", days = 9 }]
            [sweep]
            testing.delay_hours = [0, 24]
            "measures[1].from" = [1, 2, 3]
            """);

        Assert.Equal(7, arms.Length);
        Assert.Equal("none", arms[0].Name);
        Assert.Equal("swept: testing.delay_hours=24, measures[1].from=2", arms[5].Name);
        Assert.Equal(
            (9, 24, 2), (arms[5].Scenario.Days, arms[5].Scenario.Testing!.DelayHours, arms[5].Scenario.Measures[0].From));
    }

    [Theory]
    [InlineData("[[arms]]\ndays = 3", "scenario.toml:5: arms[1]: The key 'name' is missing")]
    [InlineData("arms = [{ name = 'a' },\n{ name = 'a' }]", "scenario.toml:6: arms[2].name: 'a' is taken")]
    [InlineData("[arms]\nname = 'a'", "scenario.toml:5: arms: A table does not fit")]
    [InlineData("[[arms]]\nname = 'a'\nmeasures = [{ kind = 'reduce-visits', by = 2 }]",
        "scenario.toml:7: measures[2].by (arm \"a\"): 2 is out of range")]
    [InlineData("[[arms]]\nname = 'a'\ntesting.dely_hours = 1", "scenario.toml:7: testing.dely_hours: Unknown key")]
    [InlineData("arms = [{ name = 'a' }, { name = 'b', output.format = 'parquet' }]",
        "scenario.toml:5: output.format (arm \"b\"): All arms share")]
    [InlineData("[sweep]\ndays = []", "scenario.toml:6: sweep.days: A list does not fit")]
    [InlineData("[sweep]\ndays = [1, 1]", "scenario.toml:5: Two arms would be called 'days=1'")]
    [InlineData("[sweep]\ndays = [1,\n0]", "scenario.toml:7: days (arm \"days=0\"): 0 is out of range")]
    [InlineData("[sweep]\ndais = [1]", "scenario.toml:6: dais: Unknown key 'dais'. Did you mean 'days'?")]
    public void An_error_names_its_line_and_arm(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Arms(text)).Message);

    [Fact]
    public void A_sweep_that_is_too_large_is_refused_before_it_is_expanded()
    {
        string axes = string.Concat(Enumerable.Range(0, 30).Select(key => $"k{key} = [1, 2, 3]\n"));

        Assert.Contains("Keep to 2,000", Assert.Throws<InputException>(() => Arms($"[sweep]\n{axes}")).Problem);
    }

    [Fact]
    public void Draws_give_each_rollout_its_values_unless_an_arm_or_set_gives_another()
    {
        folder.Write("posterior.csv", "testing.delay_hours,testing.specificity,measures[1].from\n1,0.7,4\n2,0.8,5\n");

        Arm[] arms = Arms(
            "draws = 'posterior.csv'\narms = [{ name = 'a' }, { name = 'b', testing.specificity = 1 }, { name = 'c', testing = "
            + "false }]",
            "measures.1.from=6");

        Assert.Equal([1, 2, 1], Enumerable.Range(0, 3).Select(rollout => arms[0].Draw!(rollout).Testing!.DelayHours));
        Assert.Equal(new TestingSettings { DelayHours = 2, Sensitivity = 0.9, Specificity = 1 }, arms[1].Draw!(1).Testing);
        Assert.Null(arms[2].Draw!(1).Testing);
        Assert.Equal(6, arms[0].Draw!(1).Measures[0].From);
    }

    [Theory]
    [InlineData("testing.sensitivity\n0.5\n1.5\n", "posterior.csv:3: testing.sensitivity: 1.5 is out of range")]
    [InlineData("testing.sensitivty\n0.5\n", "Did you mean 'sensitivity'?")]
    [InlineData("days\n5\n", "posterior.csv:1: days: This key must be the same")]
    [InlineData("testing.sensitivity,r0\n0.5,NA\n", "posterior.csv:2")]
    [InlineData("testing.sensitivity\n", "no draws")]
    public void A_bad_draw_is_refused_before_anything_runs(string table, string message)
    {
        folder.Write("posterior.csv", table);

        Assert.Contains(message, Assert.Throws<InputException>(() => Arms("draws = 'posterior.csv'")).Message);
    }

    private Arm[] Arms(string text, params string[] sets) =>
        [.. new BoundScenario(ScenarioDocument.Parse(Base + text, folder.Path).WithOptions(sets)).Arms.Select(arm => arm.Arm)];
}
