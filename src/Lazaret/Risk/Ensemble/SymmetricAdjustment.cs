using System.Runtime.Intrinsics;

namespace Lazaret.Risk.Ensemble;

/// <summary>
/// The usual update: an observation shrinks the spread of its own variable, and the others follow by regression on it.
/// </summary>
internal sealed class SymmetricAdjustment(Members members) : KalmanAdjustment(members)
{
    // Only the range of the eigenvalues is needed, and smaller entries cannot move it by a hundredth.
    private const double Tolerance = 0.002;

    private readonly double[] gain = new double[MostVariables];
    private readonly double[] covariance = new double[MostVariables * MostVariables];
    private readonly double[] rotated = new double[MostVariables * MostVariables];

    public override void Prepare(double delta, double floor)
    {
        EstimateCovariance(covariance);
        covariance.AsSpan(0, Count * Count).CopyTo(rotated);
        double range = Jacobi.Diagonalize(rotated, Count, Tolerance, vectors: []);
        double added = Math.Max(delta * range, floor);
        for (int i = 0; i < Count; i++)
        {
            covariance[i * (Count + 1)] += added;
        }
    }

    public override void Observe(int variable, double value, double variance)
    {
        int count = Count;
        double total = Math.Max(0, covariance[variable * (count + 1)]) + variance;
        double surprise = value - Means[variable];
        double shrink = 1 / (1 + Math.Sqrt(variance / total));
        Span<Vector256<float>> observed = Anomaly(MostVariables);
        Anomaly(variable).CopyTo(observed);
        for (int i = 0; i < count; i++)
        {
            gain[i] = covariance[(i * count) + variable] / total;
            Means[i] += gain[i] * surprise;
            Members.Add(Anomaly(i), (float)(-gain[i] * shrink), observed);
        }

        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
            {
                covariance[(i * count) + j] -= gain[i] * gain[j] * total;
            }
        }
    }

    protected override Span<Vector256<float>> AdjustedAnomaly(int variable) => Anomaly(variable);
}
