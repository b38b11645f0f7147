namespace Lazaret.Inference.Optimization;

/// <summary>Fits a kernel's hyperparameters by their marginal likelihood, under weak log-normal priors.</summary>
internal static class KernelFit
{
    private const int MostSteps = 40;
    private const double SettledStep = 0.02;

    // The priors keep the first few observations from suggesting a flat or a spiky function.
    private const double UsualLengthScale = 0.4, LengthScaleSpread = 1;
    private const double VarianceSpread = 1.5;
    private const double UsualNuggetShare = 1e-4, FirstNuggetShare = 0.1, NuggetSpread = 2.5;

    public static MaternKernel Fit(IReadOnlyList<Measurement> observations)
    {
        int axes = observations[0].Point.Length;
        double variance = Math.Max(1e-12, observations[0].Values.Select((_, output) =>
        {
            double mean = observations.Average(seen => seen.Values[output]);
            return observations.Average(seen => Math.Pow(seen.Values[output] - mean, 2));
        }).Average());
        IEnumerable<double> lengthScales = Enumerable.Repeat(Math.Log(UsualLengthScale), axes);
        double[] usual = [.. lengthScales, Math.Log(variance), Math.Log(variance * UsualNuggetShare)];
        double[] spreads = [.. Enumerable.Repeat(LengthScaleSpread, axes), VarianceSpread, NuggetSpread];

        // From a small nugget, the climb ends in a local optimum that explains noise by short length scales.
        double[] logs = [.. usual[..^1], Math.Log(variance * FirstNuggetShare)];

        // Resilient propagation follows the gradient's signs alone, so it needs no line search and cannot blow up.
        double[] steps = [.. usual.Select(_ => 0.3)];
        int[] lastSigns = new int[logs.Length];
        for (int step = 0; step < MostSteps && steps.Max() > SettledStep; step++)
        {
            double[] gradient = new GaussianProcess(observations, KernelOf(logs)).LikelihoodGradient();
            for (int i = 0; i < logs.Length; i++)
            {
                int sign = gradient[i] > (logs[i] - usual[i]) / (spreads[i] * spreads[i]) ? 1 : -1;
                bool overshot = sign == -lastSigns[i];
                steps[i] = overshot ? steps[i] / 2 : Math.Min(1, steps[i] * (sign == lastSigns[i] ? 1.2 : 1));
                logs[i] += sign * steps[i];
                lastSigns[i] = overshot ? 0 : sign;
            }
        }

        return KernelOf(logs);
    }

    private static MaternKernel KernelOf(double[] logs) =>
        new([.. logs[..^2].Select(Math.Exp)], Math.Exp(logs[^2]), Math.Exp(logs[^1]));
}
