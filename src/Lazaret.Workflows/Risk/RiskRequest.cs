using Lazaret.Formats.Tables;
using Lazaret.Risk;

namespace Lazaret.Workflows;

/// <summary>The evidence to score people on, and the way to do it.</summary>
public sealed record RiskRequest : JobRequest
{
    /// <summary>Tables of <c>start, end, a, b</c>, or <c>t i j</c> lists.</summary>
    public IReadOnlyList<Input> Contacts { get; init; } = [];

    /// <summary>Tables of <c>person, time, kind, result</c>.</summary>
    public IReadOnlyList<Input> Observations { get; init; } = [];

    /// <summary>A table of <c>person</c>, with any of age, sex and other traits.</summary>
    public Input? People { get; init; }

    /// <summary>The estimator. By default that of the state or the model, and else the recommended one.</summary>
    public RiskMethod? Method { get; init; }

    /// <summary>The date at whose end to score, or a time. Nothing later is used.</summary>
    public string? AsOf { get; init; }

    /// <summary>The path of a fit of the individual-level model, for <see cref="RiskMethod.Ilm"/>.</summary>
    public string? Model { get; init; }

    /// <summary>The path of a saved state to continue from.</summary>
    public string? State { get; init; }

    /// <summary>Where to save the state for the next day's evidence.</summary>
    public string? SaveState { get; init; }

    /// <summary>How many of the highest scores get reasons.</summary>
    public int Explain { get; init; } = 100;

    /// <summary>The order in dates such as 01/02/2020, if the input does not tell.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The seconds that a row of a <c>t i j</c> list covers; 20 by default.</summary>
    public int? RecordSeconds { get; init; }

    /// <summary>The seconds in one step, if plain times in the files and in <see cref="AsOf"/> count steps.</summary>
    public int? StepSeconds { get; init; }

    /// <summary>Scenario keys that bear on scores, each written as in <c>risk.window_days=14</c>.</summary>
    public IReadOnlyList<string> Set { get; init; } = [];

    /// <summary>The seed of all randomness.</summary>
    public long? Seed { get; init; }

    /// <summary>The threads to use; all cores by default. Results do not depend on it.</summary>
    public int? Threads { get; init; }
}
