using Lazaret.Formats.Toml;

namespace Lazaret.Formats.Scenarios;

/// <summary>
/// Values by dotted key that are laid over a scenario together: a row of draws, an arm or a point of a sweep. From the
/// bottom, the layers are the base scenario, draws, each <c>--set</c>, the arm and the sweep.
/// <see cref="TomlEdits.Set(TomlTable, Type, string, TomlNode)"/> is the rule for each value.
/// </summary>
internal sealed class ScenarioLayer(IEnumerable<KeyValuePair<string, TomlNode>> values)
{
    // A table or a number for all groups goes before the keys within it, however they were written.
    private readonly Entry[] outermostFirst = OutermostFirst(values);

    /// <summary>The <c>false</c> or empty list that switches off the table of a key, or null if nothing does.</summary>
    public static TomlNode? SwitchOf(TomlTable root, string key)
    {
        string[] parts = TomlEdits.Split(key, root.Origin);
        (TomlNode node, int depth) = root.Deepest(parts);
        Type? type = TomlEdits.TypeOf(root, typeof(Scenario), parts[..depth]);
        bool holdsTables = type is not null && Settings.SettingKeys.IsTable(SettingTypes.ItemOf(type) ?? type);
        return holdsTables && (node.IsOff || node is TomlList { Items.Count: 0 }) ? node : null;
    }

    /// <summary>The tree with these values. A table that one of them switches off stays off.</summary>
    public TomlTable Over(TomlTable root)
    {
        foreach ((string key, TomlNode value) in outermostFirst)
        {
            bool isSwitchedOff = SwitchOf(root, key) is { } off && outermostFirst.Any(entry => entry.Value == off);
            root = isSwitchedOff ? root : TomlEdits.Set(root, typeof(Scenario), key, value);
        }

        return root;
    }

    private static Entry[] OutermostFirst(IEnumerable<KeyValuePair<string, TomlNode>> values)
    {
        List<Entry> entries = [];
        foreach ((string key, TomlNode value) in values)
        {
            var entry = new Entry(key, value);
            entries.Insert(entries.FindLastIndex(earlier => earlier.Depth <= entry.Depth) + 1, entry);
        }

        return [.. entries];
    }

    // A class, since each query over a struct is compiled anew, which shows in the start-up of every command.
    private sealed record Entry(string Key, TomlNode Value)
    {
        public int Depth { get; } = TomlEdits.Split(Key, Value.Origin).Length;
    }
}
