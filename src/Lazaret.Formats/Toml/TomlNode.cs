namespace Lazaret.Formats.Toml;

/// <summary>Where a value was written.</summary>
/// <param name="Source">A file as the user named it, or the <see cref="Mention"/> of an option.</param>
/// <param name="Line">Its line, from 1, or 0 if the source has no lines.</param>
/// <param name="Folder">The folder that a path written there is relative to.</param>
internal sealed record TomlOrigin(string Source, int Line, string Folder)
{
    /// <summary>The place of an error in the value of a dotted key.</summary>
    public string Place(string key) => Source + (Line > 0 ? $":{Line}" : "") + (key.Length > 0 ? $": {key}" : "");
}

/// <summary>A TOML value that remembers where it came from. Trees are never changed once built, so edits share nodes.</summary>
internal abstract class TomlNode(TomlOrigin origin)
{
    public TomlOrigin Origin => origin;

    /// <summary>Whether this is <c>false</c>, which switches a table off.</summary>
    public bool IsOff => this is TomlValue { Value: false };

    /// <summary>The error for a value that is wrong.</summary>
    public InputException Error(string key, string problem, string code = Codes.BadValue) =>
        new(code, origin.Place(key), problem);

    /// <summary>The last node that exists along the parts of a key, and how many of them lead there.</summary>
    public (TomlNode Node, int Depth) Deepest(ReadOnlySpan<string> parts)
    {
        TomlNode? child = parts.IsEmpty ? null
            : this is TomlList list ? list.Items.ElementAtOrDefault(list.PositionOf(parts[0]))
            : (this as TomlTable)?[parts[0]];
        (TomlNode node, int depth) = child?.Deepest(parts[1..]) ?? (this, -1);
        return (node, depth + 1);
    }

    /// <summary>The node that a key such as <c>measures[1].by</c> names, or the nearest one above it that was written.</summary>
    public TomlNode Nearest(string key)
    {
        if (this is TomlList list && key.StartsWith('[') && key.IndexOf(']') is > 0 and int close
            && int.TryParse(key.AsSpan(1, close - 1), out int number) && number >= 1 && number <= list.Items.Count)
        {
            return list.Items[number - 1].Nearest(key[(close + 1)..].TrimStart('.'));
        }

        // Names of sites may hold dots, so the longest key that fits wins.
        return this is TomlTable table
            && table.Entries.Keys.Where(name =>
                key.StartsWith(name, StringComparison.Ordinal) && (key.Length == name.Length || key[name.Length] is '.' or '['))
                .MaxBy(name => name.Length) is { } first
            ? table.Entries[first].Nearest(key[first.Length..].TrimStart('.'))
            : this;
    }
}

/// <summary>A string, long, double, bool, <see cref="DateOnly"/> or <see cref="DateTime"/>.</summary>
internal sealed class TomlValue(object value, TomlOrigin origin) : TomlNode(origin)
{
    public object Value => value;
}

/// <summary>An array of values or of tables.</summary>
internal sealed class TomlList(IEnumerable<TomlNode> items, TomlOrigin origin) : TomlNode(origin)
{
    public List<TomlNode> Items { get; } = [.. items];

    /// <summary>
    /// The position, from 0, that a part of a key means: a number from 1, or the name of a table. Negative if neither.
    /// </summary>
    public int PositionOf(string part) => int.TryParse(part, out int number) && number > 0
        ? number - 1
        : Items.FindIndex(item => item is TomlTable table && table["name"] is TomlValue name && part.Equals(name.Value));
}

/// <summary>Keys and their values, in the order written.</summary>
internal sealed class TomlTable(TomlOrigin origin, IEnumerable<KeyValuePair<string, TomlNode>>? entries = null) : TomlNode(origin)
{
    public OrderedDictionary<string, TomlNode> Entries { get; } = new(entries ?? []);

    public TomlNode? this[string key] => Entries.GetValueOrDefault(key);

    public TomlTable With(string key, TomlNode value)
    {
        var copy = new TomlTable(Origin, Entries);
        copy.Entries[key] = value;
        return copy;
    }

    public TomlTable Without(params string[] keys)
    {
        if (!keys.Any(Entries.ContainsKey))
        {
            return this;
        }

        var rest = new TomlTable(Origin, Entries);
        Array.ForEach(keys, key => rest.Entries.Remove(key));
        return rest;
    }

    /// <summary>A table with the same keys and other values.</summary>
    public TomlTable Map(Func<TomlNode, TomlNode> change, TomlOrigin origin) =>
        new(origin, Entries.Select(entry => KeyValuePair.Create(entry.Key, change(entry.Value))));
}
