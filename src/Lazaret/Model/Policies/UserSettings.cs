using Lazaret.Settings;

namespace Lazaret.Policies;

/// <summary>How users are chosen.</summary>
public enum UserSelection
{
    /// <summary>Uniformly at random.</summary>
    Random,

    /// <summary>Whole neighbourhoods of a contact network, grown outwards from one person.</summary>
    Neighborhood,
}

/// <summary>The people who take part in random testing and risk scoring.</summary>
public sealed record UserSettings : IChecked
{
    /// <summary>Their share of the population.</summary>
    [Within(0, 1)]
    public double Share { get; init; } = 1;

    /// <summary>How they are chosen.</summary>
    public UserSelection Selection { get; init; }

    void IChecked.Check(Scenario scenario) => SettingsCheck.Require(
        Selection == UserSelection.Random || scenario.Model == Model.Network,
        "selection",
        "Neighbourhoods exist only in model = \"network\". Use \"random\".");
}
