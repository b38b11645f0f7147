using System.Text;

namespace Lazaret.Formats.Toml;

/// <summary>Derives one tree from another, guided by the type of the settings that it will be bound onto.</summary>
internal static class TomlEdits
{
    public const int MostKeyParts = 32;

    /// <summary>The parts of <c>measures[1].by</c>, <c>measures.1.by</c> or <c>by."St. Anna"</c>.</summary>
    public static string[] Split(string key, TomlOrigin origin)
    {
        List<string> parts = [];
        var part = new StringBuilder();
        bool quoted = false;
        foreach (char letter in key)
        {
            if (letter == '"')
            {
                quoted = !quoted;
            }
            else if (!quoted && letter is '.' or '[')
            {
                parts.Add(part.ToString().Trim());
                part.Clear();
            }
            else if (quoted || letter != ']')
            {
                part.Append(letter);
            }
        }

        parts.Add(part.ToString().Trim());
        return quoted || parts.Contains("") || parts.Count > MostKeyParts
            ? throw new InputException(
                Codes.BadValue,
                origin.Place(key),
                "This is not a key. Write one such as days, testing.delay_hours or measures[1].by.")
            : [.. parts];
    }

    /// <summary>A tree in which one dotted key has a new value.</summary>
    public static TomlTable Set(TomlTable root, Type type, string key, TomlNode value) =>
        (TomlTable)Set(root, type, Split(key, value.Origin), value, key);

    /// <summary>Lays one value over another: tables merge key by key, and anything else replaces.</summary>
    public static TomlNode Merge(TomlNode? under, TomlNode over, Type? type)
    {
        if (over is not TomlTable changes || (type is not null && SettingTypes.IsWhole(type)) || IsAgeBands(changes, type)
            || AsTable(under, type) is not { } table)
        {
            return over;
        }

        var merged = new TomlTable(table.Origin, table.Entries);
        foreach ((string name, TomlNode node) in changes.Entries)
        {
            merged.Entries[name] = Merge(table[name], node, SettingTypes.KeyOf(type, table, name));
        }

        return merged;
    }

    /// <summary>A tree in which some single values are exchanged for others.</summary>
    public static TomlNode Map(TomlNode node, Func<TomlValue, TomlNode> change) => node switch
    {
        TomlTable table => table.Map(entry => Map(entry, change), table.Origin),
        TomlList list => new TomlList(list.Items.Select(item => Map(item, change)), node.Origin),
        _ => change((TomlValue)node),
    };

    private static TomlNode Set(TomlNode? node, Type? type, ReadOnlySpan<string> parts, TomlNode value, string key)
    {
        if (parts.IsEmpty)
        {
            return value;
        }

        Type? item = type is null ? null : SettingTypes.ItemOf(type);
        if (node is TomlList || item is not null)
        {
            List<TomlNode> items = [.. (node as TomlList)?.Items ?? []];
            int position = new TomlList(items, value.Origin).PositionOf(parts[0]);
            if (position == items.Count && parts.Length == 1)
            {
                items.Add(value);
            }
            else if (position >= 0 && position < items.Count)
            {
                items[position] = Set(items[position], item, parts[1..], value, key);
            }
            else
            {
                throw value.Error(
                    key,
                    items.Count == 0
                        ? "This list is empty. Add the item to the scenario first."
                        : $"This list has no item '{parts[0]}'. Count from 1 to {items.Count}.",
                    Codes.UnknownName);
            }

            return new TomlList(items, node?.Origin ?? value.Origin);
        }

        TomlTable table = AsTable(node, type) ?? new TomlTable(value.Origin);

        // The keys of [sweep] and [calibration.parameters] are themselves dotted.
        string rest = parts.Length > 1 && type is null ? string.Join('.', parts) : "";
        return table[rest] is not null
            ? table.With(rest, value)
            : table.With(parts[0], Set(table[parts[0]], SettingTypes.KeyOf(type, table, parts[0]), parts[1..], value, key));
    }

    // Bands cover every age between them, so a new set of bands cannot be mixed with an old one.
    private static bool IsAgeBands(TomlTable table, Type? type) =>
        type == typeof(ByGroup) && table["0"] is not null && table.Entries.Keys.All(name => name.All(char.IsAsciiDigit));

    // A number for all groups, the name of a preset and a path are each short for a table with one key.
    private static TomlTable? AsTable(TomlNode? node, Type? type)
    {
        string? key = node is not TomlValue { Value: not bool } || type is null ? null
            : type == typeof(ByGroup) ? ByGroup.Other
            : SettingTypes.IsFile(type) ? SettingTypes.FileKey
            : SettingTypes.PresetsOf(type) is not null ? SettingTypes.PresetKey : null;
        return key is null ? node as TomlTable : new TomlTable(node!.Origin).With(key, node);
    }
}
