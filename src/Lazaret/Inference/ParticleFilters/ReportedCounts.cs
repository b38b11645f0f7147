using Lazaret.Randomness;
using MathNet.Numerics;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>The measurement model: the distribution of a reported count given the true one.</summary>
internal static class ReportedCounts
{
    /// <summary>The logarithm of each particle's chance of a reported count.</summary>
    public static void LogChances(
        ReportingNoise reporting, int reported, ReadOnlySpan<int> truths, ReadOnlySpan<double> rho,
        ReadOnlySpan<double> size, Span<double> logs)
    {
        if (reporting == ReportingNoise.Binomial)
        {
            Binomial(reported, truths, rho, logs);
        }
        else
        {
            NegativeBinomial(reported, truths, rho, size, logs);
        }
    }

    public static double Draw(ReportingNoise reporting, int truth, double rho, double size, ref RandomStream random) =>
        reporting == ReportingNoise.Binomial
            ? random.Binomial(truth, rho)
            : random.Poisson(Math.Min(rho * truth * random.Gamma(size) / size, 1e9));

    // Particles mostly share their parameters, so the terms that depend only on those are kept until they change.
    private static void Binomial(int reported, ReadOnlySpan<int> truths, ReadOnlySpan<double> rho, Span<double> logs)
    {
        double share = double.NaN;
        double shared = 0;
        double logMissed = 0;
        for (int i = 0; i < truths.Length; i++)
        {
            if (rho[i] != share)
            {
                share = rho[i];
                shared = (reported == 0 ? 0 : reported * Math.Log(share)) - CountSamplers.LogFactorial(reported);
                logMissed = Math.Log(1 - share);
            }

            int truth = truths[i];
            int missed = truth - reported;
            logs[i] = missed < 0 ? double.NegativeInfinity
                : shared + CountSamplers.LogFactorial(truth) - CountSamplers.LogFactorial(missed)
                    + (missed == 0 ? 0 : missed * logMissed);
        }
    }

    private static void NegativeBinomial(
        int reported, ReadOnlySpan<int> truths, ReadOnlySpan<double> rho, ReadOnlySpan<double> size, Span<double> logs)
    {
        double k = double.NaN;
        double shared = 0;
        for (int i = 0; i < truths.Length; i++)
        {
            if (size[i] != k)
            {
                k = size[i];
                shared = SpecialFunctions.GammaLn(reported + k) - SpecialFunctions.GammaLn(k)
                    - CountSamplers.LogFactorial(reported) + (k * Math.Log(k));
            }

            double mean = rho[i] * truths[i];
            logs[i] = shared - ((reported + k) * Math.Log(mean + k)) + (reported == 0 ? 0 : reported * Math.Log(mean));
        }
    }
}
