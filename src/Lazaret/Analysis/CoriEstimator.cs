using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Lazaret.Analysis;

/// <summary>
/// The reproduction number of Cori et al.: a window's cases over the infectiousness of the cases before them.
/// </summary>
internal static class CoriEstimator
{
    public const int UsualWindowDays = 7;

    // A gamma prior with mean 5 and standard deviation 5, as in EpiEstim.
    private const double PriorShape = 1;
    private const double PriorRate = 0.2;

    // With fewer cases so far, or less infectiousness in the window, the result would mostly be the prior.
    private const double LeastCases = 12;
    private const double LeastInfectiousness = 1;

    /// <summary>
    /// The posterior mean and 95% interval for the window that ends on each day. Undefined where cases are too few.
    /// A day whose count is NaN is left out of every window.
    /// </summary>
    public static IntervalEstimate[] Estimate(IReadOnlyList<double> newCases, SerialInterval interval,
        int windowDays = UsualWindowDays)
    {
        double[] weights = interval.ByDay(newCases.Count), infectiousness = new double[newCases.Count];
        double[] bridged = MissingDays.Bridged(newCases);
        var estimates = new IntervalEstimate[newCases.Count];
        double soFar = 0;
        for (int day = 0; day < newCases.Count; day++)
        {
            for (int lag = 1; lag <= day && lag < weights.Length; lag++)
            {
                infectiousness[day] += weights[lag] * bridged[day - lag];
            }

            double cases = 0, pressure = 0;
            for (int inside = Math.Max(0, day - windowDays + 1); inside <= day; inside++)
            {
                if (!double.IsNaN(newCases[inside]))
                {
                    cases += newCases[inside];
                    pressure += infectiousness[inside];
                }
            }

            soFar += double.IsNaN(newCases[day]) ? 0 : newCases[day];
            double shape = PriorShape + cases, rate = PriorRate + pressure;
            bool isTooEarly = day < Math.Max(windowDays, interval.MeanDays) || soFar < LeastCases;
            double Quantile(double z) => GammaQuantile(shape, z) / rate;
            estimates[day] = isTooEarly || pressure < LeastInfectiousness
                ? IntervalEstimate.Undefined
                : new IntervalEstimate(shape / rate, Quantile(-IntervalEstimate.Z), Quantile(IntervalEstimate.Z));
        }

        return estimates;
    }

    // At the probability of a standard normal z. Wilson and Hilferty's cube is right to seven digits for large shapes.
    private static double GammaQuantile(double shape, double z)
    {
        if (shape > 2000)
        {
            return shape * Math.Pow(1 - (1 / (9 * shape)) + (z / (3 * Math.Sqrt(shape))), 3);
        }

        double probability = SpecialFunctions.Erfc(-z / Constants.Sqrt2) / 2;
        return Brent.FindRoot(x => SpecialFunctions.GammaLowerRegularized(shape, x) - probability, 0, (2 * shape) + 10);
    }
}
