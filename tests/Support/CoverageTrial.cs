using Lazaret.Inference.Calibration;
using Lazaret.Randomness;

namespace Lazaret.Tests.Support;

/// <summary>
/// A calibration to one simulated data set whose parameters are known. They are drawn from the prior, so exact 90%
/// intervals would hold them in nine trials of ten.
/// </summary>
/// <param name="Truth">The values that made the data.</param>
/// <param name="Result">What the calibration found.</param>
internal sealed record CoverageTrial(double[] Truth, CalibrationResult Result)
{
    // Beyond every stage of a calibration, so that the data shares no randomness with its fit.
    private const int FirstDataRollout = FirstRollout.Prediction + 100_000_000;

    /// <summary>Replaces the counts of the problem's targets with those of one rollout, and calibrates to them.</summary>
    public static CoverageTrial Run(CalibrationProblem problem, CalibrationMethod method, int trial)
    {
        RandomKey key = RandomKey.FromSeed(trial).With("truth");
        double[] truth = problem.ValuesAt([.. problem.Parameters.Select((_, axis) => key.With(axis).Uniform)]);
        Simulator simulator = problem.Model(truth);
        Band[] data = Band.Simulate(
            problem.Targets, _ => simulator, FirstDataRollout + trial, 1, new ParallelOptions(), () => { });
        Target[] targets = [.. problem.Targets.Select((target, i) => target with { Observed = data[i].Mean })];
        return new CoverageTrial(truth, new Calibrator(problem with { Targets = targets }, method, trial).Run());
    }

    /// <summary>Whether a parameter's interval holds the truth. Without a posterior, it does not.</summary>
    public bool Covers(int parameter) =>
        Result.Posterior?.Interval(parameter) is var (low, high) && low <= Truth[parameter] && Truth[parameter] <= high;

    /// <summary>The interval's width as a share of the range between the bounds.</summary>
    public double Width(int parameter) => Result.Posterior?.Interval(parameter) is var (low, high)
        ? Result.Problem.Parameters[parameter].PositionOf(high) - Result.Problem.Parameters[parameter].PositionOf(low)
        : 1;
}
