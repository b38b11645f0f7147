using Lazaret.Analysis;
using Lazaret.Experiments;
using Lazaret.Inference;
using Lazaret.Inference.Forecasts;
using Lazaret.Workflows;
using Lazaret.Workflows.Forecasts;

namespace Lazaret.Validation.Forecasts;

/// <summary>
/// Policy effects that are known, because both arms were simulated, beside those of a steered town with another seed:
/// along the true curves, with the true R0 and a wrong one, and along the forecasts from single epidemics' positives.
/// </summary>
internal sealed class SteeringStudy()
    : Study("steering", "forecasts", "The fall in infections in a steered town, and the true one.")
{
    private const double WrongR0 = 2.5;
    private const double NearPoints = 3;

    private static readonly double[] Levels = [0.05, 0.25, 0.5, 0.75, 0.95];
    private static readonly string[] Policies = ["Schools and leisure shut", "Tracing"];

    public override void Run(StudyContext context)
    {
        int people = context.Size(50_000, 2000);
        int rollouts = context.Size(40, 2);
        int epidemics = context.Size(5, 1);
        SteeringTrial Trial(string? country, string disease, double r0, int today) =>
            new(country, disease, r0, today, people, rollouts);
        (string Name, SteeringTrial Trial)[] trials = context.IsSmall ? [("Small", Trial(null, "sars-cov-2", 1.8, 21))] :
        [
            ("Swiss, SARS-CoV-2 1.8, day 42", Trial("CH", "sars-cov-2", 1.8, 42)),
            ("The same, day 77", Trial("CH", "sars-cov-2", 1.8, 77)),
            ("Swiss, influenza 1.4, day 35", Trial("CH", "influenza", 1.4, 35)),
            ("The papers', SARS-CoV-2 1.8, day 77", Trial(null, "sars-cov-2", 1.8, 77)),
        ];
        Effect[] effects = [.. trials.SelectMany(row =>
        {
            Interval[] truth = row.Trial.TrueFalls(context);
            Interval[] steered = row.Trial.SteeredFalls(context, row.Trial.R0);
            Interval[] misjudged = row.Trial.SteeredFalls(context, WrongR0);
            double[][] forecast =
                [.. Enumerable.Range(0, epidemics).Select(epidemic => row.Trial.ForecastFalls(context, epidemic))];
            return Policies.Select((policy, arm) => new Effect(
                arm == 0 ? row.Name : "", policy, truth[arm], steered[arm], misjudged[arm],
                [.. forecast.Select(falls => falls[arm])]));
        })];

        context.Text("size", $"{rollouts} rollouts of {people:N0} people");
        context.Text("epidemics", $"{epidemics}");
        context.Table(
            "falls",
            ["Society, disease and R0, today", "Policy", "True fall, %", "Steered", $"R0 wrongly {WrongR0}", "From forecasts"],
            effects.Select(string[] (row) =>
            [
                row.Trial, row.Policy, $"{row.Truth:0.0}", $"{row.Steered:0.0}", $"{row.Misjudged.Value:0.0}",
                $"{Interval.Spread(row.Forecast, 1):0}",
            ]));
        string Worst(Func<Effect, Interval> of) => $"{effects.Max(row => Math.Abs(of(row).Value - row.Truth.Value)):0.0}";
        double[] errors = [.. effects.SelectMany(row => row.Forecast.Select(fall => Math.Abs(fall - row.Truth.Value)))];
        context.Text("errors", $"at most {Worst(row => row.Steered)} points, or {Worst(row => row.Misjudged)} with the wrong R0");
        context.Text(
            "forecast-errors",
            $"{errors.Count(error => error <= NearPoints)} of the {errors.Length} estimates are within "
            + $"{NearPoints} points and the worst is {errors.Max():0} off");

        double[] ends = [effects.Min(row => row.Truth.Value) - 5, effects.Max(row => row.Truth.Value) + 5];
        Panel panel = new Panel("", "True fall, %", "Estimated fall, %")
            .Dashed("", ends, ends)
            .Points(
                "From one epidemic's forecast",
                effects.SelectMany(row => row.Forecast),
                effects.SelectMany(row => row.Forecast.Select(_ => row.Truth.Value)))
            .Points("Along the true curves", effects.Select(row => row.Steered), effects.Select(row => row.Truth.Value));
        context.Figure("plot", "The estimated fall in infections against the true one", panel);
        FollowRealForecasts(context, people);
    }

    private static void FollowRealForecasts(StudyContext context, int people)
    {
        int rollouts = context.Size(200, 2);
        string[] Cells(string name, string file, DateOnly asOf, ForecastSettings settings)
        {
            string path = StudyContext.Shared($"data/{file}");
            var key = new { file = StudyContext.Hash(path), asOf, settings, people, rollouts, Levels };
            double[] ratios = context.Cached("follow", key, () => Follow(context, path, asOf, settings, people, rollouts));
            return [name, .. ratios.Select(ratio => $"{ratio:0.00}")];
        }

        var ticino = new ForecastSettings { Disease = "sars-cov-2", Population = 351_491 };
        var maine = new ForecastSettings
        {
            Disease = "influenza",
            Outcome = ForecastOutcome.Admissions,
            Population = 1_405_012,
            Reading = new() { Where = ["location=ME"] },
        };
        context.Table("follow", [$"Level, of {rollouts} rollouts", .. Levels.Select(level => $"{level:0%}")],
        [
            Cells("Ticino, 20 March 2020", "cases/COVID19_Fallzahlen_Kanton_TI_total.csv", new(2020, 3, 20), ticino),
            Cells("Influenza in Maine, 11 January 2025", "forecasts/flu/observed_as_of.csv.gz", new(2025, 1, 18), maine),
        ]);
    }

    // The first arm's infections over the forecast's, at each level.
    private static double[] Follow(
        StudyContext context, string path, DateOnly asOf, ForecastSettings settings, int people, int rollouts)
    {
        const int PastDays = 56;
        var setUp = new ForecastSetUp(settings, ForecastSetUp.Preset(settings.Disease), null);
        ForecastProblem problem = ForecastPlace.Read(path, setUp, asOf, _ => { }).On(asOf)!;
        Forecast forecast = Forecaster.Run(problem);
        PreparedArm[] town = SteeringTrial.Arms(context, $"""
            country = "CH"
            population = {people}
            disease = "{settings.Disease}"
            start = {DateOnly.FromDayNumber(problem.Today - PastDays):O}
            days = {PastDays + 1 + SteeringTrial.DaysAhead}
            """);
        var steered = new SteeredArms(town, new InfectionCurves(forecast).Of, problem.Population, problem.Today, problem.Timing);
        double[] inTown = [.. context.Parallelism
            .Map(rollouts, rollout => steered.Run(0, rollout, new() { CountsOnly = true }).Metrics["infected_from_today"])
            .Order()];
        double[] filtered = [.. forecast.Paths
            .Select(one => Enumerable.Range(problem.Today + 1, SteeringTrial.DaysAhead).Sum(one.Infections))
            .Order()];
        return [.. Levels.Select(level =>
            steered.Scale * Quantiles.OfSorted(inTown, level) / Quantiles.OfSorted(filtered, level))];
    }

    private sealed record Effect(
        string Trial, string Policy, Interval Truth, Interval Steered, Interval Misjudged, double[] Forecast);
}
