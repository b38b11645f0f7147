namespace Lazaret.Inference.Calibration;

/// <summary>
/// Reduces a rollout or the data to what the posterior compares: for each target, the square root of the new cases
/// in each of up to ten stretches of days (or of the mean count, for a prevalence). New cases, unlike cumulative
/// ones, do not carry an early accident into every later day, and their roots have nearly even noise. Immutable.
/// </summary>
internal sealed class CurveSummary
{
    private const int MostStretches = 10;

    private readonly IReadOnlyList<Target> targets;
    private readonly Stretch[] stretches;
    private readonly int lastDay;

    public CurveSummary(IReadOnlyList<Target> targets)
    {
        this.targets = targets;
        stretches = [.. targets.SelectMany((target, number) =>
        {
            int[] days = target.FittedDays;
            int count = Math.Min(MostStretches, days.Length);
            return Enumerable.Range(0, count).Select(i =>
            {
                int start = i * days.Length / count;
                int end = (i + 1) * days.Length / count;
                return new Stretch(number, i == 0 ? null : days[start - 1], days[start..end]);
            });
        })];
        lastDay = stretches.Max(stretch => stretch.Days[^1] + targets[stretch.Target].ShiftDays);
        Observed = [.. stretches.Select(stretch => Root(stretch, targets[stretch.Target].Observed, int.MaxValue))];
    }

    public double[] Observed { get; }

    public double Distance(double[] summary) => Math.Sqrt(summary.Zip(Observed, (a, b) => (a - b) * (a - b)).Sum());

    /// <summary>One rollout's summary, or null as soon as it is certain to lie beyond the tolerance.</summary>
    public double[]? Run(Simulator simulator, int rollout, double tolerance)
    {
        double[][] counts = [.. targets.Select(target => new double[target.Observed.Length])];
        double[] summary = new double[stretches.Length];
        bool beyond = false;
        TargetCounter[] counters = [.. targets.Select(target => new TargetCounter(target))];
        simulator(rollout, (day, today) =>
        {
            for (int i = 0; i < targets.Count; i++)
            {
                int count = counters[i].Next(day, today);
                if (day - targets[i].ShiftDays is var own && own >= 0 && own < counts[i].Length)
                {
                    counts[i][own] = count;
                }
            }

            double squared = 0;
            for (int i = 0; i < stretches.Length; i++)
            {
                // An unfinished stretch can only grow, so only its excess is certain.
                int known = day - targets[stretches[i].Target].ShiftDays;
                summary[i] = Root(stretches[i], counts[stretches[i].Target], known);
                double gap = summary[i] - Observed[i];
                squared += gap > 0 || known >= stretches[i].Days[^1] ? gap * gap : 0;
            }

            beyond = Math.Sqrt(squared) > tolerance;
            return beyond || day >= lastDay;
        });
        return beyond ? null : summary;
    }

    private double Root(Stretch stretch, double[] counts, int lastKnownDay)
    {
        if (lastKnownDay <= (stretch.DayBefore ?? -1))
        {
            return 0;
        }

        if (targets[stretch.Target].IsCumulative)
        {
            double before = stretch.DayBefore is { } day ? counts[day] : 0;
            return Math.Sqrt(Math.Max(0, counts[Math.Min(lastKnownDay, stretch.Days[^1])] - before));
        }

        double sum = 0;
        foreach (int day in stretch.Days)
        {
            sum += counts[day];
        }

        return Math.Sqrt(sum / stretch.Days.Length);
    }

    private sealed record Stretch(int Target, int? DayBefore, int[] Days);
}
