using Lazaret.Mobility;
using Lazaret.Settings;

namespace Lazaret.NetworkWorld;

/// <summary>The contact network and its rates. The defaults are those of Schneider et al. (2022).</summary>
public sealed record NetworkSettings : IChecked
{
    internal const int DefaultPeople = 10_000;

    /// <summary>People in a generated block model. If no source is given, 10,000.</summary>
    [Within(50, 20_000_000)]
    public int? People { get; init; }

    /// <summary>A file with one linked pair a line, in place of the block model.</summary>
    public EdgeList? Edges { get; init; }

    /// <summary>A file of recorded contacts, replayed from day 0 in place of the block model and the daily cycle.</summary>
    public ContactLog? Contacts { get; init; }

    /// <summary>Play the recorded contacts again each time that their last day ends.</summary>
    public bool Repeat { get; init; }

    /// <summary>
    /// How many of the first people are health workers, who meet patients. If absent, 4.6% of a block model and nobody
    /// in a file.
    /// </summary>
    [Within(0, Scenario.MostPeople)]
    public int? HealthWorkers { get; init; }

    /// <summary>β, infections per day of contact between an infectious and a susceptible person.</summary>
    [Within(0, 10_000)]
    public double TransmissionPerDay { get; init; } = 12;

    /// <summary>The factor on β for a patient in hospital.</summary>
    [Within(0, 1)]
    public double PatientInfectiousness { get; init; } = 0.1;

    /// <summary>The mean number of health workers whom a patient meets.</summary>
    [Within(0, 100)]
    public double WorkersPerPatient { get; init; } = 5;

    /// <summary>λmax, the contacts per day that a person of mean degree begins at noon.</summary>
    [Within(0.01, 2000)]
    public double PeakContactsPerDay { get; init; } = 84;

    /// <summary>λmin, the same at night.</summary>
    [Within(0, 2000)]
    public double NightContactsPerDay { get; init; } = 4;

    /// <summary>Both rates for someone in isolation. The paper's text says 4; its runs used 2.</summary>
    [Within(0, 2000)]
    public double IsolatedContactsPerDay { get; init; } = 2;

    /// <summary>The mean length of a contact, in minutes.</summary>
    [Within(0.01, 1440)]
    public double ContactMinutes { get; init; } = 2;

    /// <summary>
    /// The degree by which a person's rates are divided among edges. If absent, the network's mean, as in the paper's
    /// runs; its text says 10.
    /// </summary>
    [Within(1, 100_000)]
    public double? NominalDegree { get; init; }

    /// <summary>The paper's course of disease, which applies unless the scenario has a <c>disease</c>.</summary>
    public SeihrdSettings Course { get; init; } = new();

    void IChecked.Check(Scenario scenario)
    {
        SettingsCheck.Require(
            new object?[] { People, Edges, Contacts }.Count(source => source is not null) <= 1,
            People is null ? "contacts" : "people",
            "The network has more than one source. Give only one of 'people', 'edges' and 'contacts'.");
        SettingsCheck.Require(
            !Repeat || Contacts is not null, "repeat", "Only recorded contacts repeat. Remove it, or give 'contacts'.");
        SettingsCheck.Require(
            Contacts is null || !(HealthWorkers > 0), "health_workers",
            "Recorded contacts have no hospital. Remove 'health_workers'.");
        SettingsCheck.Require(
            Contacts is null || (NominalDegree is null && ContactMinutes == new NetworkSettings().ContactMinutes),
            NominalDegree is null ? "contact_minutes" : "nominal_degree",
            "Recorded contacts keep their own times and lengths. Remove this key.");
        SettingsCheck.Require(
            NightContactsPerDay <= PeakContactsPerDay,
            "night_contacts_per_day",
            $"{NightContactsPerDay} is above peak_contacts_per_day ({PeakContactsPerDay}). Lower it.");
        SettingsCheck.Require(
            scenario.Disease is null || Course == new SeihrdSettings(), "course",
            "The scenario's 'disease' replaces this course. Remove one of them.");
    }
}
