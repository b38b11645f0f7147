using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Lazaret.Formats.Toml;

/// <summary>Writes trees of values as TOML or JSON.</summary>
internal static class TomlText
{
    /// <summary>A whole file: plain keys, then a header for each top-level table. Deeper tables are inline.</summary>
    public static string Document(TomlTable root)
    {
        var text = new StringBuilder();
        string[] headed = [.. root.Entries.Keys.Where(name => HasHeader(root[name]!))];
        Append(text, root.Without(headed));
        foreach (string name in headed)
        {
            TomlNode node = root[name]!;
            foreach (TomlTable table in ((node as TomlList)?.Items ?? [node]).Cast<TomlTable>())
            {
                text.Append(node is TomlList ? $"\n[[{Key(name)}]]\n" : $"\n[{Key(name)}]\n");
                Append(text, table);
            }
        }

        return text.ToString().TrimStart('\n');
    }

    /// <summary>A value on one line.</summary>
    public static string Inline(TomlNode node) => node switch
    {
        TomlTable { Entries.Count: 0 } => "{}",
        TomlTable table =>
            $"{{ {string.Join(", ", table.Entries.Keys.Select(name => $"{Key(name)} = {Inline(table[name]!)}"))} }}",
        TomlList list => $"[{string.Join(", ", list.Items.Select(Inline))}]",
        _ => ((TomlValue)node).Value switch
        {
            string text => Quote(text),
            bool flag => flag ? "true" : "false",
            double number when !double.IsFinite(number) => double.IsNaN(number) ? "nan" : number > 0 ? "inf" : "-inf",
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
            var number => Convert.ToString(number, CultureInfo.InvariantCulture)!,
        },
    };

    /// <summary>The same values as JSON, with dates as text.</summary>
    public static JsonNode Json(TomlNode node) => node switch
    {
        TomlTable table =>
            new JsonObject(table.Entries.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)Json(entry.Value)))),
        TomlList list => new JsonArray([.. list.Items.Select(Json)]),
        TomlValue { Value: string text } => JsonValue.Create(text),
        TomlValue { Value: bool flag } => JsonValue.Create(flag),
        TomlValue { Value: long whole } => JsonValue.Create(whole),
        TomlValue { Value: double number } when double.IsFinite(number) => JsonValue.Create(number),
        _ => JsonValue.Create(Inline(node)),
    };

    public static string Key(string name) =>
        name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-') ? name : Quote(name);

    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char letter in text)
        {
            quoted.Append(letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{(int)letter:X4}" : $"{letter}");
        }

        return quoted.Append('"').ToString();
    }

    private static bool HasHeader(TomlNode node) =>
        node is TomlTable || (node is TomlList { Items.Count: > 0 } list && list.Items.All(item => item is TomlTable));

    private static void Append(StringBuilder text, TomlTable table)
    {
        foreach ((string name, TomlNode node) in table.Entries)
        {
            text.Append(Key(name)).Append(" = ").Append(Inline(node)).Append('\n');
        }
    }
}
