using Lazaret.Settings;

namespace Lazaret.SiteWorld;

/// <summary>How fast infection passes at sites and in households.</summary>
public sealed record TransmissionSettings
{
    /// <summary>
    /// β, per hour and pair of visitors: one number, or a table by site type or site. If absent, the preset's
    /// estimate for Bern: 0.0337 (2021) or 0.4688 (2020).
    /// </summary>
    [Within(0, 100)]
    public ByGroup? SiteRatePerHour { get; init; }

    /// <summary>
    /// ξ, per hour and pair of people at home. If absent, the preset's estimate for Bern: 0.0038 (2021) or 0.2812
    /// (2020).
    /// </summary>
    [Within(0, 100)]
    public double? HouseholdRatePerHour { get; init; }

    /// <summary>
    /// γ, the rate at which contamination decays. If absent, the preset's: 6.3013 (2021) or 0.3465 (2020); with
    /// recorded contacts, at once.
    /// </summary>
    [Within(0.001, 100_000)]
    public double? DecayPerHour { get; init; }

    /// <summary>
    /// δ, the hours after which contamination is ignored. If absent, the preset's: 0.3654 (2021) or 4.6438 (2020); with
    /// recorded contacts, under a second.
    /// </summary>
    [Within(0.00001, 24)]
    public double? LingerHours { get; init; }
}
