using Lazaret.Experiments;
using Lazaret.Inference.Calibration;
using Lazaret.Randomness;

namespace Lazaret.Tests.Inference.Calibration;

/// <summary>Poisson counts of new positives on each day, for which estimates and posteriors are known exactly.</summary>
internal sealed class CountingModel(Func<double[], int, double> meanOnDay)
{
    public const int Days = 30;

    private int daysRun;

    public static CalibrationMethod Quick { get; } = new() { Evaluations = 24, Rollouts = 16, PosteriorRollouts = 4000 };

    /// <summary>The days simulated so far, over all rollouts.</summary>
    public int DaysRun => daysRun;

    public static double[] Cumulative(Func<int, double> onDay) =>
        [.. Enumerable.Range(1, Days).Select(days => Enumerable.Range(0, days).Sum(onDay))];

    public CalibrationProblem Problem(double[] observed, params FittedParameter[] parameters) =>
        new(parameters, [new Target(Outcome.Positives, observed)], At);

    public Simulator At(double[] values) => (rollout, stopAfter) =>
    {
        RandomStream random = RandomKey.FromSeed(rollout).Stream();
        for (int day = 0, total = 0; day < Days; day++)
        {
            Interlocked.Increment(ref daysRun);
            int today = random.Poisson(Math.Min(meanOnDay(values, day), 1e6));
            total += today;
            if (stopAfter(day, new DailyCounts
            {
                CumulativePositive = total,
                Symptomatic = today,
                CumulativeHospitalized = total / 2,
                Dead = total / 10,
            }))
            {
                break;
            }
        }
    };
}
