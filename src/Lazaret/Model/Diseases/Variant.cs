using Lazaret.Settings;

namespace Lazaret.Diseases;

/// <summary>A variant of the disease. The one that <c>[seeds]</c> introduces is called <c>original</c>.</summary>
public sealed record Variant : IChecked
{
    internal const string Original = "original";
    internal const int Most = 32;

    /// <summary>Its name in results and in <c>cross_immunity</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The day on which it is introduced.</summary>
    public Day From { get; init; }

    /// <summary>People exposed to it on that day.</summary>
    [Within(0, Scenario.MostPeople)]
    public int Exposed { get; init; }

    /// <summary>Exposures from outside from that day on, per 100,000 people and week.</summary>
    [Within(0, 100_000)]
    [Key("imports_per_100k_per_week")]
    public double ImportsPer100KPerWeek { get; init; }

    /// <summary>A factor on transmission rates.</summary>
    [Within(0, 20)]
    public double Transmissibility { get; init; } = 1;

    /// <summary>A factor on the chances of admission and death.</summary>
    [Within(0, 100)]
    public double Severity { get; init; } = 1;

    /// <summary>
    /// The protection against it from infection with another variant: one number, or a table by variant. It also
    /// holds the other way round, unless that variant gives its own. If absent, protection is full.
    /// </summary>
    [Within(0, 1)]
    public ByGroup? CrossImmunity { get; init; }

    /// <summary>The share of a vaccine's protection against infection and onward transmission that it escapes.</summary>
    [Within(0, 1)]
    public double VaccineEscape { get; init; }

    internal static string[] NamesIn(Scenario scenario) => [Original, .. scenario.Variants.Select(variant => variant.Name)];

    void IChecked.Check(Scenario scenario)
    {
        string[] names = NamesIn(scenario);
        SettingsCheck.Require(names.Length <= Most, "", $"There are {names.Length} variants with the original. Keep to {Most}.");
        SettingsCheck.Require(
            names.Count(name => name == Name) == 1, "name", $"'{Name}' is taken. Give each variant its own name.");
        SettingsCheck.Require(From.Since(scenario.Start) >= 0, "from", $"{From} is before the start. Give a later day.");
        SettingsCheck.Require(Exposed > 0 || ImportsPer100KPerWeek > 0, "",
            "Nothing introduces this variant. Give 'exposed' or 'imports_per_100k_per_week'.");
        CrossImmunity?.For(names, "variant", "cross_immunity", absent: 1);
    }
}
