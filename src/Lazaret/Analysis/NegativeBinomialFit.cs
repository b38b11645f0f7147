using MathNet.Numerics;

namespace Lazaret.Analysis;

/// <summary>The negative binomial of greatest likelihood for counts of secondary cases. Its variance is R + R² / K.</summary>
/// <param name="R">The mean, with a Wald interval on the log scale.</param>
/// <param name="K">The dispersion, with its profile-likelihood interval. Infinite where a Poisson fits as well.</param>
internal readonly record struct NegativeBinomialFit(IntervalEstimate R, IntervalEstimate K)
{
    // The search is over log k. Beyond these ends, rounding hides the likelihood's slope.
    private const double LeastLogK = -25;
    private const double MostLogK = 14;

    public static NegativeBinomialFit Of(OffspringCounts counts)
    {
        double mean = counts.Mean, n = counts.Observations;
        if (n < 2 || mean == 0)
        {
            return new NegativeBinomialFit(new IntervalEstimate(mean, double.NaN, double.NaN), IntervalEstimate.Undefined);
        }

        // The best mean is the sample's whatever k is, so this is the profile likelihood of k.
        var likelihood = new Likelihood(counts);
        double excess = (counts.SquaredDeviations / n) - mean;
        double best = excess > 0 && likelihood.Slope(MostLogK).Value < 0
            ? Root(likelihood.Slope, LeastLogK, MostLogK, Math.Log(mean * mean / excess), rising: false)
            : MostLogK;
        double cut = likelihood.At(best) - IntervalEstimate.ProfileDrop;
        (double, double) AboveCut(double logK) => (likelihood.At(logK) - cut, likelihood.Slope(logK).Value);

        double reach = best < MostLogK ? IntervalEstimate.Z / Math.Sqrt(-likelihood.Slope(best).Slope) : MostLogK;
        double k = best < MostLogK ? Math.Exp(best) : double.PositiveInfinity;
        double low = Math.Exp(Root(AboveCut, LeastLogK, best, best - reach, rising: true));
        double high = likelihood.At(MostLogK) >= cut ? double.PositiveInfinity
            : Math.Exp(Root(AboveCut, best, MostLogK, best + reach, rising: false));
        double factor = Math.Exp(IntervalEstimate.Z * Math.Sqrt(((1 / mean) + (1 / k)) / n));
        var r = new IntervalEstimate(mean, mean / factor, mean * factor);
        return new NegativeBinomialFit(r, new IntervalEstimate(k, low, high));
    }

    /// <summary>
    /// The chance of a count under a negative binomial, or under a Poisson if <paramref name="k"/> is infinite.
    /// </summary>
    public static double Probability(int count, double mean, double k)
    {
        if (mean == 0)
        {
            return count == 0 ? 1 : 0;
        }

        double logFactorial = SpecialFunctions.FactorialLn(count);
        if (!double.IsFinite(k))
        {
            return Math.Exp((count * Math.Log(mean)) - mean - logFactorial);
        }

        double logRising = SpecialFunctions.GammaLn(count + k) - SpecialFunctions.GammaLn(k);
        double logTerm = logRising + (count * Math.Log(mean / (mean + k))) - (k * SpecialFunctions.Log1p(mean / k));
        return Math.Exp(logTerm - logFactorial);
    }

    // Newton's method, which halves the bracket instead whenever a step would leave it.
    private static double Root(Func<double, (double Value, double Slope)> function, double low,
        double high, double guess, bool rising)
    {
        double x = guess > low && guess < high ? guess : (low + high) / 2;
        for (int step = 0; step < 100; step++)
        {
            (double value, double slope) = function(x);
            bool rootIsAbove = value < 0 == rising;
            low = rootIsAbove ? x : low;
            high = rootIsAbove ? high : x;
            double next = x - (value / slope);
            if (Math.Abs(next - x) < 1e-5)
            {
                return next;
            }

            x = next > low && next < high ? next : (low + high) / 2;
        }

        return x;
    }

    // Sums over j of the number of counts above j replace the gamma functions.
    private sealed class Likelihood(OffspringCounts counts)
    {
        private readonly double n = counts.Observations, mean = counts.Mean;

        // Up to a constant.
        public double At(double logK)
        {
            ReadOnlySpan<double> frequencies = counts.Frequencies;
            double k = Math.Exp(logK), above = 0, sum = 0;
            for (int j = frequencies.Length - 2; j > 0; j--)
            {
                above += frequencies[j + 1];
                sum += above * Math.Log(1 + (j / k));
            }

            return sum - (n * (mean + k) * SpecialFunctions.Log1p(mean / k));
        }

        // The first and second derivative in log k.
        public (double Value, double Slope) Slope(double logK)
        {
            ReadOnlySpan<double> frequencies = counts.Frequencies;
            double k = Math.Exp(logK);
            double above = 0;
            double first = -n * k * SpecialFunctions.Log1p(mean / k);
            double second = n * mean * k / (k + mean);
            for (int j = frequencies.Length - 2; j >= 0; j--)
            {
                above += frequencies[j + 1];
                double ratio = k / (k + j);
                first += above * ratio;
                second -= above * ratio * ratio;
            }

            return (first, first + second);
        }
    }
}
