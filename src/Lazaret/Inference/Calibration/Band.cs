using Lazaret.Analysis;
using MathNet.Numerics.Statistics;

namespace Lazaret.Inference.Calibration;

/// <summary>Many rollouts' counts on each day: their mean and standard deviation, and the 5%, 50% and 95% quantiles.</summary>
internal sealed record Band(double[] Mean, double[] Sd, double[] Low, double[] Median, double[] High)
{
    /// <summary>Runs rollouts to the end and gives the band of each target, by the days of its data.</summary>
    public static Band[] Simulate(
        IReadOnlyList<Target> targets, Func<int, Simulator> simulatorOf, int first, int rollouts, ParallelOptions parallel,
        Action done)
    {
        double[][][] counts = [.. targets.Select(target => target.Observed.Select(_ => new double[rollouts]).ToArray())];
        parallel.Each(rollouts, rollout =>
        {
            TargetCounter[] counters = [.. targets.Select(target => new TargetCounter(target))];
            simulatorOf(rollout)(first + rollout, (day, today) =>
            {
                for (int i = 0; i < targets.Count; i++)
                {
                    int count = counters[i].Next(day, today);
                    if (day - targets[i].ShiftDays is var own && own >= 0 && own < counts[i].Length)
                    {
                        counts[i][own][rollout] = count;
                    }
                }

                return false;
            });
            done();
        });
        return [.. counts.Select(Of)];
    }

    private static Band Of(double[][] days)
    {
        Array.ForEach(days, Array.Sort);
        double[] Quantile(double share) => Array.ConvertAll(days, day => Quantiles.OfSorted(day, share));
        double[] means = Array.ConvertAll(days, ArrayStatistics.Mean);
        double[] deviations = Array.ConvertAll(days, ArrayStatistics.StandardDeviation);
        return new Band(means, deviations, Quantile(0.05), Quantile(0.5), Quantile(0.95));
    }
}
