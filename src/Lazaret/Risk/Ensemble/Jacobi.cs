namespace Lazaret.Risk.Ensemble;

/// <summary>Eigenvalues of a small covariance matrix by Jacobi's rotations, without allocating.</summary>
internal static class Jacobi
{
    private const int MostSweeps = 20;

    /// <summary>Leaves the eigenvalues on the matrix's diagonal, and returns the largest less the smallest.</summary>
    /// <param name="matrix">Row by row.</param>
    /// <param name="size">Its rows.</param>
    /// <param name="tolerance">Entries below this share of the largest eigenvalue count as zero.</param>
    /// <param name="vectors">Receives an eigenvector in each row, unless it is empty.</param>
    public static double Diagonalize(Span<double> matrix, int size, double tolerance, Span<double> vectors)
    {
        if (!vectors.IsEmpty)
        {
            vectors[..(size * size)].Clear();
            for (int i = 0; i < size; i++)
            {
                vectors[i * (size + 1)] = 1;
            }
        }

        for (int sweep = 0; ; sweep++)
        {
            double low = double.MaxValue;
            double high = 0;
            for (int i = 0; i < size; i++)
            {
                low = Math.Min(low, matrix[i * (size + 1)]);
                high = Math.Max(high, matrix[i * (size + 1)]);
            }

            bool changed = false;
            for (int p = 0; p < size && sweep < MostSweeps; p++)
            {
                for (int q = p + 1; q < size; q++)
                {
                    if (Math.Abs(matrix[(p * size) + q]) > tolerance * high)
                    {
                        Rotate(matrix, size, p, q, vectors);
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

    private static void Rotate(Span<double> matrix, int size, int p, int q, Span<double> vectors)
    {
        double theta = (matrix[q * (size + 1)] - matrix[p * (size + 1)]) / (2 * matrix[(p * size) + q]);
        double tangent = Math.CopySign(1, theta) / (Math.Abs(theta) + Math.Sqrt((theta * theta) + 1));
        double cos = 1 / Math.Sqrt((tangent * tangent) + 1);
        double sin = tangent * cos;
        for (int k = 0; k < size; k++)
        {
            Turn(ref matrix[(k * size) + p], ref matrix[(k * size) + q], cos, sin);
        }

        for (int k = 0; k < size; k++)
        {
            Turn(ref matrix[(p * size) + k], ref matrix[(q * size) + k], cos, sin);
        }

        for (int k = 0; k < size && !vectors.IsEmpty; k++)
        {
            Turn(ref vectors[(p * size) + k], ref vectors[(q * size) + k], cos, sin);
        }
    }

    private static void Turn(ref double a, ref double b, double cos, double sin)
    {
        double turned = (cos * a) - (sin * b);
        b = (sin * a) + (cos * b);
        a = turned;
    }
}
