namespace Lazaret.Inference.Calibration;

/// <summary>Evaluates a point with few rollouts, and keeps doubling them for as long as it could still be the best.</summary>
internal sealed class Evaluator(CalibrationProblem problem, CurveLoss loss, bool stopEarly, ParallelOptions parallel)
{
    private const int FirstRollouts = 8;
    private const double StandardErrors = 2;

    /// <param name="stage">Why the point is evaluated.</param>
    /// <param name="point">Where, in the unit cube.</param>
    /// <param name="mostRollouts">The rollouts of a point that stays promising. Every point has the same ones.</param>
    /// <param name="bestError">The error to beat.</param>
    public Evaluation Evaluate(Stage stage, double[] point, int mostRollouts, double bestError)
    {
        Simulator simulator = problem.Model(problem.ValuesAt(point));
        var runs = new (double[] Curve, bool Censored)[mostRollouts];
        int count = stopEarly ? Math.Min(FirstRollouts, mostRollouts) : mostRollouts;
        Run(Enumerable.Range(0, count), stopEarly);
        while (IsPromising(runs[..count], Math.Min(bestError, loss.ErrorOfZeros)))
        {
            // Censoring flatters a point, so one that stays in the race has its stopped rollouts run to the end.
            int[] censored = [.. Enumerable.Range(0, count).Where(i => runs[i].Censored)];
            int more = Math.Min(count, mostRollouts - count);
            if (censored.Length > 0)
            {
                Run(censored.Take(1), mayStop: false);
            }
            else if (more > 0)
            {
                Run(Enumerable.Range(count, more), mayStop: true);
                count += more;
            }
            else
            {
                break;
            }
        }

        return Summarise(stage, point, runs[..count]);

        void Run(IEnumerable<int> rollouts, bool mayStop)
        {
            int[] numbers = [.. rollouts];
            parallel.Each(numbers.Length, i => runs[numbers[i]] = loss.Run(simulator, FirstRollout.Search + numbers[i], mayStop));
        }
    }

    /// <summary>The mean of each day, and the variance of that mean.</summary>
    private static (double[] Mean, double[] Variance) Moments((double[] Curve, bool Censored)[] runs)
    {
        double[] mean = [.. runs[0].Curve.Select((_, cell) => runs.Average(run => run.Curve[cell]))];
        double MeanSquare(double centre, int cell) =>
            runs.Average(run => (run.Curve[cell] - centre) * (run.Curve[cell] - centre));
        return (mean, [.. mean.Select((centre, cell) => MeanSquare(centre, cell) / (runs.Length - 1))]);
    }

    /// <summary>The error is a norm, so noise in the mean curve can move it by no more than the noise's own norm.</summary>
    private bool IsPromising((double[] Curve, bool Censored)[] runs, double bestError)
    {
        (double[] mean, double[] variance) = Moments(runs);
        double noise = Math.Sqrt(variance.Zip(loss.Weights, (cell, weight) => cell * weight).Sum());
        return loss.Error(mean) - (StandardErrors * noise) <= bestError;
    }

    private Evaluation Summarise(Stage stage, double[] point, (double[] Curve, bool Censored)[] runs)
    {
        (double[] mean, double[] variance) = Moments(runs);
        int count = runs.Length;

        // The jackknife: the loss of the mean curve without each rollout in turn.
        double[] without = [.. runs.Select(run =>
        {
            double[] meanOfOthers = [.. mean.Select((centre, cell) => centre + ((centre - run.Curve[cell]) / (count - 1)))];
            return Evaluation.LogLossOf(loss.Error(meanOfOthers));
        })];
        double average = without.Average();
        return new Evaluation
        {
            Stage = stage,
            Point = point,
            Rollouts = count,
            Censored = runs.Count(run => run.Censored),
            Error = loss.Error(mean),
            LogLossVariance = (count - 1) * without.Average(value => (value - average) * (value - average)),
            Curve = mean,
            RootVariance = mean.Zip(variance, (centre, spread) => centre > 0 ? spread / (4 * centre) : 0).Average(),
        };
    }
}
