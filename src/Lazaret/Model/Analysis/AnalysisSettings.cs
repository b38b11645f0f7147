using Lazaret.Settings;

namespace Lazaret.Analysis;

/// <summary>The periods that the analyses of each rollout cover.</summary>
public sealed record AnalysisSettings
{
    /// <summary>The papers' tracing window.</summary>
    internal const int UsualPositiveDays = 10;

    /// <summary>The days whose newly infectious cases, and whose visits, enter the fits of secondary cases.</summary>
    public AnalysisPeriod Dispersion { get; init; } = new();

    /// <summary>The days for which each site's exposure probability is estimated.</summary>
    [OnlyIn(Model.Sites)]
    public AnalysisPeriod Narrowcasting { get; init; } = new();

    /// <summary>
    /// Narrowcasting counts a positive's visits from this many days before their result to as many after. 10 by
    /// default.
    /// </summary>
    [Within(0, 60)]
    [OnlyIn(Model.Sites)]
    public int PositiveDays { get; init; } = UsualPositiveDays;

    /// <summary>The share of people, at random, whose visits narrowcasting sees. Exposures are scaled up to everyone.</summary>
    [Within(0.001, 1)]
    [OnlyIn(Model.Sites)]
    public double NarrowcastingAdoption { get; init; } = 1;

    /// <summary>
    /// Reports give the chance of more infections than this, seeds included. If absent, 10, or a round number of at least
    /// twice the seeds.
    /// </summary>
    [Within(0, Scenario.MostPeople)]
    public int? OutbreakThreshold { get; init; }
}
