using System.Runtime.Intrinsics;

namespace Lazaret.Risk.Ensemble;

/// <summary>
/// The update A = F G U (1 + D²)^−½ G⁻¹ Fᵀ of Anderson (2001), for a covariance F G² Fᵀ, as Schneider et al. ran it.
/// U is never undone, so the n-th observation removes the spread along the n-th principal axis, whatever was observed.
/// Reflections complete U, as they do in LAPACK's singular value decomposition.
/// </summary>
internal sealed class RotatingAdjustment(Members members) : KalmanAdjustment(members)
{
    // The covariance comes from sums in single precision, so smaller entries are rounding.
    private const double Tolerance = 1e-6;

    private readonly double[] rotated = new double[MostVariables * MostVariables];
    private readonly double[] axes = new double[MostVariables * MostVariables];

    // A row for each principal axis, the widest first: F G transposed, which observations then change, and G⁻¹ Fᵀ.
    private readonly double[] root = new double[MostVariables * MostVariables];
    private readonly double[] whitening = new double[MostVariables * MostVariables];
    private int observations;

    public override void Prepare(double delta, double floor)
    {
        int count = Count;
        EstimateCovariance(rotated);
        double range = Jacobi.Diagonalize(rotated, count, Tolerance, axes);
        double added = Math.Max(Math.Max(delta * range, floor), float.Epsilon);
        for (int axis = 0; axis < count; axis++)
        {
            int rank = RankOf(axis);
            double width = Math.Sqrt(Math.Max(0, rotated[axis * (count + 1)]) + added);
            double narrowness = 1 / width;
            for (int i = 0; i < count; i++)
            {
                root[(rank * count) + i] = axes[(axis * count) + i] * width;
                whitening[(rank * count) + i] = axes[(axis * count) + i] * narrowness;
            }
        }

        observations = 0;
    }

    public override void Observe(int variable, double value, double variance)
    {
        int count = Count;
        Span<double> seen = stackalloc double[MostVariables];
        double prior = 0;
        for (int axis = 0; axis < count; axis++)
        {
            seen[axis] = root[(axis * count) + variable];
            prior += seen[axis] * seen[axis];
        }

        if (prior == 0)
        {
            return;
        }

        // The reflection in the plane normal to seen + length × pivot turns the pivot's axis into the observed direction.
        int pivot = Math.Min(observations++, count - 1);
        double length = Math.CopySign(Math.Sqrt(prior), seen[pivot]);
        double perNormal = 1 / (prior + (length * seen[pivot]));
        double step = (value - Means[variable]) / (prior + variance);
        double shrink = Math.Sqrt(variance / (prior + variance));
        for (int i = 0; i < count; i++)
        {
            double covariance = 0;
            for (int axis = 0; axis < count; axis++)
            {
                covariance += root[(axis * count) + i] * seen[axis];
            }

            Means[i] += covariance * step;
            double reflected = (covariance + (length * root[(pivot * count) + i])) * perNormal;
            for (int axis = 0; axis < count; axis++)
            {
                root[(axis * count) + i] -= reflected * seen[axis];
            }

            root[(pivot * count) + i] = -covariance / length * shrink;
        }
    }

    protected override Span<Vector256<float>> AdjustedAnomaly(int variable)
    {
        int count = Count;
        Span<Vector256<float>> adjusted = Anomaly(MostVariables);
        adjusted.Clear();
        for (int other = 0; other < count; other++)
        {
            double weight = 0;
            for (int axis = 0; axis < count; axis++)
            {
                weight += root[(axis * count) + variable] * whitening[(axis * count) + other];
            }

            Members.Add(adjusted, (float)weight, Anomaly(other));
        }

        return adjusted;
    }

    // The number of axes that are wider, with ties in their own order.
    private int RankOf(int axis)
    {
        int stride = Count + 1;
        double own = rotated[axis * stride];
        int rank = 0;
        for (int other = 0; other < Count; other++)
        {
            double theirs = rotated[other * stride];
            rank += theirs > own || (theirs == own && other < axis) ? 1 : 0;
        }

        return rank;
    }
}
