using Lazaret.Settings;

namespace Lazaret.Diseases;

/// <summary>
/// Limits on hospital care. A patient who finds no free bed goes without for the whole stay, but counts as
/// hospitalized.
/// </summary>
public sealed record HospitalSettings
{
    /// <summary>Ordinary beds. If absent, there is no limit.</summary>
    [Within(0, Scenario.MostPeople)]
    public int? Beds { get; init; }

    /// <summary>Intensive-care beds. If absent, there is no limit.</summary>
    [Within(0, Scenario.MostPeople)]
    public int? IntensiveCareBeds { get; init; }

    /// <summary>
    /// The chance that a patient who would have lived dies for want of an ordinary bed. The default is an assumption.
    /// </summary>
    [Within(0, 1)]
    public double ExcessFatality { get; init; } = 0.1;

    /// <summary>The same for want of an intensive-care bed. The default is an assumption.</summary>
    [Within(0, 1)]
    public double IntensiveCareExcessFatality { get; init; } = 0.5;
}
