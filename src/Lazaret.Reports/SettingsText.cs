using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lazaret.Reports;

/// <summary>The settings in <c>run.json</c> as the dotted keys that <c>--set</c> takes.</summary>
internal static class SettingsText
{
    // The page escapes its text itself.
    private static readonly JsonSerializerOptions Plain = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Each key with its value, one to a line.</summary>
    public static string Lines(JsonNode? settings) =>
        string.Join('\n', Flatten(settings, "").Select(setting => $"{setting.Key} = {setting.Value}"));

    /// <summary>What is changed or dropped, with a line for each table.</summary>
    public static string[] Changes(JsonNode? before, JsonNode? after)
    {
        (string Key, string Value)[] old = [.. Flatten(before, "")], now = [.. Flatten(after, "")];
        HashSet<string> keys = [.. now.Select(setting => setting.Key)];
        HashSet<string> tables = [.. keys.Select(TableOf)];
        IEnumerable<string> changed = now.Except(old).GroupBy(setting => TableOf(setting.Key)).Select(table =>
            (table.Key == "" ? "" : $"{table.Key}: ")
            + string.Join(", ", table.Select(setting => $"{setting.Key[table.Key.Length..].TrimStart('.')} = {setting.Value}")));
        IEnumerable<string> dropped = old.Select(setting => setting.Key).Where(key => !keys.Contains(key))
            .Select(key => $"no {(tables.Contains(TableOf(key)) ? key : TableOf(key))}").Distinct();
        return [.. changed, .. dropped];
    }

    private static string TableOf(string key) => key[..Math.Max(0, key.IndexOf('.'))];

    private static IEnumerable<(string Key, string Value)> Flatten(JsonNode? node, string key) => node switch
    {
        JsonObject table => table.SelectMany(entry => Flatten(entry.Value, key == "" ? entry.Key : $"{key}.{entry.Key}")),
        JsonArray list when list.All(item => item is JsonObject) =>
            list.SelectMany((item, i) => Flatten(item, $"{key}[{i + 1}]")),
        _ => [(key, node?.ToJsonString(Plain) ?? "")],
    };
}
