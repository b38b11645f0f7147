using Lazaret.Settings;

namespace Lazaret.NetworkWorld;

/// <summary>The SEIHRD course of Schneider et al. (Tables 1 and 3), in which every period is exponential.</summary>
public sealed record SeihrdSettings
{
    /// <summary>The age groups of New York City (Table 1).</summary>
    internal static readonly (string Name, int FromAge, double Share)[] Ages =
        [("0-17", 0, 0.207), ("18-44", 18, 0.400), ("45-64", 45, 0.245), ("65-74", 65, 0.083), ("75+", 75, 0.065)];

    /// <summary>1/σ, the mean days from exposure to becoming infectious.</summary>
    [Within(0.1, 365)]
    public double LatentDays { get; init; } = 3.7;

    /// <summary>1/γ, the mean days infectious outside hospital.</summary>
    [Within(0.1, 365)]
    public double InfectiousDays { get; init; } = 3.2;

    /// <summary>1/γ′, the mean days in hospital.</summary>
    [Within(0.1, 365)]
    public double HospitalDays { get; init; } = 5;

    /// <summary>h, the chance that an infection leads to hospital, by age.</summary>
    [Within(0, 1)]
    public ByGroup Hospitalization { get; init; } = ByAge(0.002, 0.010, 0.040, 0.076, 0.160);

    /// <summary>d, the chance that it ends in death outside hospital, by age.</summary>
    [Within(0, 1)]
    public ByGroup CommunityFatality { get; init; } = ByAge(0.000001, 0.00001, 0.001, 0.007, 0.015);

    /// <summary>d′, the chance that a patient dies, by age.</summary>
    [Within(0, 1)]
    public ByGroup HospitalFatality { get; init; } = ByAge(0.019, 0.073, 0.193, 0.327, 0.512);

    private static ByGroup ByAge(params double[] values) => new(Ages.Select((group, i) => (group.Name, values[i])));
}
