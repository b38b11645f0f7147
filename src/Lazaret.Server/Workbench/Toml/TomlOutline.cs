using System.Globalization;
using System.Text.Json.Nodes;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Lazaret.Server.Workbench.Toml;

/// <summary>What is written at one place of a text.</summary>
internal enum EntryKind
{
    /// <summary>A <c>[table]</c> or <c>[[list]]</c> header.</summary>
    Header,

    /// <summary>A key and its value on lines of their own.</summary>
    Line,

    /// <summary>A key and its value between braces, or an item between brackets.</summary>
    Inline,
}

/// <summary>A header, key or item, and where it stands.</summary>
/// <param name="Path">Its keys from the top, with positions in lists counted from 0.</param>
/// <param name="Kind">How it is written.</param>
/// <param name="Line">The line on which it begins, from 1.</param>
/// <param name="Start">The offset of its first character.</param>
/// <param name="ValueStart">The offset of its value's first character.</param>
/// <param name="End">The offset after its last character, before any comma or comment.</param>
internal sealed record TomlEntry(KeyPath Path, EntryKind Kind, int Line, int Start, int ValueStart, int End)
{
    /// <summary>The header, braces or brackets directly around it; null at the top and for a header.</summary>
    public TomlEntry? Owner { get; init; }

    /// <summary>The offset of the comma after it, if there is one.</summary>
    public int? Comma { get; init; }
}

/// <summary>A TOML text as values for a form, and as places for edits and errors. It knows nothing of scenarios.</summary>
internal sealed class TomlOutline
{
    private const int MostDepth = 24;

    private readonly List<TomlEntry> entries = [];

    private TomlOutline(string text, DocumentSyntax document)
    {
        Text = text;
        AddPairs(document.KeyValues, owner: null);
        foreach (TableSyntaxBase table in document.Tables)
        {
            KeyPath path = Descend(KeyPath.Top, table.Name!);
            if (table is TableArraySyntax)
            {
                JsonNode list = path.In(Values) ?? Put(path, new JsonArray());
                path = path.Then((list as JsonArray ?? throw new FormatException()).Count);
            }

            _ = path.In(Values) ?? Put(path, new JsonObject());
            int start = table.OpenBracket!.Span.Offset;
            var header = new TomlEntry(path, EntryKind.Header, LineOf(table.Name!), start, start, EndOf(table.CloseBracket!));
            entries.Add(header);
            AddPairs(table.Items, header);
        }
    }

    public string Text { get; }

    /// <summary>The values, with dates as text.</summary>
    public JsonObject Values { get; } = [];

    /// <summary>In the order of the text.</summary>
    public IReadOnlyList<TomlEntry> Entries => entries;

    /// <summary>Null if the text is not TOML. The scenario's own reader says why.</summary>
    public static TomlOutline? Of(string text)
    {
        try
        {
            // The parser's own search for repeated keys also finds some that are none, and building the values does it too.
            DocumentSyntax document = SyntaxParser.Parse(text, "", validate: false);
            return document.HasErrors ? null : new TomlOutline(text, document);
        }
        catch (Exception error) when (error is TomlException or FormatException)
        {
            return null;
        }
    }

    /// <summary>The entries at a path or inside it.</summary>
    public IEnumerable<TomlEntry> Under(KeyPath path) => entries.Where(entry => entry.Path.StartsWith(path));

    private static int LineOf(SyntaxNode syntax) => syntax.Span.Start.Line + 1;

    private static int EndOf(SyntaxNode syntax) => syntax.Span.End.Offset + 1;

    private static string NameOf(BareKeyOrStringValueSyntax? key) =>
        (key as BareKeySyntax)?.Key?.Text ?? (key as StringValueSyntax)?.Value ?? "";

    private JsonNode Blank(ValueSyntax value) => value switch
    {
        InlineTableSyntax => new JsonObject(),
        ArraySyntax => new JsonArray(),
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax whole => whole.Value,
        FloatValueSyntax number when double.IsFinite(number.Value) => number.Value,
        BooleanValueSyntax flag => flag.Value,
        DateTimeValueSyntax { Value.Kind: TomlDateTimeKind.LocalDate } date =>
            date.Value.DateTime.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        _ => Text[value.Span.Offset..EndOf(value)],
    };

    private void AddPairs(IEnumerable<KeyValueSyntax> pairs, TomlEntry? owner)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            Add(Descend(owner?.Path ?? KeyPath.Top, pair.Key!), EntryKind.Line, pair.Key!, pair.Value!, owner, comma: null);
        }
    }

    private void Add(KeyPath path, EntryKind kind, SyntaxNode first, ValueSyntax value, TomlEntry? owner, SyntaxToken? comma)
    {
        var entry = new TomlEntry(path, kind, LineOf(first), first.Span.Offset, value.Span.Offset, EndOf(value))
        {
            Owner = owner,
            Comma = comma?.Span.Offset,
        };
        entries.Add(entry);
        Put(path, Blank(value));
        if (value is InlineTableSyntax table)
        {
            foreach (InlineTableItemSyntax item in table.Items)
            {
                KeyValueSyntax pair = item.KeyValue!;
                Add(Descend(path, pair.Key!), EntryKind.Inline, pair.Key!, pair.Value!, entry, item.Comma);
            }
        }
        else if (value is ArraySyntax list)
        {
            foreach ((int index, ArrayItemSyntax item) in list.Items.Index())
            {
                Add(path.Then(index), EntryKind.Inline, item.Value!, item.Value!, entry, item.Comma);
            }
        }
    }

    // A dotted key makes the tables on its way, and goes through the last item of a list.
    private KeyPath Descend(KeyPath path, KeySyntax key)
    {
        path = path.Then(NameOf(key.Key));
        foreach (DottedKeyItemSyntax part in key.DotKeys)
        {
            JsonNode above = path.In(Values) ?? Put(path, new JsonObject());
            path = (above is JsonArray list ? path.Then(list.Count - 1) : path).Then(NameOf(part.Key));
        }

        return path;
    }

    private JsonNode Put(KeyPath path, JsonNode node)
    {
        switch (path.Length <= MostDepth ? path.Parent.In(Values) : null, path.Last)
        {
            case (JsonObject table, string name) when table.TryAdd(name, node):
                return node;
            case (JsonArray list, int):
                list.Add(node);
                return node;
            default:
                throw new FormatException();
        }
    }
}
