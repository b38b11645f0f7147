using System.Text.Json.Nodes;
using Lazaret.Settings;

namespace Lazaret.Formats.Toml;

/// <summary>Brings the settings in a <c>run.json</c> up to date, so that those of two releases can be compared.</summary>
internal static class RecordedSettings
{
    /// <summary>
    /// A copy with each absent key at its default. Records spell defaults out, so such a key is one that their release lacked.
    /// </summary>
    public static JsonNode? WithDefaults(JsonNode? scenario)
    {
        JsonNode? copy = scenario?.DeepClone();
        Fill(copy, typeof(Scenario));
        return copy;
    }

    private static void Fill(JsonNode? node, Type type)
    {
        if (node is JsonArray list && SettingTypes.ItemOf(type) is { } itemType)
        {
            list.ToList().ForEach(item => Fill(item, itemType));
        }
        else if (node is JsonObject entries && SettingTypes.EntryOf(type) is { } entryType)
        {
            entries.ToList().ForEach(entry => Fill(entry.Value, entryType));
        }
        else if (node is JsonObject table && SettingKeys.IsTable(type))
        {
            string kind = $"{table[SettingTypes.KindKey]}";
            FillTable(table, type.IsAbstract ? SettingTypes.KindsOf(type).GetValueOrDefault(kind) : type);
        }
    }

    private static void FillTable(JsonObject table, Type? type)
    {
        foreach (SettingKey key in type is null ? [] : SettingKeys.Of(type))
        {
            if (!table.ContainsKey(key.Name)
                && SettingsTree.Of(key.Property.GetValue(SettingTypes.DefaultsOf(type!).Blank)) is { } usual)
            {
                table[key.Name] = TomlText.Json(usual);
            }

            Fill(table[key.Name], SettingTypes.Plain(key.Property.PropertyType));
        }
    }
}
