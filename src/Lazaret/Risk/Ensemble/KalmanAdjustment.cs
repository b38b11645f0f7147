using System.Runtime.Intrinsics;

namespace Lazaret.Risk.Ensemble;

/// <summary>
/// The ensemble adjustment Kalman update of one person's variables, with a regularised covariance. Observations
/// have independent errors, so taking them one at a time gives the same mean and covariance as all at once.
/// One thread uses it at a time.
/// </summary>
internal sealed class KalmanAdjustment(Members members)
{
    private const int MostVariables = 16;

    private readonly Vector256<float>[] anomalies = new Vector256<float>[(MostVariables + 1) * members.Width];
    private readonly double[] means = new double[MostVariables], gain = new double[MostVariables];
    private readonly double[] covariance = new double[MostVariables * MostVariables];
    private readonly double[] rotated = new double[MostVariables * MostVariables];
    private int count;

    public void Clear() => count = 0;

    /// <summary>Adds a variable and returns its number.</summary>
    public int Add(ReadOnlySpan<Vector256<float>> row)
    {
        float mean = members.Mean(row);
        Span<Vector256<float>> anomaly = Anomaly(count);
        for (int i = 0; i < row.Length; i++)
        {
            anomaly[i] = row[i] - Vector256.Create(mean);
        }

        means[count] = mean;
        return count++;
    }

    /// <summary>Estimates the covariance and adds max(δ (Λmax − Λmin), <paramref name="floor"/>) to each eigenvalue.</summary>
    public void Prepare(double delta, double floor)
    {
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double entry = members.Dot(Anomaly(i), Anomaly(j)) / (members.Count - 1.0);
                covariance[(i * count) + j] = entry;
                covariance[(j * count) + i] = entry;
            }
        }

        double added = Math.Max(delta * EigenvalueRange(), floor);
        for (int i = 0; i < count; i++)
        {
            covariance[i * (count + 1)] += added;
        }
    }

    /// <summary>Assimilates one observation of a variable.</summary>
    public void Observe(int variable, double value, double variance)
    {
        double total = Math.Max(0, covariance[variable * (count + 1)]) + variance, surprise = value - means[variable];
        double shrink = 1 / (1 + Math.Sqrt(variance / total));
        Span<Vector256<float>> observed = Anomaly(MostVariables);
        Anomaly(variable).CopyTo(observed);
        for (int i = 0; i < count; i++)
        {
            gain[i] = covariance[(i * count) + variable] / total;
            means[i] += gain[i] * surprise;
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

    public double MeanOf(int variable) => means[variable];

    /// <summary>Writes a variable's members, with their spread multiplied by <paramref name="inflation"/>.</summary>
    public void CopyTo(int variable, Span<Vector256<float>> row, float inflation = 1)
    {
        Span<Vector256<float>> anomaly = Anomaly(variable);
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = (anomaly[i] * inflation) + Vector256.Create((float)means[variable]);
        }
    }

    private Span<Vector256<float>> Anomaly(int variable) => anomalies.AsSpan(variable * members.Width, members.Width);

    // Jacobi rotations. They skip entries too small to move the range by a hundredth, which is nearly all of them.
    private double EigenvalueRange()
    {
        Span<double> matrix = rotated.AsSpan(0, count * count);
        covariance.AsSpan(0, matrix.Length).CopyTo(matrix);
        for (int sweep = 0; ; sweep++)
        {
            double low = double.MaxValue;
            double high = 0;
            for (int i = 0; i < count; i++)
            {
                low = Math.Min(low, matrix[i * (count + 1)]);
                high = Math.Max(high, matrix[i * (count + 1)]);
            }

            bool changed = false;
            for (int p = 0; p < count && sweep < 20; p++)
            {
                for (int q = p + 1; q < count; q++)
                {
                    if (Math.Abs(matrix[(p * count) + q]) > 0.002 * high)
                    {
                        Rotate(matrix, p, q);
                        changed = true;
                    }
                }
            }

            if (!changed)
            {
                return high - low;
            }
        }
    }

    private void Rotate(Span<double> matrix, int p, int q)
    {
        double theta = (matrix[q * (count + 1)] - matrix[p * (count + 1)]) / (2 * matrix[(p * count) + q]);
        double tangent = Math.CopySign(1, theta) / (Math.Abs(theta) + Math.Sqrt((theta * theta) + 1));
        double cos = 1 / Math.Sqrt((tangent * tangent) + 1), sin = tangent * cos;
        void Turn(ref double a, ref double b)
        {
            double turned = (cos * a) - (sin * b);
            b = (sin * a) + (cos * b);
            a = turned;
        }

        for (int k = 0; k < count; k++)
        {
            Turn(ref matrix[(k * count) + p], ref matrix[(k * count) + q]);
        }

        for (int k = 0; k < count; k++)
        {
            Turn(ref matrix[(p * count) + k], ref matrix[(q * count) + k]);
        }
    }
}
