using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;

namespace Lazaret.Validation.Lorch;

/// <summary>Why a best fit and a posterior can part: the size and the shape of rollouts at each.</summary>
internal sealed class BernShapeStudy() : Study("bern-shape", "lorch", "Bern's rollouts at its best fits and posterior medians.")
{
    private const int Stretches = 10;
    private const int ShiftDays = 2;
    private const double Near = 2;

    private static readonly DateOnly Middle = new(2020, 4, 7);

    public override void Run(StudyContext context)
    {
        int rollouts = context.Size(1000, 4);
        StudyContext fits = context.Of<TownFitsStudy>();
        (string Name, TownFit Fit)[] lockdowns = [("Fixed", TownFitsStudy.Bern(fits)), ("Free", TownFitsStudy.BernFree(fits))];
        Row[] days = lockdowns[0].Fit.Days;
        double[] reported = [.. days.Select(day => day["observed"])];
        int middle = Array.FindLastIndex(days, day => day.Date("date") <= Middle);
        double Late(double[] totals) => totals[^1] - totals[middle];

        List<string[]> rows = [["Reported", $"{reported[^1]:0}", $"{Late(reported) / reported[^1]:0%}", "", ""]];
        foreach ((string name, TownFit fit) in lockdowns)
        {
            foreach (bool atMedian in new[] { false, true })
            {
                double Value(string key) => atMedian && !context.IsSmall ? fit.Posterior(key).Value : fit.Best(key);
                ScenarioDocument scenario = fit.Scenario.WithOptions(fit.Parameters.Select(key => $"{key}={Value(key)}"));
                double[][] runs = context.Cached(
                    "positives",
                    new { scenario = StudyContext.Fingerprint(scenario), rollouts },
                    () => Positives(scenario, days, rollouts));
                double[] totals = [.. runs.Select(run => run[^1])];
                rows.Add(
                [
                    $"{name}, {(atMedian ? "posterior's median" : "best fit")}",
                    $"{Interval.Mean(totals):0}",
                    $"{Interval.Ratio([.. runs.Select(Late)], totals):0%}",
                    $"{Interval.Share(totals.Count(total => total <= reported[^1]), rollouts):0%}",
                    $"{Interval.Share(runs.Count(run => Distance(run, reported) < Near), rollouts):0.0%}",
                ]);
            }
        }

        context.Text("rollouts", $"{rollouts:N0}");
        context.Table(
            "table",
            ["Lockdown and rates", "Positives", "Their share after 7 April", "No larger than reported", "Near the data"],
            rows);
    }

    // Each rollout's totals for the days with a report.
    private static double[][] Positives(ScenarioDocument scenario, Row[] days, int rollouts)
    {
        var simulation = new Simulation(scenario.BindChecked());
        int[] numbers = [.. days.Select(day => day.Date("date").DayNumber - days[0].Date("date").DayNumber + ShiftDays)];
        return [.. Enumerable.Range(0, rollouts)
            .Select(rollout => simulation.Run(rollout, new() { CountsOnly = true }).Daily)
            .Select(daily => Array.ConvertAll(numbers, day => (double)daily[day].CumulativePositive))];
    }

    // Between the square roots of new cases in equal stretches, which is what the posterior compares.
    private static double Distance(double[] totals, double[] reported)
    {
        int End(int stretch) => stretch * (totals.Length - 1) / Stretches;
        double Root(double[] values, int stretch) => Math.Sqrt(Math.Max(0, values[End(stretch + 1)] - values[End(stretch)]));
        double Gap(int stretch) => Root(totals, stretch) - Root(reported, stretch);
        return Math.Sqrt(Enumerable.Range(0, Stretches).Select(Gap).Sum(gap => gap * gap));
    }
}
