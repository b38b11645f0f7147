using Lazaret.Workflows.Jobs;

namespace Lazaret.Validation.Lorch;

/// <summary>Seven scenarios beside the authors' simulator and an independent implementation, on the same region files.</summary>
internal sealed class SimulatorStudy() : Study("simulator", "lorch", "The site model against the authors' simulator.")
{
    private const string Baseline = "bern-baseline";

    private static readonly (string Name, int Rollouts)[] Scenarios =
    [
        ("locarno-open", 20), ("locarno-household", 20), ("locarno-closure", 20), ("locarno-tracing", 20), ("locarno-groups", 20),
        ("bern-spring-2020", 400), (Baseline, 20),
    ];

    private static readonly (string Metric, string Name, string Published)[] Dispersion =
    [
        ("r", "r per person", ""), ("k", "k per person", "0.93 ± 0.08"),
        ("r_per_visit", "r per visit", ""), ("k_per_visit", "k per visit", "0.26 ± 0.02"),
    ];

    public override void Run(StudyContext context)
    {
        Row[] expected = Row.AllOf(TableBuilder.Read(StudyContext.Shared("scenarios/expected.csv")));
        Row[] Expected(string scenario, string metric) =>
            [.. expected.Where(row => row.Text("scenario") == scenario && row.Text("metric") == metric)];
        ArmRollouts[] runs = [.. Scenarios.Select(scenario => new Arms(
            context,
            StudyContext.Load(StudyContext.Shared($"scenarios/{scenario.Name}.toml"), context.Size<string[]>([], Arms.SmallTown)),
            context.Size(scenario.Rollouts, 2)).Run(scenario.Name))];

        context.Table(
            "infected",
            ["Scenario", "Rollouts", "Lazaret", "Independent implementation", "Authors' simulator (rollouts)"],
            runs.Select(run =>
            {
                Row other = Expected(run.Name, "infected").Single();
                return new[]
                {
                    $"`{run.Name}`", $"{run.Rollouts.Length}", $"{run.Mean("infected"):N0}", $"{other["trial_mean"]:N0}",
                    $"{other["authors_mean"]:N0} ({other["authors_rollouts"]})",
                };
            }));

        Interval Fitted(string metric) => Interval.Mean(runs[^1].Metric(metric).Where(double.IsFinite));
        string Other(string metric, string column) => Expected(Baseline, metric) is [var row] ? $"{row[column]:G3}" : "–";
        context.Table(
            "dispersion",
            [$"Secondary cases in `{Baseline}`", "Lazaret", "Independent implementation", "Authors' simulator", "The 2021 paper"],
            Dispersion.Select(row => new[]
            {
                row.Name, $"{Fitted(row.Metric):0.000}", Other(row.Metric, "trial_mean"), Other(row.Metric, "authors_mean"),
                row.Published,
            }));

        double furthest =
            runs.Max(run => Math.Abs((run.Mean("infected").Value / Expected(run.Name, "infected")[0]["authors_mean"]) - 1));
        context.Claim(
            "Infections in seven scenarios of Locarno and Bern (Lorch 2021)",
            "The authors' simulator",
            $"Within {furthest:0.0%}",
            Verdicts.Of(furthest <= 0.05),
            "Every mean is within 5% of theirs");
        context.Claim(
            "Secondary cases are overdispersed (Lorch 2021)",
            "k = 0.93 ± 0.08, and 0.26 ± 0.02 per visit",
            $"{Fitted("k").Value:0.00} and {Fitted("k_per_visit").Value:0.00}",
            Verdicts.Of(Math.Abs(Fitted("k").Value - 0.93) <= 0.08, Math.Abs(Fitted("k_per_visit").Value - 0.26) <= 0.02),
            "Each mean lies within the published spread");
    }
}
