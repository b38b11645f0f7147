namespace Lazaret.Inference.Calibration;

/// <summary>What a calibration found.</summary>
/// <param name="Problem">What was fitted.</param>
/// <param name="Evaluations">Every evaluation, in order.</param>
/// <param name="Posterior">The posterior, or null if none was asked for or found.</param>
/// <param name="Fits">Each target beside fresh rollouts.</param>
/// <param name="PredictedError">The surrogate's error at any point of the unit cube.</param>
internal sealed record CalibrationResult(
    CalibrationProblem Problem, IReadOnlyList<Evaluation> Evaluations, Posterior? Posterior,
    IReadOnlyList<TargetFit> Fits, Func<double[], double> PredictedError)
{
    public Evaluation Best => ParameterSearch.Best(Evaluations);

    /// <summary>The value of each parameter at the best fit.</summary>
    public double[] Estimate => Problem.ValuesAt(Best.Point);

    /// <summary>Each parameter's best fit, with the posterior's interval if there is one.</summary>
    public IEnumerable<Estimate> Estimates => Estimate.Select((value, axis) =>
    {
        (double low, double high) = Posterior?.Interval(axis) ?? (double.NaN, double.NaN);
        return new Estimate(Problem.Parameters[axis].Key, "", value) { Low = low, High = high, Level = Posterior.IntervalShare };
    });

    /// <summary>The root of the loss on fresh rollouts, in cases.</summary>
    public double Error => Math.Sqrt(
        Fits.Sum(fit => fit.Target.Weight * Math.Pow(fit.Error(fit.Target.FittedDays), 2))
        / Fits.Sum(fit => fit.Target.Weight));
}
