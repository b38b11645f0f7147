namespace Lazaret.Analysis;

/// <summary>Sample quantiles that interpolate between values, as R and NumPy do by default.</summary>
internal static class Quantiles
{
    /// <summary>The quantile of values in rising order, or NaN if there are none.</summary>
    public static double OfSorted(ReadOnlySpan<double> sorted, double share)
    {
        if (sorted.IsEmpty)
        {
            return double.NaN;
        }

        double position = Math.Clamp(share, 0, 1) * (sorted.Length - 1);
        double below = sorted[(int)position];
        double above = sorted[(int)Math.Ceiling(position)];
        return below == above ? below : below + ((above - below) * (position - (int)position));
    }
}
