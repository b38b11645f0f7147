using System.Globalization;
using Lazaret.Experiments;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Scenarios;

namespace Lazaret.Formats.Tests.Agreement;

/// <summary>
/// The shared scenarios, run as they are, against an independent implementation that matches the authors' simulator.
/// </summary>
public sealed class PublishedResultsTests
{
    [Theory]
    [InlineData("locarno-open")]
    [InlineData("locarno-household")]
    [InlineData("locarno-closure")]
    [InlineData("locarno-tracing")]
    [InlineData("locarno-groups")]
    [InlineData("bern-spring-2020")]
    [InlineData("bern-baseline")]
    public void Means_agree_with_the_expected_values(string name)
    {
        Scenario scenario = ScenarioDocument.Load(Needs.Shared($"scenarios/{name}.toml")).Bind();
        IReadOnlyDictionary<string, double>[] rollouts =
            [.. new Experiment(new Arm(name, scenario)).Run().Select(result => result.Metrics)];
        string[][] expected = [.. File.ReadLines(Needs.Shared("scenarios/expected.csv")).Select(line => line.Split(','))
            .Where(row => row[0] == name && !row[1].EndsWith("_per_visit", StringComparison.Ordinal))];

        Assert.True(expected.Length >= 9);
        Assert.All(expected, row =>
        {
            double Cell(int column) => double.Parse(row[column], CultureInfo.InvariantCulture);
            (double mean, double error) = (Cell(4), Cell(5) / Math.Sqrt(rollouts.Length));
            double[] values = [.. rollouts.Select(metrics => metrics[row[1]]).Where(double.IsFinite)];
            TestContext.Current.TestOutputHelper?.WriteLine($"{name} {row[1]} {values.Average():G5} expected {mean}");
            Assert.Equal(mean, values.Average(), (4 * error) + (0.03 * mean));
        });

        // The independent figures per visit disagree with Lazaret's and with the paper's (see docs/validation/lorch.md).
        // The paper gives k = 0.26, with a standard deviation of 0.02 between rollouts.
        if (name == "bern-baseline")
        {
            Assert.Equal(0.26, rollouts.Average(metrics => metrics["k_per_visit"]), (4 * 0.02 / Math.Sqrt(20)) + (0.03 * 0.26));
        }
    }

    [Fact]
    public void A_late_lockdown_equals_the_baseline_until_it_begins()
    {
        var cache = new SetUpCache();
        Dictionary<string, Simulation> arms = ScenarioArms.Of(ScenarioDocument.Load(Needs.Shared("scenarios/bern-policies.toml")))
            .ToDictionary(arm => arm.Name, arm => new Simulation(arm.Document.Bind(), cache));
        IReadOnlyList<DailyCounts> Days(string arm, int rollout) =>
            arms[arm].Run(rollout, new() { CountsOnly = true, StopAfter = (day, _) => day == 43 }).Daily;

        Assert.All(Enumerable.Range(0, 10), rollout =>
        {
            (IReadOnlyList<DailyCounts> baseline, IReadOnlyList<DailyCounts> late) =
                (Days("baseline", rollout), Days("late lockdown", rollout));
            Assert.Equal(baseline.Take(40), late.Take(40));
            Assert.True(late[^1].CumulativeInfected < baseline[^1].CumulativeInfected);
        });
    }

    [Theory]
    [InlineData("bern", 133_790)]
    [InlineData("heinsberg", 41_674)]
    [InlineData("jura", 73_416)]
    [InlineData("kaiserslautern", 104_044)]
    [InlineData("locarno", 15_820)]
    [InlineData("rheingau-taunus", 187_163)]
    [InlineData("tuebingen", 90_539)]
    public void Every_region_loads_and_runs(string region, int people)
    {
        var scenario = new Scenario
        {
            Region = RegionFolder.Read(Needs.Shared($"data/regions/{region}")),
            Days = 20,
            Seeds = new() { Exposed = 30 },
        };

        DailyCounts last = new Simulation(scenario).Run(0).Daily[^1];

        Assert.Equal(people, last.Susceptible + last.CumulativeInfected);
        Assert.True(last.CumulativeInfected > 40);
    }
}
