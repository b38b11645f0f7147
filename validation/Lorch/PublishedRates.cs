using Lazaret.Epidemics;

namespace Lazaret.Validation.Lorch;

/// <summary>A row of the 2020 paper's Table 6. Its program takes rates per day, and ξ without the kernel's plateau.</summary>
internal sealed record PublishedRates(double Beta, double Xi, double Skipped)
{
    private const double Plateau = 2.309;

    public static PublishedRates Tuebingen { get; } = new(0.7450, 1.0842, 0.8116);

    public static PublishedRates Kaiserslautern { get; } = new(0.3004, 0.4548, 0.6327);

    public double SiteRatePerHour => Beta / Clock.HoursPerDay;

    public double HouseholdRatePerHour => Xi / Clock.HoursPerDay / Plateau;

    /// <summary>Overrides for a fitted scenario.</summary>
    public string[] Keys =>
    [
        $"{TownFit.SiteRate}={SiteRatePerHour}",
        $"{TownFit.HouseholdRate}={HouseholdRatePerHour}",
        $"{TownFit.Strength}={Skipped}",
    ];
}
