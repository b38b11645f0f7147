using Lazaret.Inference.Optimization;
using Lazaret.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace Lazaret.Tests.Inference.Optimization;

public class GaussianProcessTests
{
    private static readonly MaternKernel Kernel = new([0.3, 0.8], 2, 0.01);

    [Fact]
    public void The_kernel_is_Matern_five_halves() => Assert.Equal(
        2 * (1 + Math.Sqrt(5) + (5.0 / 3)) * Math.Exp(-Math.Sqrt(5)), Kernel.Between([0, 0], [0.3 * 0.6, 0.8 * 0.8]), 1e-12);

    [Fact]
    public void Two_unrelated_observations_shrink_by_their_own_noise()
    {
        var process = new GaussianProcess([new([0], [1], 1), new([1], [-1], 3)], new MaternKernel([0.001], 1, 0));
        Assert.Equal(0.5, process.At([0]).Means[0], 1e-12);
        Assert.Equal(0.5, process.At([0]).Variance, 1e-12);
        Assert.Equal(-0.25, process.At([1]).Means[0], 1e-12);
        Assert.Equal(0.75, process.At([1]).Variance, 1e-12);
        Assert.Equal(1, process.At([0.5]).Variance, 1e-12);
    }

    [Fact]
    public void Mean_covariance_and_likelihood_equal_the_textbook_matrix_formulas()
    {
        Measurement[] seen = Sample(11, point => [Math.Sin(5 * point[0]) + point[1]]);
        var process = new GaussianProcess(seen, Kernel);
        Matrix<double> gram = Matrix<double>.Build.Dense(11, 11, (i, j) =>
            Kernel.Between(seen[i].Point, seen[j].Point) + (i == j ? seen[i].NoiseVariance + Kernel.Nugget : 0));
        double mean = seen.Average(one => one.Values[0]);
        Vector<double> y = Vector<double>.Build.Dense(11, i => seen[i].Values[0] - mean);
        double[] a = [0.2, 0.9], b = [0.35, 0.6];

        Assert.Equal(mean + (Towards(a) * gram.Inverse() * y), process.At(a).Means[0], 1e-10);
        Assert.Equal(2 - (Towards(a) * gram.Inverse() * Towards(a)), process.At(a).Variance, 1e-10);
        Assert.Equal(Kernel.Between(a, b) - (Towards(a) * gram.Inverse() * Towards(b)),
            process.Covariance(process.At(a), process.At(b)), 1e-10);
        Assert.Equal(
            -0.5 * ((y * gram.Inverse() * y) + Math.Log((2 * Math.PI * gram).Determinant())), process.LogLikelihood, 1e-9);

        Vector<double> Towards(double[] point) => Vector<double>.Build.Dense(11, i => Kernel.Between(point, seen[i].Point));
    }

    [Fact]
    public void The_likelihood_gradient_equals_finite_differences()
    {
        Measurement[] seen = Sample(13, point => [Math.Sin(5 * point[0]), point[0] * point[1]]);
        double[] gradient = new GaussianProcess(seen, Kernel).LikelihoodGradient();
        Assert.All(Enumerable.Range(0, 4), i => Assert.Equal((Nudged(i, 1e-5) - Nudged(i, -1e-5)) / 2e-5, gradient[i], 1e-6));

        double Nudged(int which, double step)
        {
            double[] values = [.. Kernel.LengthScales, Kernel.Variance, Kernel.Nugget];
            values[which] *= Math.Exp(step);
            return new GaussianProcess(seen, new MaternKernel(values[..2], values[2], values[3])).LogLikelihood;
        }
    }

    [Fact]
    public void A_fit_finds_the_axis_that_matters_and_noise_that_was_not_reported()
    {
        RandomStream random = RandomKey.FromSeed(3).Stream();
        MaternKernel fitted = KernelFit.Fit([.. Sample(80, point => [Math.Sin(12 * point[0]) + (0.2 * random.Normal())])
            .Select(seen => seen with { NoiseVariance = 0 })]);
        Assert.InRange(fitted.LengthScales[1] / fitted.LengthScales[0], 10, 1000);
        Assert.InRange(fitted.Nugget, 0.025, 0.06);
    }

    [Fact]
    public void Repeated_points_and_a_constant_function_stay_finite()
    {
        Measurement[] seen = [.. Enumerable.Repeat(new Measurement([0.5], [7], 0), 20)];
        Assert.Equal(7, new GaussianProcess(seen, KernelFit.Fit(seen)).At([0.1]).Means[0], 1e-9);
    }

    internal static Measurement[] Sample(int count, Func<double[], double[]> function)
    {
        var sobol = new SobolSequence(2, RandomKey.FromSeed(1));
        return [.. Enumerable.Range(0, count).Select(i => new Measurement(sobol[i], function(sobol[i]), 0.01 * (1 + (i % 3))))];
    }
}
