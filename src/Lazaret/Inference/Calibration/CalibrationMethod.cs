using Lazaret.Settings;

namespace Lazaret.Inference.Calibration;

/// <summary>What the search's Gaussian process models.</summary>
internal enum SurrogateForm
{
    /// <summary>The daily curve, from which the loss follows (Lorch et al. 2020).</summary>
    Composite,

    /// <summary>The logarithm of the loss (Lorch et al. 2021).</summary>
    Scalar,
}

/// <summary>The keys of <c>[calibration]</c> that say how hard to search and how many rollouts to spend.</summary>
internal record CalibrationMethod
{
    /// <summary>Points to evaluate in all. The default is that of Lorch et al. (2021).</summary>
    [Within(4, 1000)]
    public int Evaluations { get; init; } = 100;

    /// <summary>How many of them are Sobol points. If absent, 8 for each parameter, and at most half of all.</summary>
    [Within(2, 1000)]
    public int? InitialEvaluations { get; init; }

    /// <summary>
    /// Rollouts at a promising point. The default is that of Lorch et al. (2021). The finalists get four times as many.
    /// </summary>
    [Within(2, 10_000)]
    public int Rollouts { get; init; } = 200;

    /// <summary>
    /// What the Gaussian process models: <c>composite</c> (the daily curve) or <c>scalar</c> (the loss).
    /// </summary>
    public SurrogateForm Surrogate { get; init; }

    /// <summary>Stop rollouts that are far past the data, and give hopeless points few rollouts.</summary>
    public bool EarlyStopping { get; init; } = true;

    /// <summary>Rollouts spent on the posterior: 0 for none, or at least 1,000.</summary>
    [Within(0, 1_000_000)]
    public int PosteriorRollouts { get; init; } = 12_000;

    /// <summary>Fresh rollouts at the estimate, and as many again for the predictive bands.</summary>
    [Within(20, 20_000)]
    public int FitRollouts { get; init; } = 1000;
}
