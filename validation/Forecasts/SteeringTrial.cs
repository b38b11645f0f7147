using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;
using Lazaret.Inference;
using Lazaret.Inference.Forecasts;
using Lazaret.Workflows;

namespace Lazaret.Validation.Forecasts;

/// <summary>An epidemic in which two policies could begin after today. Falls are in percent, for each policy.</summary>
internal sealed record SteeringTrial(string? Country, string Disease, double R0, int Today, int People, int Rollouts)
{
    public const int DaysAhead = 28;

    private const int Seeds = 40;
    private const int HalfWeek = 3;

    private static readonly DateOnly Start = new(2020, 3, 1);
    private static readonly RolloutOptions CountsOnly = new() { CountsOnly = true };
    private static readonly int[] PolicyArms = [1, 2];

    private string RealTown => Text(R0, isReal: true);

    public static PreparedArm[] Arms(StudyContext context, string scenario)
    {
        var cache = new SetUpCache(context.Threads);
        return [.. new BoundScenario(ScenarioDocument.Parse(scenario)).Arms.Select(arm => new PreparedArm(arm.Arm, cache))];
    }

    public Interval[] TrueFalls(StudyContext context) => context.Cached("true", RealTown, () =>
    {
        PreparedArm[] real = Arms(context, RealTown);
        return Falls(context, (arm, rollout) => real[arm].Run(CountsOnly, rollout));
    });

    /// <summary>In another town with this R0, steered along the true curves.</summary>
    public Interval[] SteeredFalls(StudyContext context, double r0) => context.Cached("steered", new { RealTown, r0 }, () =>
    {
        Counts[] real = Unchecked(context);

        // Like a forecast's, the curves have no weekday pattern. The seeds of day 0 become infections of the day before.
        double Infections(int rollout, int day) => real[rollout].Infections[day] - (day == 0 ? Seeds : 0);
        double Smooth(int rollout, int day) => day < HalfWeek ? Infections(rollout, day)
            : Enumerable.Range(day - HalfWeek, 7).Average(near => Infections(rollout, near));
        double[] Curve(int rollout, int first, int days) => [.. Enumerable.Range(first - Start.DayNumber, days)
            .Select(day => day == -1 ? Seeds : day < 0 ? 0 : Smooth(rollout, day))];

        PreparedArm[] town = Arms(context, Text(r0, isReal: false));
        var timing = new DiseaseTiming(town[0].Simulation.Scenario.Disease!);
        var steered = new SteeredArms(town, Curve, People, Start.DayNumber + Today, timing);
        return Falls(context, (arm, rollout) => steered.Run(arm, rollout, CountsOnly));
    });

    /// <summary>What <c>lazaret forecast</c> gives from the positives of one real rollout.</summary>
    public double[] ForecastFalls(StudyContext context, int epidemic)
    {
        Results forecast = context.Job("forecast", new { RealTown, epidemic }, (folder, _) =>
        {
            var rows = Unchecked(context)[epidemic].Positives.Take(Today + 1)
                .Select((count, day) => new { Date = Start.AddDays(day), Cumulative = count });
            ForecastJob.Run(new(Input.FromRecords("town", rows), new() { Population = People })
            {
                Scenario = Input.FromText("town.toml", Text(R0, isReal: false)),
                Threads = context.Threads,
                Out = folder,
                Overwrite = true,
                NoReport = true,
            });
        });
        return [.. PolicyArms.Select(arm => 100 * forecast.Rows("effects", forecast.Arms[arm]).First()["reduction"])];
    }

    // The real town's first arm, run on for as long as the smoothing needs.
    private Counts[] Unchecked(StudyContext context) => context.Cached("counts", RealTown, () =>
    {
        PreparedArm longer = Arms(context, (this with { Today = Today + HalfWeek }).RealTown)[0];
        return context.Parallelism.Map(Rollouts, rollout =>
        {
            IReadOnlyList<DailyCounts> daily = longer.Run(CountsOnly, rollout).Daily;
            return new Counts(
                [.. daily.Select(double (_, day) => SteeredArms.InfectionsOn(daily, day))],
                [.. daily.Select(double (day) => day.CumulativePositive)]);
        });
    });

    private Interval[] Falls(StudyContext context, Func<int, int, RolloutResult> run)
    {
        double[] Ahead(int arm) => context.Parallelism.Map(Rollouts, rollout =>
        {
            IReadOnlyList<DailyCounts> daily = run(arm, rollout).Daily;
            return (double)daily[^1].CumulativeInfected - daily[Today].CumulativeInfected;
        });

        double[] baseline = Ahead(0);
        return [.. PolicyArms.Select(arm => (1 - Interval.Ratio(Ahead(arm), baseline)) * 100)];
    }

    private string Text(double r0, bool isReal) => $$"""
        {{(Country is null ? "" : $"country = '{Country}'")}}
        population = {{People}}
        disease = "{{Disease}}"
        r0 = {{r0}}
        start = {{Start:O}}
        days = {{Today + 1 + DaysAhead}}
        rollouts = {{Rollouts}}
        seed = {{(isReal ? 1 : 2)}}
        seeds.exposed = {{(isReal ? Seeds : 0)}}
        testing = { symptomatic_share = 0.3 }

        [[arms]]
        name = "as now"

        [[arms]]
        name = "closures"
        measures = [{ kind = "close-sites", site_types = ["education", "social"], from = {{Today + 1}} }]

        [[arms]]
        name = "tracing"
        tracing = { from = {{Today + 1}} }
        """;

    /// <summary>One rollout's new infections and cumulative positives, by day.</summary>
    private sealed record Counts(double[] Infections, double[] Positives);
}
