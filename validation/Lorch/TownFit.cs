using Lazaret.Formats.Scenarios;

namespace Lazaret.Validation.Lorch;

/// <summary>A finished calibration of one of the papers' towns.</summary>
internal sealed class TownFit(Results results)
{
    public const string SiteRate = "transmission.site_rate_per_hour";
    public const string HouseholdRate = "transmission.household_rate_per_hour";
    public const string Strength = "measures[1].by";

    public Results Results => results;

    /// <summary>The root mean square error in cases, on fresh rollouts.</summary>
    public double Error => (double)results.Record["rmse"]!;

    public double MeanAbsoluteError => Days.Average(day => Math.Abs(day["mean"] - day["observed"]));

    public int People => (int)results.Record["people"]!;

    /// <summary>The rows of <c>fit.csv</c>.</summary>
    public Row[] Days => results["fit"];

    public string[] Parameters => [.. results["estimates"].Select(row => row.Text("parameter"))];

    /// <summary>Whether each parameter's best fit lies in the posterior's 90% interval.</summary>
    public bool AgreesWithPosterior => Parameters.All(parameter => Posterior(parameter).Holds(Best(parameter)));

    /// <summary>The scenario at the best fit.</summary>
    public ScenarioDocument Scenario => StudyContext.Load(results.PathOf("fitted.toml"));

    public static TownFit Of(StudyContext context, string scenario, params IEnumerable<string> set)
    {
        string[] small =
        [
            .. Arms.SmallTown, "calibration.reporting_population=20000", "calibration.evaluations=4", "calibration.rollouts=2",
            "calibration.posterior_rollouts=0", "calibration.fit_rollouts=20",
        ];
        return new TownFit(context.Calibrate(scenario, context.IsSmall ? [.. set, .. small] : set));
    }

    public static string PathOf(string name) => $"validation/calibration/{name}.toml";

    public double Best(string parameter) => Estimate(parameter)["estimate"];

    /// <summary>The posterior's median and 90% interval.</summary>
    public Interval Posterior(string parameter)
    {
        Row row = Estimate(parameter);
        return new Interval(row["median"], row["q05"], row["q95"]);
    }

    /// <summary>The best fit with the posterior's interval, marked if it is within 1% of the range from a bound.</summary>
    public string Cell(string parameter)
    {
        if (!Parameters.Contains(parameter))
        {
            return "–";
        }

        bool isAtBound = results.Record["warnings"]!.AsArray().Select(warning => $"{warning}")
            .Any(warning => warning.Contains($"{parameter} at or next to", StringComparison.Ordinal));
        return $"{Posterior(parameter) with { Value = Best(parameter) }:G3}{(isAtBound ? " †" : "")}";
    }

    /// <summary>The reported totals, and the mean and 90% of rollouts at the best fit.</summary>
    public Panel Plot(string title) => WithCurve(Reported(title), "At the best fit");

    public Panel Reported(string title) => new Panel(title, "", "Positives") { Start = Days[0].Date("date") }
        .Points("Reported", Days.Select(day => day["observed"]), DayNumbers());

    public Panel WithCurve(Panel panel, string name) =>
        panel.Line(name, Days.Select(day => new Interval(day["mean"], day["low"], day["high"])), DayNumbers());

    private IEnumerable<double> DayNumbers() =>
        Days.Select(day => (double)(day.Date("date").DayNumber - Days[0].Date("date").DayNumber));

    private Row Estimate(string parameter) => results["estimates"].Single(row => row.Text("parameter") == parameter);
}
