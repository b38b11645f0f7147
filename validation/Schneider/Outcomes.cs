namespace Lazaret.Validation.Schneider;

/// <summary>The paper's measures of a run, one value for each rollout unless said.</summary>
internal static class Outcomes
{
    public const double Per = 100_000;

    public static int[] ScoredDays { get; } = [35, 56];

    public static double[] Deaths(this Results run) => run.PerHead("dead");

    public static double[] PerHead(this Results run, string metric) =>
        [.. run.Metric(metric).Select(count => count * Per / run.Population)];

    /// <summary>The mean percentage of the population in isolation, from the first day of control.</summary>
    public static double[] Isolated(this Results run, string? arm = null, int firstDay = Trial.FirstDayOfControl)
    {
        double personDays = (double)run.Population * (run.Daily("isolated", arm).Length - firstDay);
        return [.. run.Metric("isolated_person_days", arm).Select(days => 100 * days / personDays)];
    }

    /// <summary>A daily column's mean over the rollouts, for so many people.</summary>
    public static Interval[] Curve(this Results run, string column, double per) =>
        [.. run.Daily(column).Select(day => Interval.Mean(day) * (per / run.Population))];

    /// <summary>A column of <c>scores.csv</c>, in percent. By default, the infectious among the 8% ranked highest.</summary>
    public static double[] Found(this Results run, int day, string method = "ensemble-kalman", string column = "tpr_at_8pct") =>
        [.. run["scores"].Where(row => row["day"] == day && row.Text("method") == method).Select(row => 100 * row[column])];

    /// <summary>A table's cell: the mean, and half the width of its 95% interval.</summary>
    public static string Cell(this IEnumerable<double> values, string format = "N0") => Interval.Mean(values).Cell(format);

    public static string Cell(this Interval interval, string format = "N0") =>
        $"{Markdown.Number(interval.Value, format)} ± {Markdown.Number(interval.High - interval.Value, format)}";

    public static string Size(this Results run) => $"{run.Population:N0} people and {run.Metric("infected").Length} rollouts";
}
