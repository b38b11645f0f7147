using MathNet.Numerics.Statistics;

namespace Lazaret.Inference.Calibration;

/// <summary>One target beside fresh rollouts.</summary>
/// <param name="Target">The data.</param>
/// <param name="AtEstimate">Rollouts at the estimate, which vary by chance alone.</param>
/// <param name="Predictive">Rollouts that each draw their parameters from the posterior, if there is one.</param>
internal sealed record TargetFit(Target Target, Band AtEstimate, Band? Predictive)
{
    /// <summary>The root mean square error of the mean at the estimate on these days, or NaN if there are none.</summary>
    public double Error(int[] days) =>
        Math.Sqrt(days.Select(day => Math.Pow(AtEstimate.Mean[day] - Target.Observed[day], 2)).Mean());

    /// <summary>
    /// The share of these days on which the data lie in the predictive band, or without one in the band at the
    /// estimate.
    /// </summary>
    public double ShareInBand(int[] days)
    {
        Band band = Predictive ?? AtEstimate;
        bool IsInBand(int day)
        {
            double count = Math.Round(Target.Observed[day]);
            return band.Low[day] <= count && count <= band.High[day];
        }

        return days.Count(IsInBand) / (double)days.Length;
    }
}
