namespace Lazaret.Experiments;

/// <summary>What happened in one simulated epidemic.</summary>
public sealed record RolloutResult
{
    /// <summary>The name of its arm.</summary>
    public string Arm { get; init; } = "";

    /// <summary>Its number, from 0. Rollouts of different arms with one number share their randomness.</summary>
    public int Rollout { get; init; }

    /// <summary>The counts at the end of day 0, 1, ….</summary>
    public required IReadOnlyList<DailyCounts> Daily { get; init; }

    /// <summary>The columns of <c>rollouts.csv</c> by name, in order, such as <c>infected</c>. NaN where undefined.</summary>
    public required IReadOnlyDictionary<string, double> Metrics { get; init; }

    /// <summary>Its rows of the other result files.</summary>
    internal IReadOnlyList<ResultTable> Tables { get; init; } = [];
}
