using MathNet.Numerics;

namespace Lazaret.Randomness;

/// <summary>Exact samplers of counts.</summary>
internal static class CountSamplers
{
    // Hörmann's transformed rejection holds from this mean upwards; below it, inversion is quicker anyway.
    private const double RejectionMean = 10;

    private static readonly double[] LogFactorials = [.. Enumerable.Range(0, 1024).Select(SpecialFunctions.FactorialLn)];

    /// <summary>Poisson with the given mean.</summary>
    public static int Poisson(this ref RandomStream random, double mean)
    {
        if (mean >= RejectionMean)
        {
            return PoissonByRejection(ref random, mean);
        }

        // 1 − mean is below the chance of zero, which spares most small means an exponential.
        double u = random.Uniform();
        if (u < 1 - mean)
        {
            return 0;
        }

        int count = 0;
        for (double mass = Math.Exp(-mean); u >= mass && mass > 0; mass *= mean / count)
        {
            u -= mass;
            count++;
        }

        return count;
    }

    /// <summary>The number of successes in independent trials.</summary>
    public static int Binomial(this ref RandomStream random, int trials, double probability)
    {
        if (probability > 0.5)
        {
            return trials - random.Binomial(trials, 1 - probability);
        }

        if (trials <= 0 || probability <= 0)
        {
            return 0;
        }

        if (trials * probability >= RejectionMean)
        {
            return BinomialByRejection(ref random, trials, probability);
        }

        double u = random.Uniform();
        double odds = probability / (1 - probability);
        int count = 0;
        for (double mass = Math.Pow(1 - probability, trials); u >= mass && count < trials; count++)
        {
            u -= mass;
            mass *= odds * (trials - count) / (count + 1);
        }

        return count;
    }

    /// <summary>The natural logarithm of n!, from a table or Stirling's series.</summary>
    public static double LogFactorial(int n) => n < LogFactorials.Length
        ? LogFactorials[n]
        : ((n + 0.5) * Math.Log(n)) - n + Constants.LogSqrt2Pi + ((1 - (1 / (30.0 * n * n))) / (12.0 * n));

    // Algorithm PTRS of Hörmann (1993).
    private static int PoissonByRejection(ref RandomStream random, double mean)
    {
        double b = 0.931 + (2.53 * Math.Sqrt(mean));
        double a = -0.059 + (0.02483 * b);
        double squeeze = 0.9277 - (3.6224 / (b - 2));
        while (true)
        {
            double u = random.Uniform() - 0.5;
            double v = random.Uniform();
            double edge = 0.5 - Math.Abs(u);
            int count = (int)Math.Floor((((2 * a / edge) + b) * u) + mean + 0.43);
            if (edge >= 0.07 && v <= squeeze)
            {
                return count;
            }

            if (count >= 0 && (edge >= 0.013 || v <= edge))
            {
                double hat = v * (1.1239 + (1.1328 / (b - 3.4))) / ((a / (edge * edge)) + b);
                if (Math.Log(hat) <= (count * Math.Log(mean)) - mean - LogFactorial(count))
                {
                    return count;
                }
            }
        }
    }

    // Algorithm BTRS of Hörmann (1993).
    private static int BinomialByRejection(ref RandomStream random, int trials, double p)
    {
        double spread = Math.Sqrt(trials * p * (1 - p));
        double b = 1.15 + (2.53 * spread);
        double a = -0.0873 + (0.0248 * b) + (0.01 * p);
        double squeeze = 0.92 - (4.2 / b);
        while (true)
        {
            double u = random.Uniform() - 0.5;
            double v = random.Uniform();
            double edge = 0.5 - Math.Abs(u);
            int count = (int)Math.Floor((((2 * a / edge) + b) * u) + (trials * p) + 0.5);
            if (count < 0 || count > trials)
            {
                continue;
            }

            if (edge >= 0.07 && v <= squeeze)
            {
                return count;
            }

            int mode = (int)((trials + 1) * p);
            double hat = v * (2.83 + (5.1 / b)) * spread / ((a / (edge * edge)) + b);
            double target = LogFactorial(mode) + LogFactorial(trials - mode) - LogFactorial(count)
                - LogFactorial(trials - count) + ((count - mode) * Math.Log(p / (1 - p)));
            if (Math.Log(hat) <= target)
            {
                return count;
            }
        }
    }
}
