using System.Text.Json.Nodes;

namespace Lazaret.Server.Workbench.Toml;

/// <summary>
/// Changes one value of a TOML text in place, and leaves every other character as it was. A comment goes only with brackets
/// that stand around it.
/// </summary>
internal static class TomlRewriter
{
    /// <summary>Gives a path a value, or with null removes it. The position after a list's last item adds one.</summary>
    /// <exception cref="FormatException">The path does not fit the text.</exception>
    public static TomlOutline Apply(TomlOutline outline, KeyPath path, JsonNode? value)
    {
        if (value is not null)
        {
            return Set(outline, path, value);
        }

        // A table that is absent is off, so one that was written only as a dotted key must outlast its last key.
        bool existed = path.In(outline.Values) is not null;
        outline = Remove(outline, path);
        return existed && path.Last is string && path.Parent.In(outline.Values) is null
            ? Set(outline, path.Parent, new JsonObject())
            : outline;
    }

    private static TomlOutline Set(TomlOutline outline, KeyPath path, JsonNode value)
    {
        if (outline.Entries.FirstOrDefault(entry => entry.Kind != EntryKind.Header && entry.Path.Is(path)) is { } written)
        {
            return Splice(outline, written.ValueStart, written.End, TomlLiteral.Of(value, path.Last));
        }

        if (path.In(outline.Values) is not JsonObject old || value is not JsonObject table)
        {
            return path.Last is int && path.In(outline.Values) is not null
                ? throw new FormatException()
                : Insert(Remove(outline, path), path, value);
        }

        // Key by key, so that a table under a header keeps its place and its comments.
        outline = table.Aggregate(outline, (edited, entry) => Apply(edited, path.Then(entry.Key), entry.Value));
        return old.Select(entry => entry.Key).Where(name => !table.ContainsKey(name))
            .Aggregate(outline, (edited, name) => Apply(edited, path.Then(name), null));
    }

    private static TomlOutline Remove(TomlOutline outline, KeyPath path)
    {
        TomlEntry[] outermost = [.. outline.Under(path)
            .Where(entry => entry.Kind != EntryKind.Inline || !entry.Owner!.Path.StartsWith(path))];
        if (outermost is [.., { Kind: EntryKind.Inline } last])
        {
            // Only dotted keys between braces come several at a time.
            TomlOutline without = RemoveInline(outline, last);
            return outermost.Length > 1 ? Remove(without, path) : without;
        }

        return Parsed(outermost.Reverse().Aggregate(outline.Text, (text, entry) => Cut(text, entry.Start, entry.End)));
    }

    private static TomlOutline RemoveInline(TomlOutline outline, TomlEntry entry)
    {
        if (entry.Comma is { } comma)
        {
            return Parsed(Cut(outline.Text.Remove(comma, 1), entry.Start, entry.End));
        }

        TomlEntry? before = outline.Entries.LastOrDefault(other => other.Owner == entry.Owner && other.Start < entry.Start);
        string text = Cut(outline.Text, entry.Start, entry.End);
        return Parsed(before?.Comma is { } earlier ? text.Remove(earlier, 1) : text);
    }

    // The line goes too if nothing else is on it, and with it a blank line that would otherwise stand twice or last.
    private static string Cut(string text, int start, int end)
    {
        string before = text[..start];
        string after = text[end..].TrimStart(' ', '\t');
        string indented = before.TrimEnd(' ', '\t');
        if (indented is not ("" or [.., '\n']) || after is not ("" or ['\n', ..]))
        {
            return (after is [']' or '\n', ..] ? indented : before) + after;
        }

        after = after.Length > 0 ? after[1..] : "";
        bool leavesGap = indented.EndsWith("\n\n", StringComparison.Ordinal) && after is "" or ['\n', ..];
        return (leavesGap ? indented[..^1] : indented) + after;
    }

