using System.Text;
using Lazaret.Risk.Ilm;
using Lazaret.Settings;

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

    /// <summary>
    /// Lays a value over that of a dotted key. This is the one rule by which layers of settings combine: tables merge key
    /// by key, a table by group keeps the numbers under it for the groups that it leaves out, and all else replaces.
    /// </summary>
    public static TomlTable Set(TomlTable root, Type type, string key, TomlNode value) =>
        (TomlTable)Set(new Under(root, type, null), Split(key, value.Origin), value, key);

    /// <summary>The type of the setting that the parts of a key name, or null if it is not known.</summary>
    public static Type? TypeOf(TomlTable root, Type type, IEnumerable<string> parts) =>
        parts.Aggregate(new Under(root, type, null), (under, part) => under.At(part)).Type;

    /// <summary>The ends of a tree. Edits keep their identity, which shows whose value holds.</summary>
    public static IEnumerable<TomlNode> Leaves(TomlNode node) => node switch
    {
        TomlTable { Entries.Count: > 0 } table => table.Entries.Values.SelectMany(Leaves),
        TomlList { Items.Count: > 0 } list => list.Items.SelectMany(Leaves),
        _ => [node],
    };

    /// <summary>A tree in which some single values are exchanged for others.</summary>
    public static TomlNode Map(TomlNode node, Func<TomlValue, TomlNode> change) => node switch
    {
        TomlTable table => table.Map(entry => Map(entry, change), table.Origin),
        TomlList list => new TomlList(list.Items.Select(item => Map(item, change)), node.Origin),
        _ => change((TomlValue)node),
    };

    private static TomlNode Set(Under under, ReadOnlySpan<string> parts, TomlNode value, string key)
    {
        if (parts.IsEmpty)
        {
            // Outside the settings, as in [sweep], nothing says which tables may be mixed.
            return under.Type is null ? value : Merge(under, value);
        }

        if (under.Node is TomlList || under.ItemType is not null)
        {
            return SetItem(under, parts, value, key);
        }

        TomlTable table = under.AsTable(value.Origin) ?? new TomlTable(value.Origin);

        // The keys of [sweep] and [calibration.parameters], and some of an arm, are themselves dotted.
        string rest = parts.Length > 1 ? string.Join('.', parts) : "";
        return table[rest] is not null
            ? table.With(rest, value)
            : table.With(parts[0], Set(under.At(parts[0]), parts[1..], value, key));
    }

    private static TomlList SetItem(Under under, ReadOnlySpan<string> parts, TomlNode value, string key)
    {
        List<TomlNode> items = [.. (under.Node as TomlList)?.Items ?? []];
        int position = new TomlList(items, value.Origin).PositionOf(parts[0]);
        if (position == items.Count && parts.Length == 1)
        {
            items.Add(value);
        }
        else if (position >= 0 && position < items.Count)
        {
            items[position] = parts.Length == 1 ? value : Set(under.At(parts[0]), parts[1..], value, key);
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

        return new TomlList(items, under.Node?.Origin ?? value.Origin);
    }

    private static TomlNode Merge(Under under, TomlNode over)
    {
        if (over is not TomlTable changes || under.AsTable(over.Origin) is not { } table || Replaces(changes, table, under.Type))
        {
            return over;
        }

        var merged = new TomlTable(table.Origin, table.Entries);
        foreach ((string name, TomlNode node) in changes.Entries)
        {
            merged.Entries[name] = Merge(under.At(name), node);
        }

        return merged;
    }

    // Age bands from birth cover everyone, so they leave nothing of the table under them, nor room for its 'other'.
    private static bool Replaces(TomlTable over, TomlTable under, Type? type) => type == typeof(ByGroup)
        ? IsAgeBands(over) || (IsAgeBands(under) && over[ByGroup.Other] is not null)
        : type is not null && SettingTypes.IsWhole(type);

    private static bool IsAgeBands(TomlTable table) =>
        table["0"] is not null && table.Entries.Keys.All(name => name.All(char.IsAsciiDigit));

    /// <summary>
    /// What lies under an edit: the value as written, if it is, its type, and its default. Within an arm there are no
    /// defaults, since the base scenario has yet to be laid under it.
    /// </summary>
    private readonly record struct Under(TomlNode? Node, Type? Type, object? Default, bool InArm = false)
    {
        /// <summary>The key under which one number goes on in a table: the other groups, or a sum's constant term.</summary>
        public string RestKey { get; init; } = ByGroup.Other;

        public Type? ItemType => Type is null ? null : SettingTypes.ItemOf(Type);

        /// <summary>What lies under one key of this table, or one item of this list.</summary>
        public Under At(string name)
        {
            if (Node is TomlList || ItemType is not null)
            {
                TomlNode? item = Node is TomlList list ? list.Items.ElementAtOrDefault(list.PositionOf(name)) : null;
                return new Under(item, ItemType, null, InArm);
            }

            var nowhere = new TomlOrigin("", 0, "");
            TomlTable? table = AsTable(nowhere);
            if (Type == typeof(Scenario) && name == SettingTypes.ArmsKey)
            {
                return new Under(table?[name], typeof(Scenario[]), null, InArm: true);
            }

            bool isSum = Type == typeof(IlmSettings) && name is "susceptibility" or "transmissibility";
            Type? type = SettingTypes.KeyOf(Type, table ?? new TomlTable(nowhere), name);
            return new Under(table?[name], type, table is null || InArm ? null : DefaultOf(table, name), InArm)
            {
                RestKey = isSum ? IlmSettings.Base : ByGroup.Other,
            };
        }

        /// <summary>The table that is in force here, or null if there is none.</summary>
        public TomlTable? AsTable(TomlOrigin origin)
        {
            if (Node is null && Default is ByGroup groups)
            {
                TomlNode spelt = Map(SettingsTree.Of(groups)!, value => new TomlValue(value.Value, origin));
                return spelt as TomlTable ?? new TomlTable(origin).With(RestKey, spelt);
            }

            bool hasDefaultsOnly = Node is TomlValue { Value: true } || (Node is null && Default is not null);
            if (hasDefaultsOnly && Type is not null && SettingKeys.IsTable(Type))
            {
                return new TomlTable(origin);
            }

            // A number for all groups, the name of a preset and a path are each short for a table with one key.
            string? key = Node is not TomlValue { Value: not bool } || Type is null ? null
                : Type == typeof(ByGroup) ? RestKey
                : SettingTypes.IsFile(Type) ? SettingTypes.FileKey
                : SettingTypes.PresetsOf(Type) is not null ? SettingTypes.PresetKey : null;
            return key is null ? Node as TomlTable : new TomlTable(Node!.Origin).With(key, Node);
        }

        // Null where only binding could tell, as for a preset in a file.
        private object? DefaultOf(TomlTable table, string name)
        {
            if (Type is null || Type.IsAbstract || !SettingKeys.IsTable(Type))
            {
                return null;
            }

            IReadOnlyDictionary<string, object>? presets = SettingTypes.PresetsOf(Type);
            object? settings = presets is not null && table[SettingTypes.PresetKey] is TomlValue { Value: string preset }
                ? presets.GetValueOrDefault(preset)
                : Default ?? SettingTypes.DefaultsOf(Type).Blank;
            SettingKey? key = SettingKeys.Of(Type).FirstOrDefault(key => key.Name == name);
            return settings is null ? null : key?.Property.GetValue(settings);
        }
    }
}
