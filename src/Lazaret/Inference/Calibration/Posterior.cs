using Lazaret.Analysis;
using Lazaret.Randomness;

namespace Lazaret.Inference.Calibration;

/// <summary>The parameter values that the data allow, as equally likely draws. Immutable.</summary>
internal sealed class Posterior
{
    public const double IntervalShare = 0.9;
    private const int DrawCount = 1000;

    private readonly WeightedCloud cloud;
    private readonly double[][] sorted;

    public Posterior(WeightedCloud cloud, CalibrationProblem problem, RandomKey order)
    {
        this.cloud = cloud;
        Draws = [.. cloud.Resample(DrawCount).Select(problem.ValuesAt)];
        order.Stream().Shuffle(Draws.AsSpan());
        sorted = [.. problem.Parameters.Select((_, axis) => Draws.Select(draw => draw[axis]).Order().ToArray())];
    }

    /// <summary>The values of all parameters in each draw, in random order.</summary>
    public double[][] Draws { get; }

    /// <summary>How many independent draws they are worth.</summary>
    public double EffectiveSize => cloud.EffectiveSize;

    /// <summary>Whether the data are unlike even the rollouts that came nearest.</summary>
    public bool Misfit { get; init; }

    public double Quantile(int parameter, double share) => Quantiles.OfSorted(sorted[parameter], share);

    /// <summary>The correlation of two parameters, each on its own scale.</summary>
    public double Correlation(int a, int b) =>
        cloud.Covariance(a, b) / Math.Sqrt(cloud.Covariance(a, a) * cloud.Covariance(b, b));

    /// <summary>The quantiles at 5% and 95%. The best fit has another criterion, and may lie outside them.</summary>
    public (double Low, double High) Interval(int parameter) => (Quantile(parameter, 0.05), Quantile(parameter, 0.95));
}
