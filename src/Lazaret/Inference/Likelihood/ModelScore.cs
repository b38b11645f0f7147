using MathNet.Numerics.Distributions;

namespace Lazaret.Inference.Likelihood;

/// <summary>How well one of the nested models fits.</summary>
/// <param name="Model">Its name.</param>
/// <param name="Parameters">The number of quantities that were estimated.</param>
/// <param name="LogLikelihood">Its maximum.</param>
/// <param name="MonteCarloError">The standard error of that figure; zero if it is exact.</param>
internal sealed record ModelScore(string Model, int Parameters, double LogLikelihood, double MonteCarloError = 0)
{
    public const double Significance = 0.05;

    public double Aic => 2 * (Parameters - LogLikelihood);

    /// <summary>A p-value as it stands in a sentence.</summary>
    public static string Stated(double p) => p < 0.001 ? "p < 0.001" : $"p = {p:0.###}";

    /// <summary>The p-value of the likelihood-ratio test against a model that this one contains.</summary>
    public double PValueAgainst(ModelScore simpler)
    {
        double gain = LogLikelihood - simpler.LogLikelihood;
        return Parameters <= simpler.Parameters ? double.NaN
            : !(gain > 0) ? 1
            : double.IsInfinity(gain) ? 0 : 1 - ChiSquared.CDF(Parameters - simpler.Parameters, 2 * gain);
    }
}
