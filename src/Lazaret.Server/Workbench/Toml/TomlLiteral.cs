using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lazaret.Server.Workbench.Toml;

/// <summary>Writes a form's values as TOML on one line.</summary>
internal static class TomlLiteral
{
    public static string Key(string name) =>
        name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-') ? name : Quote(name);

    /// <param name="value">The value. Text such as 2020-03-06 becomes a date.</param>
    /// <param name="key">The key that it is for. A name stays text, whatever it looks like.</param>
    public static string Of(JsonNode value, object? key = null) => value switch
    {
        JsonObject table => Pairs(table).ToArray() is [_, ..] pairs ? $"{{ {string.Join(", ", pairs)} }}" : "{}",
        JsonArray list => $"[{string.Join(", ", list.OfType<JsonNode>().Select(item => Of(item)))}]",
        _ when value.GetValueKind() != JsonValueKind.String => value.ToJsonString(),
        _ when key is not "name" && DateOnly.TryParseExact((string)value!, "O", out _) => (string)value!,
        _ => Quote((string)value!),
    };

    public static IEnumerable<string> Pairs(JsonObject table) =>
        table.Where(entry => entry.Value is not null).Select(entry => $"{Key(entry.Key)} = {Of(entry.Value!, entry.Key)}");

    private static string Quote(string text) => $"\"{string.Concat(text.Select(Escaped))}\"";

    private static string Escaped(char letter) =>
        letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{(int)letter:X4}" : $"{letter}";
}
