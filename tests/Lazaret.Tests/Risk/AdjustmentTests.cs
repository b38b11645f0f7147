using System.Runtime.Intrinsics;
using Lazaret.Randomness;
using Lazaret.Risk.Ensemble;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Lazaret.Tests.Risk;

public class AdjustmentTests
{
    private const int Size = 61;
    private const int Variables = 5;

    private static readonly Members Members = new(Size);

    [Theory]
    [InlineData(Adjustment.Symmetric, 0)]
    [InlineData(Adjustment.Symmetric, 0.05)]
    [InlineData(Adjustment.Rotating, 0)]
    [InlineData(Adjustment.Rotating, 0.05)]
    public void The_update_has_the_mean_and_covariance_of_the_closed_form(Adjustment form, double delta)
    {
        Matrix<double> prior = Prior(2);
        Matrix<double> posterior = Update(form, prior, delta, (1, 2.5, 0.3), (3, -1, 2));

        Matrix<double> precision = Regularized(prior, delta).Inverse();
        Matrix<double> expected = (precision + CreateMatrix.DenseOfDiagonalArray([0, 1 / 0.3, 0, 1 / 2.0, 0])).Inverse();
        Vector<double> mean =
            expected * ((precision * prior.RowSums() / Size) + CreateVector.Dense([0, 2.5 / 0.3, 0, -1 / 2.0, 0]));
        Assert.InRange(((posterior.RowSums() / Size) - mean).InfinityNorm(), 0, delta == 0 ? 1e-4 : 2e-3);
        if (delta == 0)
        {
            Assert.InRange((Covariance(posterior) - expected).InfinityNorm(), 0, 1e-3);
        }
    }

    [Theory]
    [InlineData(3, new[] { 4 })]
    [InlineData(4, new[] { 2, 0 })]
    public void The_rotating_update_moves_each_member_as_Andersons_matrix_does(long seed, int[] observed)
    {
        const double Delta = 0.05;
        const double Variance = 1e-12;
        Matrix<double> prior = Prior(seed);
        Svd<double> principal = Regularized(prior, Delta).Svd();
        Matrix<double> root = principal.U * CreateMatrix.DenseOfDiagonalVector(principal.S.PointwiseSqrt());
        Svd<double> seen = (CreateMatrix.DenseOfColumnVectors(observed.Select(root.Row)) / Math.Sqrt(Variance)).Svd();
        Matrix<double> shrink = CreateMatrix.DenseDiagonal(
            Variables, Variables, axis => axis < observed.Length ? 1 / Math.Sqrt(1 + (seen.S[axis] * seen.S[axis])) : 1);
        Matrix<double> expected = root * seen.U * shrink * root.Inverse() * Anomalies(prior);

        Matrix<double> posterior = Update(Adjustment.Rotating, prior, Delta, [.. observed.Select(row => (row, 0.5, Variance))]);

        Assert.InRange((Anomalies(posterior) - expected).Enumerate().Max(Math.Abs), 0, 1e-3);
    }

    [Fact]
    public void Only_the_rotating_update_takes_the_spread_of_a_wide_variable_that_nothing_observed()
    {
        RandomStream random = RandomKey.FromSeed(5).Stream();
        Matrix<double> prior = CreateMatrix.Dense(Variables, Size, (row, _) => (row == 0 ? 3 : 0.001) * random.Normal());
        double Kept(Adjustment form) => Covariance(Update(form, prior, 0.01, (2, 0, 1e-12)))[0, 0] / Covariance(prior)[0, 0];

        Assert.Equal(1, Kept(Adjustment.Symmetric), 1e-3);
        Assert.Equal(0, Kept(Adjustment.Rotating), 1e-3);
    }

    [Theory]
    [InlineData(Adjustment.Symmetric)]
    [InlineData(Adjustment.Rotating)]
    public void Members_without_spread_survive_more_observations_than_variables(Adjustment form)
    {
        Matrix<double> prior = CreateMatrix.Dense(Variables, Size, 0.25);
        Matrix<double> posterior = Update(form, prior, 0, [.. Enumerable.Range(0, 20).Select(i => (i % 2, 0.5, 1e-12))]);

        Assert.Equal(prior, posterior);
    }

    private static Matrix<double> Prior(long seed)
    {
        RandomStream random = RandomKey.FromSeed(seed).Stream();
        return CreateMatrix.Dense(Variables, Variables, (_, _) => random.Normal())
            * CreateMatrix.Dense(Variables, Size, (_, _) => 1 + random.Normal());
    }

    private static Matrix<double> Update(
        Adjustment form, Matrix<double> prior, double delta, params (int Variable, double Value, double Variance)[] observations)
    {
        var kalman = KalmanAdjustment.Of(form, Members);
        var row = new Vector256<float>[Members.Width];
        foreach (Vector<double> values in prior.EnumerateRows())
        {
            Array.Fill(row, Vector256.Create(1e6f));
            values.ToSingle().ToArray().CopyTo(Members.Values(row));
            kalman.Add(row);
        }

        kalman.Prepare(delta, floor: 0);
        Array.ForEach(observations, seen => kalman.Observe(seen.Variable, seen.Value, seen.Variance));
        return CreateMatrix.DenseOfRows(Enumerable.Range(0, Variables).Select(variable =>
        {
            kalman.CopyTo(variable, row);
            return Members.Values(row).ToArray().Select(value => (double)value);
        }));
    }

    private static Matrix<double> Anomalies(Matrix<double> members) =>
        members - (members.RowSums() / Size).OuterProduct(CreateVector.Dense(Size, 1.0));

    private static Matrix<double> Covariance(Matrix<double> members) =>
        Anomalies(members).TransposeAndMultiply(Anomalies(members)) / (Size - 1);

    private static Matrix<double> Regularized(Matrix<double> members, double delta)
    {
        Vector<double> eigenvalues = Covariance(members).Svd().S;
        return Covariance(members) + (CreateMatrix.DenseIdentity<double>(Variables) * delta * (eigenvalues[0] - eigenvalues[^1]));
    }
}
