namespace Lazaret.Risk.Sampling;

/// <summary>All that the sampling estimator knows before the first day. Immutable.</summary>
/// <param name="Disease">How infections run.</param>
/// <param name="Hosts">Each person's traits.</param>
internal sealed record SamplingModel(NaturalHistory Disease, Host[] Hosts)
{
    public KnownParameters Known { get; init; } = new();

    /// <summary>The mean days until a recovered person is susceptible again.</summary>
    public double ImmunityDays { get; init; } = double.PositiveInfinity;

    /// <summary>The last days, whose tests may not have come back.</summary>
    public int PendingDays { get; init; }

    /// <inheritdoc cref="SamplingProblem.LeadDays"/>
    public double LeadDays { get; init; } = 0.5;

    /// <inheritdoc cref="SamplingProblem.TracesSources"/>
    public bool TracesSources { get; init; }

    /// <summary>The sweeps of each chain, if they are not to follow from the number of people.</summary>
    public int? Sweeps { get; init; }
}