    private static TomlOutline Insert(TomlOutline outline, KeyPath path, JsonNode value)
    {
        // What is missing on the way is written as part of the value.
        while (path.Parent.In(outline.Values) is null)
        {
            value = path.Last switch
            {
                string name => new JsonObject { [name] = value.DeepClone() },
                0 => new JsonArray(value.DeepClone()),
                _ => throw new FormatException(),
            };
            path = path.Parent;
        }

        TomlEntry? owner = outline.Entries.Where(entry => path.StartsWith(entry.Path)).MaxBy(entry => entry.Path.Length);
        return (path.Parent.In(outline.Values), path.Last) switch
        {
            (JsonArray list, int position) when position == list.Count => owner is null or { Kind: EntryKind.Header }
                ? AddHeaded(outline, path.Parent, new JsonArray(value.DeepClone()), EndOf(path.Parent))
                : AddInline(outline, owner, TomlLiteral.Of(value)),
            (JsonObject, string) when path.Length == 1 && value is JsonObject or JsonArray and [JsonObject, ..] =>
                AddHeaded(outline, path, value, outline.Text.TrimEnd().Length),
            (JsonObject, string name) when IsOnlyAboveHeaders(path.Parent) =>
                AddHeaded(outline, path.Parent, new JsonObject { [name] = value.DeepClone() }, EndOf(path.Parent)),
            (JsonObject, string) => AddPair(outline, owner, path, value),
            _ => throw new FormatException(),
        };

        int EndOf(KeyPath table) => outline.Under(table).Max(entry => entry.End);

        // Such as 'output', where only [[output.groups]] is written. Dotted keys may not add to it.
        bool IsOnlyAboveHeaders(KeyPath table) => table.Length > (owner?.Path.Length ?? 0)
            && outline.Under(table).All(entry => entry.Kind == EntryKind.Header || entry.Owner != owner);
    }

    private static TomlOutline AddPair(TomlOutline outline, TomlEntry? owner, KeyPath path, JsonNode value)
    {
        string pair = $"{Dotted(path.Steps.Skip(owner?.Path.Length ?? 0))} = {TomlLiteral.Of(value, path.Last)}";
        if (owner is { Kind: not EntryKind.Header })
        {
            return AddInline(outline, owner, pair);
        }

        TomlEntry? last = outline.Entries.LastOrDefault(entry => entry.Kind == EntryKind.Line && entry.Owner == owner) ?? owner;
        return last is null ? Splice(outline, 0, 0, $"{pair}\n") : AfterLine(outline, last.End, pair);
    }

    private static TomlOutline AddInline(TomlOutline outline, TomlEntry owner, string item)
    {
        if (outline.Entries.LastOrDefault(entry => entry.Owner == owner) is not { } last)
        {
            bool isTable = outline.Text[owner.ValueStart] == '{';
            return isTable
                ? Splice(outline, owner.ValueStart, owner.End, $"{{ {item} }}")
                : Splice(outline, owner.ValueStart + 1, owner.ValueStart + 1, item);
        }

        // A list with an item on each line goes on in that way.
        string indent = outline.Text[(outline.Text.LastIndexOf('\n', last.Start) + 1)..last.Start];
        bool standsAlone = string.IsNullOrWhiteSpace(indent) && outline.Text.AsSpan(last.End..owner.End).Contains('\n');
        return standsAlone && last.Comma is { } comma
            ? AfterLine(outline, comma, $"{indent}{item},")
            : Splice(outline, last.End, last.End, $", {item}");
    }

    private static TomlOutline AddHeaded(TomlOutline outline, KeyPath path, JsonNode value, int after)
    {
        string name = Dotted(path.Steps.OfType<string>());
        string header = value is JsonArray ? $"[[{name}]]" : $"[{name}]";
        IEnumerable<JsonNode?> tables = value as JsonArray ?? (IEnumerable<JsonNode?>)[value];
        IEnumerable<string> lines = tables.SelectMany(IEnumerable<string> (table) =>
            ["", header, .. TomlLiteral.Pairs(table as JsonObject ?? throw new FormatException())]);
        return AfterLine(outline, after, string.Join('\n', lines));
    }

    private static string Dotted(IEnumerable<object> names) =>
        string.Join('.', names.Select(name => TomlLiteral.Key(name as string ?? throw new FormatException())));

    private static TomlOutline AfterLine(TomlOutline outline, int offset, string lines)
    {
        int end = outline.Text.IndexOf('\n', offset);
        return end < 0 ? Parsed($"{outline.Text}\n{lines}\n") : Splice(outline, end, end, $"\n{lines}");
    }

    private static TomlOutline Splice(TomlOutline outline, int start, int end, string text) =>
        Parsed(outline.Text[..start] + text + outline.Text[end..]);

    private static TomlOutline Parsed(string text) => TomlOutline.Of(text) ?? throw new FormatException();
}
