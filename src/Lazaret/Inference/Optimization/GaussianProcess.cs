namespace Lazaret.Inference.Optimization;

/// <summary>A noisy evaluation of a function with one or several outputs.</summary>
/// <param name="Point">Where, in the unit cube.</param>
/// <param name="Values">The outputs.</param>
/// <param name="NoiseVariance">The variance of their error, averaged over the outputs.</param>
internal sealed record Measurement(double[] Point, double[] Values, double NoiseVariance);

/// <summary>What a <see cref="GaussianProcess"/> believes about one point.</summary>
/// <param name="Point">The point.</param>
/// <param name="Means">The posterior mean of each output.</param>
/// <param name="Variance">The posterior variance of the function itself, without noise.</param>
/// <param name="Whitened">Its covariances with the observations, whitened, from which covariances follow.</param>
internal sealed record Belief(double[] Point, double[] Means, double Variance, double[] Whitened);

/// <summary>
/// A Gaussian process that is told the noise of each observation. Its outputs share one kernel, and each has its
/// observed average as prior mean. Immutable.
/// </summary>
internal sealed class GaussianProcess
{
    private readonly IReadOnlyList<Measurement> observations;
    private readonly Cholesky factor;
    private readonly double[] priorMeans;
    private readonly double[][] residuals;

    public GaussianProcess(IReadOnlyList<Measurement> observations, MaternKernel kernel)
    {
        this.observations = observations;
        Kernel = kernel;
        factor = new Cholesky(observations.Count, (i, j) => i == j
            ? kernel.Variance + kernel.Nugget + observations[i].NoiseVariance
            : kernel.Between(observations[i].Point, observations[j].Point));
        priorMeans = [.. observations[0].Values.Select((_, output) => observations.Average(seen => seen.Values[output]))];
        residuals = [.. priorMeans.Select((mean, output) => observations.Select(seen => seen.Values[output] - mean).ToArray())];
        WhitenedResiduals = [.. residuals.Select(output => factor.Whiten(output))];
    }

    public MaternKernel Kernel { get; }

    /// <summary>For each output, its observations as independent deviates. They show how the outputs vary together.</summary>
    public double[][] WhitenedResiduals { get; }

    /// <summary>The log marginal likelihood, averaged over the outputs.</summary>
    public double LogLikelihood => -0.5 * (WhitenedResiduals.Average(output => Cholesky.Dot(output, output))
        + factor.LogDeterminant + (observations.Count * Math.Log(2 * Math.PI)));

    public Belief At(double[] point)
    {
        Span<double> covariances = stackalloc double[observations.Count];
        for (int i = 0; i < covariances.Length; i++)
        {
            covariances[i] = Kernel.Between(point, observations[i].Point);
        }

        double[] whitened = factor.Whiten(covariances);
        double[] means = new double[priorMeans.Length];
        for (int output = 0; output < means.Length; output++)
        {
            means[output] = priorMeans[output] + Cholesky.Dot(whitened, WhitenedResiduals[output]);
        }

        return new Belief(point, means, Math.Max(0, Kernel.Variance - Cholesky.Dot(whitened, whitened)), whitened);
    }

    public double Covariance(Belief a, Belief b) => Kernel.Between(a.Point, b.Point) - Cholesky.Dot(a.Whitened, b.Whitened);

    /// <summary>How far the mean at each point moves for one standard deviation of surprise in a new observation.</summary>
    public double[] Shifts(IReadOnlyList<Belief> points, Belief measured, double noiseVariance)
    {
        double surprise = Math.Sqrt(measured.Variance + Kernel.Nugget + noiseVariance);
        return [.. points.Select(point => surprise > 0 ? Covariance(point, measured) / surprise : 0)];
    }

    /// <summary>
    /// The derivatives of <see cref="LogLikelihood"/> by the logarithms of the length scales, variance and nugget.
    /// </summary>
    public double[] LikelihoodGradient()
    {
        double[][] solved = [.. residuals.Select(output => factor.Solve(output))];
        double[][] byObservation = [.. observations.Select((_, i) => solved.Select(output => output[i]).ToArray())];
        double[][] inverse = factor.Inverse();
        int axes = Kernel.LengthScales.Length;
        double[] gradient = new double[axes + 2];
        for (int i = 0; i < observations.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double weight = (Cholesky.Dot(byObservation[i], byObservation[j]) / solved.Length) - inverse[i][j];
                if (i == j)
                {
                    gradient[axes] += weight * Kernel.Variance / 2;
                    gradient[axes + 1] += weight * Kernel.Nugget / 2;
                    continue;
                }

                double[] a = observations[i].Point;
                double[] b = observations[j].Point;
                gradient[axes] += weight * Kernel.Between(a, b, out double slope);
                for (int axis = 0; axis < axes; axis++)
                {
                    double scaled = (a[axis] - b[axis]) / Kernel.LengthScales[axis];
                    gradient[axis] += weight * slope * scaled * scaled;
                }
            }
        }

        return gradient;
    }
}
