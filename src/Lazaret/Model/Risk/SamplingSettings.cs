using Lazaret.Settings;

namespace Lazaret.Risk;

/// <summary>The method <c>sampling</c>.</summary>
public sealed record SamplingSettings
{
    /// <summary>
    /// Passes of each chain over all people, of which the first third are discarded. If absent, from 10,000 for a handful
    /// of people down to 150 for a million.
    /// </summary>
    [Within(30, 1_000_000)]
    public int? Sweeps { get; init; }

    /// <summary>
    /// The share of cases with symptoms who come forward for a test. With 0, not having been tested is no evidence. If
    /// absent, the scenario's, and on files it is learnt.
    /// </summary>
    [Within(0, 1)]
    public double? ComeForwardShare { get; init; }
}
