using System.Numerics.Tensors;

namespace Lazaret.Analysis;

/// <summary>
/// The reproduction number of Bettencourt and Ribeiro: a day's cases are Poisson around the day before's times
/// exp((R − 1) / serial interval). R drifts from day to day, so that old days fade from the posterior.
/// </summary>
internal static class BettencourtRibeiroEstimator
{
    public const double UsualDrift = 0.15;

    private const double Step = 0.01;
    private const int GridSize = 1201;

    // A day after fewer cases than this says next to nothing about growth.
    private const double LeastCases = 1;

    // Keeps every value of R reachable, however sure the days before were.
    private const double LeastChance = 1e-30;

    /// <summary>Each day's most likely R, from 0 to 12, and the shortest interval that holds 95% of its posterior.</summary>
    /// <param name="newCases">Cases by day. On a day whose count is NaN, R only drifts.</param>
    /// <param name="serialDays">The mean serial interval.</param>
    /// <param name="windowDays">Cases are first averaged over this many days up to each day.</param>
    /// <param name="drift">The standard deviation of R's daily change.</param>
    public static IntervalEstimate[] Estimate(
        IReadOnlyList<double> newCases, double serialDays, int windowDays = CoriEstimator.UsualWindowDays,
        double drift = UsualDrift)
    {
        double[] logGrowth = [.. Enumerable.Range(0, GridSize).Select(i => ((i * Step) - 1) / serialDays)];
        double[] growth = [.. logGrowth.Select(Math.Exp)];
        double[] posterior = new double[GridSize], prior = new double[GridSize];
        int reach = Math.Min(GridSize - 1, (int)(5 * drift / Step));
        double[] kernel = [.. Enumerable.Range(-reach, (2 * reach) + 1)
            .Select(i => i == 0 ? 1 : Math.Exp(-Math.Pow(i * Step / drift, 2) / 2))];
        double[] bridged = MissingDays.Bridged(newCases);
        double Smoothed(int day) => Enumerable.Range(day - windowDays + 1, windowDays).Average(inside => bridged[inside]);

        var estimates = new IntervalEstimate[newCases.Count];
        Array.Fill(estimates, IntervalEstimate.Undefined);
        Array.Fill(posterior, 1);
        for (int day = windowDays, informed = 0; day < newCases.Count; day++)
        {
            double before = Smoothed(day - 1), now = Smoothed(day);
            if (before < LeastCases)
            {
                Array.Fill(posterior, 1);
                informed = 0;
                continue;
            }

            Spread(posterior, kernel, prior);
            if (double.IsNaN(newCases[day]))
            {
                prior.CopyTo(posterior, 0);
                continue;
            }

            for (int i = 0; i < GridSize; i++)
            {
                posterior[i] = Math.Log(prior[i] + LeastChance) + (now * logGrowth[i]) - (before * growth[i]);
            }

            TensorPrimitives.Subtract(posterior, TensorPrimitives.Max<double>(posterior), posterior);
            TensorPrimitives.Exp<double>(posterior, posterior);

            // The first days after a start mostly show the flat prior.
            estimates[day] = ++informed >= windowDays ? Summarize(posterior) : IntervalEstimate.Undefined;
        }

        return estimates;
    }

    // Drift that would leave the grid is shared among the values that remain.
    private static void Spread(double[] posterior, double[] kernel, double[] prior)
    {
        Array.Clear(prior);
        int reach = kernel.Length / 2;
        for (int i = 0; i < GridSize; i++)
        {
            if (posterior[i] > LeastChance)
            {
                int first = Math.Max(0, i - reach), length = Math.Min(GridSize - 1, i + reach) - first + 1;
                ReadOnlySpan<double> weights = kernel.AsSpan(first - i + reach, length);
                Span<double> target = prior.AsSpan(first, length);
                TensorPrimitives.MultiplyAdd(weights, posterior[i] / TensorPrimitives.Sum(weights), target, target);
            }
        }
    }

    // Grows the interval from the mode, always towards the likelier side.
    private static IntervalEstimate Summarize(double[] posterior)
    {
        int mode = TensorPrimitives.IndexOfMax<double>(posterior), low = mode, high = mode;
        double missing = (IntervalEstimate.Level * TensorPrimitives.Sum<double>(posterior)) - posterior[mode];
        while (missing > 0)
        {
            bool widensDown = high == GridSize - 1 || (low > 0 && posterior[low - 1] > posterior[high + 1]);
            missing -= widensDown ? posterior[--low] : posterior[++high];
        }

        return new IntervalEstimate(Math.Round(mode * Step, 2), Math.Round(low * Step, 2), Math.Round(high * Step, 2));
    }
}
