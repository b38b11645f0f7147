using Lazaret.Experiments;

namespace Lazaret.Inference.Calibration;

/// <summary>
/// Runs one rollout and shows each day's counts to <paramref name="stopAfter"/>, until that returns true. Thread-safe.
/// </summary>
internal delegate void Simulator(int rollout, Func<int, DailyCounts, bool> stopAfter);

/// <summary>What is fitted to what.</summary>
/// <param name="Parameters">The numbers to fit.</param>
/// <param name="Targets">The data.</param>
/// <param name="Model">The simulator for given values of the parameters. Thread-safe.</param>
internal sealed record CalibrationProblem(
    IReadOnlyList<FittedParameter> Parameters, IReadOnlyList<Target> Targets, Func<double[], Simulator> Model)
{
    /// <summary>The model that scores the result, if a cheaper one stands in for it during the fit.</summary>
    public Func<double[], Simulator>? FullModel { get; init; }

    public double[] ValuesAt(double[] point) => [.. Parameters.Select((parameter, axis) => parameter.ValueAt(point[axis]))];
}

/// <summary>
/// The first rollout of each stage. The stages share no randomness, so none is flattered by another's luck, and
/// running the fitted scenario repeats the rollouts of the fit.
/// </summary>
internal static class FirstRollout
{
    public const int Fit = 0;
    public const int Search = 100_000_000;
    public const int Pilot = 200_000_000;
    public const int Posterior = 300_000_000;
    public const int Prediction = 400_000_000;
}
