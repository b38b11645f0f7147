using Lazaret.Formats.Scenarios;
using Lazaret.Regions;

namespace Lazaret.Formats.Tests.Scenarios;

public sealed class ScenarioLayerTests : IDisposable
{
    private const string Rate = "transmission.site_rate_per_hour";

    private readonly TempFolder folder = new();
    private readonly List<Notice> warnings = [];

    /// <summary>From the bottom up.</summary>
    public enum Layer
    {
        Base,
        Draws,
        Set,
        Arm,
        Sweep,
    }

    public static TheoryData<Layer, Layer> LowerAndUpper => [.. Enum.GetValues<Layer>()
        .SelectMany(lower => Enum.GetValues<Layer>().Where(upper => upper > lower).Select(upper => (lower, upper)))];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(LowerAndUpper))]
    public void Any_two_layers_combine_by_one_rule(Layer lower, Layer upper)
    {
        ByGroup? Combined(string lowerKey, string lowerValue, string upperKey, string upperValue) =>
            Stacked((lower, lowerKey, lowerValue), (upper, upperKey, upperValue)).Transmission.SiteRatePerHour;
        var mixed = new ByGroup(("other", 0.1), ("work", 0.2));

        Assert.Equal(0.2, Combined(Rate, "0.1", Rate, "0.2"));
        Assert.Equal(0.2, Combined($"{Rate}.work", "0.1", Rate, "0.2"));
        Assert.Equal(mixed, Combined(Rate, "0.1", $"{Rate}.work", "0.2"));
        Assert.Equal(mixed, Combined(Rate, "0.1", Rate, "{ work = 0.2 }"));
        Assert.Equal(mixed, Combined(Rate, "0.1", "transmission", "{ site_rate_per_hour.work = 0.2 }"));
        Assert.Equal(mixed, Combined($"{Rate}.other", "0.1", Rate, "{ work = 0.2 }"));
        Assert.Null(Stacked((lower, "testing.delay_hours", "1"), (upper, "testing", "false")).Testing);
    }

    [Theory]
    [InlineData(Layer.Draws)]
    [InlineData(Layer.Set)]
    [InlineData(Layer.Arm)]
    [InlineData(Layer.Sweep)]
    public void One_group_leaves_the_others_their_default(Layer layer)
    {
        Scenario scenario = Stacked(
            (Layer.Base, "testing", "true"), (Layer.Base, "tracing", "true"), (layer, "tracing.adoption.0-9", "0"));

        Assert.Equal(new ByGroup(("other", 1), ("0-9", 0)), scenario.Tracing!.Adoption);
    }

    [Theory]
    [InlineData(Layer.Draws)]
    [InlineData(Layer.Arm)]
    [InlineData(Layer.Sweep)]
    public void Within_a_layer_the_order_of_keys_changes_nothing(Layer layer) => Assert.Equal(
        new ByGroup(("other", 0.1), ("work", 0.2)),
        Stacked((layer, $"{Rate}.work", "0.2"), (layer, Rate, "0.1")).Transmission.SiteRatePerHour);

    [Theory]
    [InlineData("0.1", "{ 60 = 0.5 }", 0.1, 0.5)]
    [InlineData("{ 0 = 0.1, 60 = 0.3 }", "{ old = 0.5 }", 0.1, 0.5)]
    [InlineData("{ young = 0.1, old = 0.3 }", "{ 0 = 0.2 }", 0.2, 0.2)]
    [InlineData("{ 0 = 0.1, 60 = 0.3 }", "{ other = 0.2, old = 0.5 }", 0.2, 0.5)]
    public void Numbers_bands_and_names_combine_by_age(string under, string over, double young, double old)
    {
        AgeGroup[] groups = [new() { Name = "young" }, new() { Name = "old", FromAge = 60 }];

        Scenario scenario = Stacked((Layer.Base, "immunity.prior", under), (Layer.Arm, "immunity.prior", over));

        Assert.Equal([young, old], scenario.Immunity!.Prior.ForAges(groups, "prior").Select(share => Math.Round(share, 9)));
    }

    [Fact]
    public void True_starts_a_table_afresh()
    {
        Assert.Equal(new() { Exposed = 1, Infectious = 5 }, Bind("", "seeds={ infectious = 5 }").Arms[0].Arm.Scenario.Seeds);
        Assert.Equal(new() { Infectious = 5 }, Bind("", "seeds=true", "seeds.infectious=5").Arms[0].Arm.Scenario.Seeds);
    }

    [Fact]
    public void A_term_of_the_individual_model_keeps_the_base_under_it()
    {
        const string Key = "risk.ilm.transmissibility";
        ScenarioDocument document = ScenarioDocument.Parse($"{Key} = 0.5").WithOptions([$"{Key}.symptomatic=2"]);

        Assert.Equal(new ByGroup(("base", 0.5), ("symptomatic", 2)), document.Bind().Risk!.Ilm.Transmissibility);
    }

    [Theory]
    [InlineData("'testing.delay_hours' = [1, 2]")]
    [InlineData("testing = [true, false]")]
    [InlineData("'measures[1].by' = [0.1, 0.2]")]
    public void A_sweep_leaves_off_what_an_arm_switched_off(string sweep)
    {
        BoundScenario run = Bind($$"""
            testing = true
            measures = [{ kind = "shield" }]
            arms = [{ name = "on" }, { name = "off", testing = false, measures = false }]
            sweep = { {{sweep}} }
            """);

        Assert.NotNull(run.Arms[0].Arm.Scenario.Testing);
        Assert.All(run.Arms.Skip(2), arm => Assert.True(arm.Arm.Scenario is { Testing: null, Measures: [] }));
        Assert.Contains("in the arm \"off\"", Assert.Single(warnings).Text);
    }

    [Fact]
    public void A_sweep_leaves_off_what_it_switches_off_itself()
    {
        BoundScenario run = Bind("sweep = { 'testing.delay_hours' = [1], testing = [false, true] }");

        Assert.Equal([null, 1], run.Arms.Select(arm => arm.Arm.Scenario.Testing?.DelayHours));
    }

    [Fact]
    public void Draws_reach_a_measure_that_an_arm_adds()
    {
        folder.Write("draws.csv", "measures[1].compliance\n0.5\n");

        BoundScenario run = Bind("""
            draws = "draws.csv"
            arms = [
              { name = "drawn", measures = [{ kind = "shield" }] },
              { name = "given", measures = [{ kind = "shield", compliance = 0.9 }] },
              { name = "own draws", measures = [{ kind = "shield", compliance = 0.9 }], draws = "draws.csv" },
            ]
            """);

        Assert.Equal([0.5, 0.9, 0.5], run.Arms.Select(arm => arm.Arm.Scenario.Measures[0].Compliance));
        Assert.Equal([1, 0, 1], run.Arms.Select(arm => arm.DrawnKeys.Count));
    }

    [Theory]
    [InlineData(Layer.Draws, "The draws of")]
    [InlineData(Layer.Set, "arms.1.")]
    public void A_value_that_every_arm_overrides_gives_a_warning(Layer layer, string text)
    {
        Stacked((layer, Rate, "0.1"), (Layer.Arm, $"{Rate}.work", "0.2"));
        Assert.Empty(warnings);

        Stacked((layer, $"{Rate}.work", "0.1"), (Layer.Arm, Rate, "0.2"));
        Assert.Contains(text, Assert.Single(warnings).Text);
    }

    private BoundScenario Bind(string text, params string[] sets) =>
        new(ScenarioDocument.Parse($"seeds.exposed = 1\n{text}", folder.Path, warnings.Add).WithOptions(sets));

    private Scenario Stacked(params (Layer Layer, string Key, string Value)[] values)
    {
        string[] In(Layer layer, Func<string, string, string> write) =>
            [.. values.Where(value => value.Layer == layer).Select(value => write(value.Key, value.Value))];
        string[] columns = In(Layer.Draws, (key, _) => key);
        folder.Write("draws.csv", $"{string.Join(',', columns)}\n{string.Join(',', In(Layer.Draws, (_, value) => value))}\n");
        string[] lines =
        [
            columns.Length > 0 ? "draws = 'draws.csv'" : "",
            .. In(Layer.Base, (key, value) => $"{key} = {value}"),
            "[sweep]",
            .. In(Layer.Sweep, (key, value) => $"'{key}' = [{value}]"),
            "[[arms]]\nname = 'only'",
            .. In(Layer.Arm, (key, value) => $"'{key}' = {value}"),
        ];
        return Bind(string.Join('\n', lines), In(Layer.Set, (key, value) => $"{key}={value}")).Arms[0].Arm.Scenario;
    }
}
