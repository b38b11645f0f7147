using Lazaret.Analysis;
using Lazaret.Inference.Sensitivity;
using Lazaret.Randomness;

namespace Lazaret.Tests.Inference.Sensitivity;

/// <summary>A test function whose Sobol indices are known, with idle parameters and noise added.</summary>
internal static class Ishigami
{
    // The parts of the variance of sin x + 7 sin² y + 0.1 z⁴ sin x, with each input uniform from −π to π.
    private static readonly double OfX = Math.Pow(1 + (0.1 * Math.Pow(Math.PI, 4) / 5), 2) / 2;
    private static readonly double OfY = 49.0 / 8;
    private static readonly double OfXAndZ = 8 * 0.01 * Math.Pow(Math.PI, 8) / 225;

    public static double Variance => OfX + OfY + OfXAndZ;

    public static IntervalEstimate[] Shares(SobolIndices found) => [.. found.FirstOrder, .. found.Total, found.Chance];

    public static double[] Exact(int parameters, double noise)
    {
        double[] idle = new double[parameters - 3];
        double[] parts = [OfX, OfY, 0, .. idle, OfX + OfXAndZ, OfY, OfXAndZ, .. idle, noise * noise];
        return Array.ConvertAll(parts, part => part / (Variance + (noise * noise)));
    }

    // The last parameter reshuffles the noise, as a change to an epidemic does, and must get no share for that.
    public static SobolIndices Indices(int parameters, double noise, int samples, int seed)
    {
        var key = RandomKey.FromSeed(seed);
        var design = new SaltelliDesign(parameters, samples, key);
        double Run(double[] point, int rollout)
        {
            double[] x = Array.ConvertAll(point, position => Math.PI * ((2 * position) - 1));
            double chance = key.With(rollout).With(BitConverter.DoubleToInt64Bits(point[^1])).Uniform - 0.5;
            return (Math.Sin(x[0]) * (1 + (0.1 * Math.Pow(x[2], 4)))) + (7 * Math.Pow(Math.Sin(x[1]), 2))
                + (noise * Math.Sqrt(12) * chance);
        }

        return SobolIndices.Of(Outputs(design, samples, Run));
    }

    public static double[][][] Outputs(SaltelliDesign design, int samples, Func<double[], int, double> run)
    {
        double[] Rollouts(int sample, double[] point, int place)
        {
            int first = (4 * sample) + (place == SaltelliDesign.B ? 2 : 0);
            return [run(point, first), run(point, first + 1)];
        }

        return [.. Enumerable.Range(0, samples).Select(sample =>
            design.PointsOf(sample).Select((point, place) => Rollouts(sample, point, place)).ToArray())];
    }
}
