using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Lazaret.Inference.Likelihood;

/// <summary>A sum of weighted outer products, such as an information matrix. It may be singular.</summary>
internal sealed class Curvature(int size)
{
    // Eigenvalues below this count as zero, once the matrix is scaled to a unit diagonal and units no longer matter.
    private const double Flat = 1e-12;

    private readonly double[,] sum = new double[size, size];
    private (double[] Scale, Evd<double> Eigen)? factored;

    /// <summary>The number of directions in which it is not flat.</summary>
    public int Rank => Factored.Eigen.EigenValues.Count(value => value.Real > Flat);

    private (double[] Scale, Evd<double> Eigen) Factored => factored ??= Factor();

    public void Add(double[] vector, double weight)
    {
        factored = null;
        for (int i = 0; i < size; i++)
        {
            double row = weight * vector[i];
            for (int j = 0; j <= i && row != 0; j++)
            {
                sum[i, j] += row * vector[j];
            }
        }
    }

    /// <summary>A generalised inverse, which ignores the flat directions.</summary>
    public Matrix<double> Inverse()
    {
        (double[] scale, Evd<double> eigen) = Factored;
        double Scaled(int i, int k, double value) =>
            eigen.EigenValues[k].Real > Flat ? value * scale[i] / Math.Sqrt(eigen.EigenValues[k].Real) : 0;
        Matrix<double> vectors = eigen.EigenVectors.MapIndexed(Scaled);
        return vectors.TransposeAndMultiply(vectors);
    }

    /// <summary>Whether a quantity with this gradient stays the same along every flat direction.</summary>
    public bool Determines(double[] gradient)
    {
        (double[] scale, Evd<double> eigen) = Factored;
        Vector<double> direction = Vector<double>.Build.Dense(size, i => gradient[i] * scale[i]).Normalize(2);
        bool IsOrthogonal(int k) => Math.Abs(eigen.EigenVectors.Column(k) * direction) < 1e-5;
        return Enumerable.Range(0, size).All(k => eigen.EigenValues[k].Real > Flat || IsOrthogonal(k));
    }

    private (double[], Evd<double>) Factor()
    {
        double[] scale = [.. Enumerable.Range(0, size).Select(i => sum[i, i] > 0 ? 1 / Math.Sqrt(sum[i, i]) : 1)];
        double Entry(int i, int j) => sum[Math.Max(i, j), Math.Min(i, j)] * (scale[i] * scale[j]);
        Matrix<double> scaled = Matrix<double>.Build.Dense(size, size, Entry);
        return (scale, scaled.Evd(Symmetricity.Symmetric));
    }
}
