using System.Text.RegularExpressions;
using Lazaret.Experiments;
using Lazaret.Formats;
using Lazaret.Policies;

namespace Lazaret.Workflows.Tests;

/// <summary>The examples of docs/library.md, compiled and run.</summary>
public sealed partial class LibraryPageTests
{
    [Fact]
    public void The_page_shows_the_code_of_these_tests()
    {
        static string Squeezed(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));
        string tests =
            Squeezed(File.ReadAllText(Path.Combine(Needs.Checkout, "tests/Lazaret.Workflows.Tests/LibraryPageTests.cs")));

        MatchCollection blocks = CodeBlock().Matches(File.ReadAllText(Path.Combine(Needs.Checkout, "docs", "library.md")));

        Assert.Equal(4, blocks.Count);
        Assert.All(blocks, block => Assert.Contains(Squeezed(block.Groups[1].Value), tests));
    }

    [Fact]
    public void Two_policies_are_compared()
    {
        var open = new Scenario { Population = 5_000, Days = 60, Rollouts = 10, Seeds = new() { Exposed = 20 } };
        var closed = open with { Measures = [new CloseSites { SiteTypes = ["education"], From = 10 }] };

        ExperimentSummary summary = new Experiment(new Arm("open", open), new Arm("schools closed", closed)).Summarize();

        MetricSummary infected = summary["schools closed", "infected"];
        Console.WriteLine($"{infected.Mean:N0} infected; difference {infected.Difference}");

        Assert.True(infected.Difference?.High < 0);
    }

    [Fact]
    public void An_example_is_read_and_run()
    {
        Scenario demo = ModelFiles.ReadExperiment("demo").Arms[0].Scenario;

        foreach (RolloutResult rollout in new Experiment(demo with { Population = 5_000, Rollouts = 2 }).Run())
        {
            Console.WriteLine($"{rollout.Daily.Max(day => day.Hospitalized)} in hospital at the peak");
        }

        Assert.NotNull(demo.Testing);
        Assert.Equal(3, ModelFiles.ReadExperiment("demo").Arms.Count);
    }

    [Fact]
    public void A_scenario_is_calibrated_to_records()
    {
        using var scratch = new TempFolder();
        string folder = scratch["fit"];
        string town = """
            population = 600
            start = 2020-03-01
            days = 15
            seeds.exposed = 8
            testing.delay_hours = 24

            [calibration]
            evaluations = 10
            posterior_rollouts = 1000
            parameters = { "transmission.site_rate_per_hour" = [0, 0.04] }
            """;
        int[] positives = [0, 0, 0, 0, 1, 1, 0, 2, 1, 1, 2, 0, 1, 2, 1];
        var cases = positives.Select((count, day) => new { Date = new DateOnly(2020, 3, 1 + day), NewCases = count });

        JobResult fit = CalibrateJob.Run(new CalibrateRequest
        {
            Scenario = Input.FromText("town.toml", town),
            Cases = Input.FromRecords("cases", cases),
            Out = folder,
        });

        Table estimates = fit["estimates"];
        Console.WriteLine($"{estimates.Texts("parameter")[0]}: {estimates.Numbers("median")[0]}. See {fit.Report}");

        Assert.Equal(positives.Sum(), fit["fit"].Numbers("observed")[^1]);
        Assert.Equal(ColumnType.Flag, fit["fit"].TypeOf("held_out"));
        Assert.InRange(positives.Sum(), fit["fit"].Numbers("predictive_low")[^1], fit["fit"].Numbers("predictive_high")[^1]);
    }

    [Fact]
    public void A_region_folder_is_read_and_a_missing_file_named()
    {
        Assert.Contains("nowhere.toml", Assert.Throws<InputException>(() => ModelFiles.ReadExperiment("nowhere.toml")).Message);
        Assert.Equal(15_820, ModelFiles.ReadRegion(Needs.Shared("data/regions/locarno")).Population);
    }

    [Fact]
    public void A_curfew_from_midnight_leaves_only_households()
    {
        var scenario = new Scenario { Population = 2000, Days = 30, Rollouts = 1, Seeds = new() { Exposed = 20 } };

        IReadOnlyDictionary<string, double> metrics =
            new Experiment(scenario with { Measures = [new Curfew(0)] }).Run().Single().Metrics;

        Assert.Equal(20 + metrics["infected_household"], metrics["infected"]);
    }

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    public sealed record Curfew(int Hour) : VisitMeasure
    {
        protected override double SkipProbability(in PlannedVisit visit) => visit.Arrival.Hour >= Hour ? 1 : 0;
    }
}
