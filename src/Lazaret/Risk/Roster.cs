namespace Lazaret.Risk;

internal enum Sex : byte
{
    Unknown,
    Female,
    Male,
}

/// <summary>The people who are scored, numbered from 0, and what is known of them beforehand. Immutable.</summary>
/// <param name="Count">How many there are.</param>
internal sealed record Roster(int Count)
{
    /// <summary>Each person's age in years, NaN where unknown. Empty if none is known.</summary>
    public IReadOnlyList<float> Ages { get; init; } = [];

    /// <summary>Each person's sex. Empty if none is known.</summary>
    public IReadOnlyList<Sex> Sexes { get; init; } = [];

    /// <summary>Numeric traits by name, one value per person, NaN where unknown.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Traits { get; init; } =
        new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>Traits that are text, by name, one value per person, empty where unknown.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Labels { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    public double AgeOf(int person) => Ages.Count == 0 ? double.NaN : Ages[person];

    public Sex SexOf(int person) => Sexes.Count == 0 ? Sex.Unknown : Sexes[person];
}
