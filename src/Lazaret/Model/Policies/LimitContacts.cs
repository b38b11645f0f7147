using Lazaret.Policies;
using Lazaret.Settings;

namespace Lazaret.NetworkWorld;

/// <summary>A lockdown on a contact network. An edge is as active as the more limited of its two people allows.</summary>
[Kind("limit-contacts")]
[OnlyIn(Model.Network)]
public sealed record LimitContacts : Measure
{
    /// <summary>λmax for those who follow it. Schneider et al. use 33, which removes 58% of contacts.</summary>
    [Within(0, 2000)]
    public double PeakContactsPerDay { get; init; } = 33;

    /// <summary>λmin for those who follow it. If absent, the network's, or the peak if that is lower.</summary>
    [Within(0, 2000)]
    public double? NightContactsPerDay { get; init; }

    /// <summary>Leave health workers free, as the paper's text does. Its runs did not.</summary>
    public bool ExemptHealthWorkers { get; init; }

    private protected override void CheckOwnKeys(Scenario scenario)
    {
        double usual = (scenario.Network ?? new NetworkSettings()).PeakContactsPerDay;
        SettingsCheck.Require(
            PeakContactsPerDay <= usual, "peak_contacts_per_day",
            $"{PeakContactsPerDay} is above the network's own peak ({usual}). A limit only lowers it.");
        SettingsCheck.Require(
            !(NightContactsPerDay > PeakContactsPerDay), "night_contacts_per_day",
            $"{NightContactsPerDay} is above the peak ({PeakContactsPerDay}). Lower it.");
    }
}
