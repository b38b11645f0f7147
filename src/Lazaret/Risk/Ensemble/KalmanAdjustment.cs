using System.Runtime.Intrinsics;

namespace Lazaret.Risk.Ensemble;

/// <summary>
/// The ensemble adjustment Kalman update of one person's variables, with a regularised covariance. Observations
/// have independent errors, so taking them one at a time gives the same mean and covariance as all at once. The forms
/// of update agree on both, and differ in how the members get there. One thread uses it at a time.
/// </summary>
internal abstract class KalmanAdjustment(Members members)
{
    protected const int MostVariables = 16;

    // One row more than the variables, as scratch space.
    private readonly Vector256<float>[] anomalies = new Vector256<float>[(MostVariables + 1) * members.Width];

    protected int Count { get; private set; }

    protected double[] Means { get; } = new double[MostVariables];

    public static KalmanAdjustment Of(Adjustment form, Members members) =>
        form == Adjustment.Symmetric ? new SymmetricAdjustment(members) : new RotatingAdjustment(members);

    public void Clear() => Count = 0;

    /// <summary>Adds a variable and returns its number.</summary>
    public int Add(ReadOnlySpan<Vector256<float>> row)
    {
        float mean = members.Mean(row);
        Span<Vector256<float>> anomaly = Anomaly(Count);
        for (int i = 0; i < row.Length; i++)
        {
            anomaly[i] = row[i] - Vector256.Create(mean);
        }

        Means[Count] = mean;
        return Count++;
    }

    /// <summary>Adds max(δ (Λmax − Λmin), <paramref name="floor"/>) to the covariance's eigenvalues.</summary>
    public abstract void Prepare(double delta, double floor);

    /// <summary>Assimilates one observation of a variable.</summary>
    public abstract void Observe(int variable, double value, double variance);

    public double MeanOf(int variable) => Means[variable];

    /// <summary>Writes a variable's members, with their spread multiplied by <paramref name="inflation"/>.</summary>
    public void CopyTo(int variable, Span<Vector256<float>> row, float inflation = 1)
    {
        Span<Vector256<float>> anomaly = AdjustedAnomaly(variable);
        Vector256<float> mean = Vector256.Create((float)Means[variable]);
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = (anomaly[i] * inflation) + mean;
        }
    }

    /// <summary>The members' departures from a variable's mean, after the observations so far.</summary>
    protected abstract Span<Vector256<float>> AdjustedAnomaly(int variable);

    protected Span<Vector256<float>> Anomaly(int variable) => anomalies.AsSpan(variable * members.Width, members.Width);

    /// <summary>Writes the sample covariance, row by row.</summary>
    protected void EstimateCovariance(Span<double> covariance)
    {
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double entry = members.Dot(Anomaly(i), Anomaly(j)) / (members.Count - 1.0);
                covariance[(i * Count) + j] = entry;
                covariance[(j * Count) + i] = entry;
            }
        }
    }
}
