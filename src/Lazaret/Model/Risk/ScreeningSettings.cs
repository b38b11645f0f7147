using Lazaret.Settings;

namespace Lazaret.Risk;

/// <summary>Wearable thermometers, read each midnight. The defaults are those of Schneider et al.</summary>
public sealed record SensorSettings
{
    /// <summary>The share of users who wear one.</summary>
    [Within(0, 1)]
    public double Share { get; init; } = 0.75;

    /// <summary>The chance that an infectious person's reading is raised.</summary>
    [Within(0, 1)]
    public double Sensitivity { get; init; } = 0.2;

    /// <summary>The chance that anyone else's is not.</summary>
    [Within(0, 1)]
    public double Specificity { get; init; } = 0.98;
}

/// <summary>Tests for past infection, taken at random each midnight. The error rates are those of Schneider et al.</summary>
public sealed record SerologySettings
{
    /// <summary>The share of users tested each day.</summary>
    [Within(0, 1)]
    public double SharePerDay { get; init; } = 0.01;

    /// <summary>The chance that a recovered person tests positive.</summary>
    [Within(0, 1)]
    public double Sensitivity { get; init; } = 0.9;

    /// <summary>The chance that anyone else tests negative.</summary>
    [Within(0, 1)]
    public double Specificity { get; init; } = 0.95;
}
