using Lazaret.Settings;

namespace Lazaret.Policies;

/// <summary>The ways to find a positive's contacts.</summary>
public enum TracingKind
{
    /// <summary>An app on both people's phones sees visits that overlap.</summary>
    Proximity,

    /// <summary>Check-ins by both people also show who arrived while contamination lingered.</summary>
    Location,

    /// <summary>As location at the sites that have a beacon, and as proximity elsewhere.</summary>
    Beacon,

    /// <summary>
    /// An interview finds the visits that the positive recalls, and a share of those who overlapped them. It needs no
    /// app.
    /// </summary>
    Manual,
}

/// <summary>How a positive's contacts are found, and what happens to them.</summary>
public sealed record TracingSettings : IChecked
{
    /// <summary>How contacts are found.</summary>
    public TracingKind Kind { get; init; }

    /// <summary>The first day on which positives are traced.</summary>
    public Day? From { get; init; }

    /// <summary>The last such day.</summary>
    public Day? To { get; init; }

    /// <summary>
    /// The share of people who carry the app, by age. In manual tracing, the share of positives who are interviewed.
    /// </summary>
    [Within(0, 1)]
    public ByGroup Adoption { get; init; } = 1;

    /// <summary>Days before the result that are searched.</summary>
    [Within(0, 60)]
    public double WindowDays { get; init; } = 10;

    /// <summary>The least contact time, summed for each pair over the window, in minutes.</summary>
    [Within(0, 86_400)]
    public double MinContactMinutes { get; init; } = 15;

    /// <summary>The site types at which contacts are seen. If empty, all.</summary>
    public IReadOnlyList<string> SiteTypes { get; init; } = [];

    /// <summary>The share of sites that have a beacon, those with the most regulars first.</summary>
    [Within(0, 1)]
    public double BeaconShare { get; init; } = 1;

    /// <summary>The chance that the positive's visit is recalled, or registered by the app.</summary>
    [Within(0, 1)]
    public double Recall { get; init; } = 1;

    /// <summary>The chance that a contact who was found is reached.</summary>
    [Within(0, 1)]
    public double Reach { get; init; } = 1;

    /// <summary>Hours from the result until contacts are reached.</summary>
    [Within(0, 720)]
    public double DelayHours { get; init; }

    /// <summary>Quarantine contacts.</summary>
    public bool Quarantine { get; init; } = true;

    /// <summary>Test contacts.</summary>
    public bool Test { get; init; }

    /// <summary>Quarantine only contacts with at least this exposure probability.</summary>
    [Within(0, 1)]
    public double QuarantineThreshold { get; init; }

    /// <summary>Test only contacts with at least this exposure probability.</summary>
    [Within(0, 1)]
    public double TestThreshold { get; init; }

    /// <summary>Quarantine only this many of a positive's contacts, by exposure probability.</summary>
    [Within(0, Scenario.MostPeople)]
    public int? QuarantineTop { get; init; }

    /// <summary>Test only this many of a positive's contacts, by exposure probability.</summary>
    [Within(0, Scenario.MostPeople)]
    public int? TestTop { get; init; }

    void IChecked.Check(Scenario scenario)
    {
        SettingsCheck.RequirePeriod(From, To, scenario);
        SettingsCheck.Require(BeaconShare == 1 || Kind == TracingKind.Beacon, "beacon_share", "This needs kind = \"beacon\".");
        SettingsCheck.Require(Test || (TestTop is null && TestThreshold == 0), TestTop is null ? "test_threshold" : "test_top",
            "This needs test = true.");
        SettingsCheck.Require(
            Quarantine || (QuarantineTop is null && QuarantineThreshold == 0),
            QuarantineTop is null ? "quarantine_threshold" : "quarantine_top",
            "This needs quarantine = true.");
    }
}
