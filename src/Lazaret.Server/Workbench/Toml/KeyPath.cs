using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lazaret.Server.Workbench.Toml;

/// <summary>The way to a value: a string for each key, and an int from 0 for each position in a list. Immutable.</summary>
internal sealed class KeyPath(params IEnumerable<object> steps)
{
    public static KeyPath Top { get; } = new();

    public IReadOnlyList<object> Steps { get; } = [.. steps];

    public int Length => Steps.Count;

    public object Last => Steps[^1];

    public KeyPath Parent => First(Length - 1);

    /// <summary>The path that a page sent, or null if it is none.</summary>
    public static KeyPath? From(IEnumerable<JsonElement> steps)
    {
        object?[] read = [.. steps.Select(object? (step) => step.ValueKind switch
        {
            JsonValueKind.String => step.GetString(),
            JsonValueKind.Number when step.TryGetInt32(out int position) && position >= 0 => position,
            _ => null,
        })];
        return read is [string, ..] && !read.Contains(null) ? new KeyPath(read!) : null;
    }

    public KeyPath Then(object step) => new([.. Steps, step]);

    public KeyPath First(int count) => new(Steps.Take(count));

    public bool StartsWith(KeyPath start) => Steps.Take(start.Length).SequenceEqual(start.Steps);

    public int StepsSharedWith(KeyPath other) => Steps.Zip(other.Steps).TakeWhile(both => both.First.Equals(both.Second)).Count();

    public bool Is(KeyPath other) => Steps.SequenceEqual(other.Steps);

    /// <summary>The value that it leads to, or null.</summary>
    public JsonNode? In(JsonNode top) => Steps.Aggregate((JsonNode?)top, (node, step) => (node, step) switch
    {
        (JsonObject table, string name) => table[name],
        (JsonArray list, int position) => list.ElementAtOrDefault(position),
        _ => null,
    });
}
