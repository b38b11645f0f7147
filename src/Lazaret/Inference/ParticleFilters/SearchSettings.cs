namespace Lazaret.Inference.ParticleFilters;

/// <summary>The effort and randomness of a fit to counts.</summary>
internal sealed record SearchSettings
{
    public static SearchSettings Usual { get; } = new();

    /// <summary>Independent searches.</summary>
    public int Starts { get; init; } = 20;

    public int Particles { get; init; } = 2000;

    /// <summary>Passes through the counts in each search.</summary>
    public int Iterations { get; init; } = 50;

    /// <summary>Filters that score each result.</summary>
    public int Filters { get; init; } = 10;

    /// <summary>
    /// The standard deviation of the random walk before each count, on the log or logit scale. If null, it suits the
    /// number of counts.
    /// </summary>
    public double? StepSd { get; init; }

    /// <summary>The share of that standard deviation that is left after 50 iterations.</summary>
    public double Cooling { get; init; } = 0.5;

    public bool Profiles { get; init; } = true;

    public long Seed { get; init; } = 1;

    public ParallelOptions Parallelism { get; init; } = new() { MaxDegreeOfParallelism = 1 };

    public CancellationToken Cancellation => Parallelism.CancellationToken;

    public double StepSdFor(SeirModel model) => StepSd ?? Math.Min(0.05, 0.25 / Math.Sqrt(model.Counts.Count));
}
