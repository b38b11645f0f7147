using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;

namespace Lazaret.Validation.Lorch;

/// <summary>
/// Runs variations of one scenario. It keeps each rollout's own reproduction numbers and days of lockdown, which a result
/// folder has only as means, so that their intervals come from the spread between rollouts.
/// </summary>
internal sealed class Arms(StudyContext context, ScenarioDocument scenario, int rollouts)
{
    private readonly SetUpCache setUp = new();

    /// <summary>What replaces a real town at the small size.</summary>
    public static string[] SmallTown { get; } = ["region='synthetic'", "population=600"];

    /// <summary>Whether every rollout has the <see cref="SymptomaticCutOff"/>.</summary>
    public bool WithCutOff { get; init; }

    /// <summary>The scenario with overrides as <c>--set</c> takes them. Its rollouts pair with those of the other arms.</summary>
    public ArmRollouts Run(string name, params IEnumerable<string> set) => new(name, Run(Rollout.Of, set));

    /// <summary>The same, keeping something else of each rollout.</summary>
    public T[] Run<T>(Func<RolloutResult, T> keep, params IEnumerable<string> set)
    {
        ScenarioDocument arm = scenario.WithOptions(set);
        var simulation = new Lazy<Simulation>(() => new Simulation(arm.BindChecked(), setUp));
        var options = new RolloutOptions { Extend = WithCutOff ? run => run.Add(new SymptomaticCutOff(run)) : null };
        return context.Cached(
            WithCutOff ? "cut-off" : "rollout",
            StudyContext.Fingerprint(arm),
            rollouts,
            number => keep(simulation.Value.Run(number, options)));
    }
}

/// <summary>What the studies need of one rollout. The arrays are by day.</summary>
/// <param name="Metrics">As in <c>rollouts.csv</c>.</param>
/// <param name="Infected">People exposed or infectious.</param>
/// <param name="EverInfected">Infections so far.</param>
/// <param name="Cases">People who became infectious on the day.</param>
/// <param name="Secondary">Those whom they infected.</param>
/// <param name="TriggeredDays">The days on which a measure that follows incidence was in force.</param>
internal sealed record Rollout(
    Dictionary<string, double> Metrics,
    int[] Infected,
    int[] EverInfected,
    double[] Cases,
    double[] Secondary,
    int[] TriggeredDays)
{
    public static Rollout Of(RolloutResult result) => new(
        new Dictionary<string, double>(result.Metrics),
        [.. result.Daily.Select(day => day.Exposed + day.Infectious)],
        [.. result.Daily.Select(day => day.CumulativeInfected)],
        Column(result, "reproduction", "cases"),
        Column(result, "reproduction", "secondary_cases"),
        [.. Column(result, Analysis.TriggeredDays.Table, "day").Select(day => (int)day).Distinct()]);

    /// <summary>The numbers of a column, or none if the rollout lacks the table.</summary>
    public static double[] Column(RolloutResult result, string table, string column) =>
        result.Tables.FirstOrDefault(found => found.Name == table)?.Columns.Single(found => found.Name == column).Numbers ?? [];
}

/// <summary>One arm's rollouts, in order.</summary>
internal sealed record ArmRollouts(string Name, Rollout[] Rollouts)
{
    private const int WeekDays = 7;

    // Later cases are still infectious when the run ends, so their secondary cases are cut off.
    private const int UnfinishedDays = 21;

    public int Days => Rollouts[0].Infected.Length;

    /// <summary>The mean number exposed or infectious, by day.</summary>
    public Interval[] Curve => [.. Enumerable.Range(0, Days).Select(day => Interval.Mean(InfectedOn(day)))];

    public double[] Metric(string metric) => [.. Rollouts.Select(rollout => rollout.Metrics[metric])];

    public Interval Mean(string metric) => Interval.Mean(Metric(metric));

    /// <summary>A metric's mean over that of another arm.</summary>
    public Interval Over(ArmRollouts other, string metric) => Interval.Ratio(Metric(metric), other.Metric(metric));

    public double[] InfectedOn(int day) => [.. Rollouts.Select(rollout => (double)rollout.Infected[day])];

    public double[] EverInfectedBy(int day) => [.. Rollouts.Select(rollout => (double)rollout.EverInfected[day])];

    /// <summary>R as the 2021 paper has it: the mean secondary cases of those who became infectious on these days.</summary>
    public Interval Reproduction(int firstDay, int lastDay) => Interval.Ratio(
        [.. Rollouts.Select(rollout => rollout.Secondary[firstDay..(lastDay + 1)].Sum())],
        [.. Rollouts.Select(rollout => rollout.Cases[firstDay..(lastDay + 1)].Sum())]);

    /// <summary>R from day 25 until a tenth of the people have been infected, which is the authors' phase of growth.</summary>
    public Interval ReproductionInGrowth(int people)
    {
        const int FirstDay = 25;
        int lastDay = Enumerable.Range(0, Days - UnfinishedDays).Last(day => EverInfectedBy(day).Average() < 0.1 * people);
        return Reproduction(FirstDay, Math.Max(lastDay, FirstDay + WeekDays - 1));
    }

    /// <summary>Adds R of each week, at its middle, from the second week on.</summary>
    public Panel WithReproduction(Panel panel)
    {
        int[] firstDays = [.. Enumerable.Range(1, ((Days - UnfinishedDays) / WeekDays) - 1).Select(week => week * WeekDays)];
        return panel.Line(
            Name,
            firstDays.Select(day => Reproduction(day, day + WeekDays - 1)),
            firstDays.Select(day => day + (WeekDays / 2.0)));
    }

    public Panel WithCurve(Panel panel) => panel.Line(Name, Curve);
}

internal static class ArmPanels
{
    /// <summary>The mean number infected in each arm, on a logarithmic scale that begins at one person.</summary>
    public static Panel Curves(this ArmRollouts[] arms, string title, DateOnly? start = null)
    {
        double most = arms.Max(arm => arm.Curve.Max(day => day.Value));
        var panel = new Panel(title, start is null ? "Day" : "", "People infected")
        {
            LogY = true,
            YRange = (1, Math.Max(10, 1.5 * most)),
            Start = start,
        };
        return arms.Aggregate(panel, (drawn, arm) => arm.WithCurve(drawn));
    }

    public static Panel Reproductions(this ArmRollouts[] arms, string title) => arms.Aggregate(
        new Panel(title, "Day of becoming infectious", "R") { YRange = (0, 4) }.Level(1),
        (panel, arm) => arm.WithReproduction(panel));
}
