using MathNet.Numerics;

namespace Lazaret.Analysis;

/// <summary>The time from one case to a case that it causes: one day plus a gamma distribution, as in Cori et al.</summary>
/// <param name="MeanDays">More than 1.</param>
/// <param name="SdDays">More than 0.</param>
internal readonly record struct SerialInterval(double MeanDays, double SdDays)
{
    /// <summary>The chance of an interval of 0, 1, … whole days, between cases that fall evenly over their days.</summary>
    public double[] ByDay(int days)
    {
        double scale = SdDays * SdDays / (MeanDays - 1), shape = (MeanDays - 1) / scale;

        // The gamma's distribution function, integrated. Its second difference splits each interval between two days.
        double Below(double ofShape, double x) => SpecialFunctions.GammaLowerRegularized(ofShape, x / scale);
        double Integral(double x) => x <= 0 ? 0 : (x * Below(shape, x)) - (shape * scale * Below(shape + 1, x));

        double WeightOn(int day) => Math.Max(0, Integral(day) - (2 * Integral(day - 1)) + Integral(day - 2));
        int length = Math.Min(days, (int)(MeanDays + (20 * SdDays)) + 3);
        return [.. Enumerable.Range(0, length).Select(WeightOn)];
    }
}
