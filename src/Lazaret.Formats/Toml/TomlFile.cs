using System.Globalization;
using Lazaret.Formats.Tables;
using Lazaret.Settings;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Lazaret.Formats.Toml;

/// <summary>Reads TOML into trees that keep line numbers, and into settings records.</summary>
internal static class TomlFile
{
    private const int MostMegabytes = 4;

    /// <summary>Binds a table onto a settings record and checks its ranges and rules.</summary>
    public static T Bind<T>(TomlTable table)
        where T : class
    {
        T settings = new TomlBinder(new InputFiles()).Bind<T>(table);
        return Placed(table, () =>
        {
            SettingsCheck.Check(settings, new Scenario());
            return settings;
        });
    }

    /// <summary>Does work whose errors are placed at keys of a table, and adds the file and line to them.</summary>
    public static T Placed<T>(TomlTable table, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw error.Moved(key => table.Nearest(key).Origin.Place(key));
        }
    }

    /// <summary>Reads a file or stream, whose paths are relative to the folder in its name.</summary>
    public static TomlTable Load(Source source, Action<Notice>? warn = null)
    {
        string text = InputText.ReadAll(source, MostMegabytes, warn).Replace("\r\n", "\n").Replace('\r', '\n');
        return Parse(text, source.Name, Path.GetDirectoryName(source.Name) ?? "");
    }

    /// <param name="text">The TOML.</param>
    /// <param name="source">Its name in errors.</param>
    /// <param name="folder">The folder that its paths are relative to.</param>
    public static TomlTable Parse(string text, string source, string folder = "")
    {
        var origin = new TomlOrigin(source, 0, folder);
        DocumentSyntax document = Syntax(text, origin);
        var root = new TomlTable(origin);
        Fill(root, document.KeyValues);
        foreach (TableSyntaxBase header in document.Tables)
        {
            TomlOrigin at = At(header.Name!, origin);
            (TomlTable parent, string name) = Descend(root, header.Name!, at);
            var table = new TomlTable(at);
            if (header is TableArraySyntax)
            {
                parent.Entries.TryAdd(name, new TomlList([], at));
                (parent[name] as TomlList ?? throw Repeated(name, at)).Items.Add(table);
            }
            else if (!parent.Entries.TryAdd(name, table))
            {
                table = parent[name] as TomlTable ?? throw Repeated(name, at);
            }

            Fill(table, header.Items);
        }

        return root;
    }

    /// <summary>One value as typed in an option or a cell. What is not TOML is text, so names need no quotes.</summary>
    public static TomlNode ParseValue(string text, TomlOrigin origin)
    {
        try
        {
            return Parse($"value = {text}", origin.Source, origin.Folder) is { Entries.Count: 1 } table
                ? Moved(table["value"]!, origin)
                : new TomlValue(text, origin);
        }
        catch (InputException error) when (text.StartsWith('[') || text.StartsWith('{'))
        {
            throw error.Moved(_ => origin.Place(text));
        }
        catch (InputException)
        {
            // TOML wants a digit on each side of the point, but ".5" is clear enough.
            bool isNumber = double.TryParse(text, NumberStyles.Float, null, out double number) && text.Contains('.');
            return new TomlValue(isNumber ? number : text, origin);
        }
    }

    private static TomlNode Moved(TomlNode node, TomlOrigin origin) => node switch
    {
        TomlTable table => table.Map(entry => Moved(entry, origin), origin),
        TomlList list => new TomlList(list.Items.Select(item => Moved(item, origin)), origin),
        _ => new TomlValue(((TomlValue)node).Value, origin),
    };

    private static DocumentSyntax Syntax(string text, TomlOrigin origin)
    {
        DiagnosticMessage? first;
        try
        {
            DocumentSyntax document = SyntaxParser.Parse(text, origin.Source, validate: true);
            first = document.Diagnostics
                .Where(message => message.Kind == DiagnosticMessageKind.Error && !IsRepeatInItem(document, message))
                .MinBy(message => message.Span.Start.Line);
            if (first is null)
            {
                return document;
            }
        }
        catch (TomlException error)
        {
            throw new InputException(
                Codes.InvalidToml,
                (origin with { Line = error.Line ?? 0 }).Place(""),
                $"This is not valid TOML: {error.Message}",
                error);
        }

        int line = first.Span.Start.Line;
        throw new InputException(
            Codes.InvalidToml,
            (origin with { Line = line + 1 }).Place(""),
            $"This is not valid TOML. {TomlHints.For(text.Split('\n').ElementAtOrDefault(line) ?? "", first.Message)}");
    }

    // The parser takes one arm's key 'testing' for a repeat of an earlier arm's [arms.testing]. Fill finds the true repeats.
    private static bool IsRepeatInItem(DocumentSyntax document, DiagnosticMessage message) =>
        message.Message.Contains("already defined", StringComparison.Ordinal)
        && document.Tables.LastOrDefault(table => table.OpenBracket?.Span.Start.Line <= message.Span.Start.Line)
            is TableArraySyntax item
        && item.OpenBracket!.Span.Start.Line < message.Span.Start.Line;

    private static void Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            TomlOrigin at = At(pair.Key!, table.Origin);
            (TomlTable parent, string name) = Descend(table, pair.Key!, at);
            if (!parent.Entries.TryAdd(name, Node(pair.Value!, at)))
            {
                throw Repeated(name, at);
            }
        }
    }

    private static (TomlTable Parent, string Name) Descend(TomlTable table, KeySyntax key, TomlOrigin at)
    {
        string[] names = [Name(key.Key), .. key.DotKeys.Select(part => Name(part.Key))];
        SettingsCheck.Require(
            names.Length <= TomlEdits.MostKeyParts,
            at.Place(""),
            $"A key may have at most {TomlEdits.MostKeyParts} parts. Shorten it.");
        foreach (string name in names[..^1])
        {
            table.Entries.TryAdd(name, new TomlTable(at));
            table = table[name] as TomlTable ?? (table[name] as TomlList)?.Items.LastOrDefault() as TomlTable
                ?? throw Repeated(name, at);
        }

        return (table, names[^1]);
    }

    private static TomlNode Node(ValueSyntax syntax, TomlOrigin at)
    {
        if (syntax is InlineTableSyntax inline)
        {
            var table = new TomlTable(at);
            Fill(table, inline.Items.Select(item => item.KeyValue!));
            return table;
        }

        return syntax switch
        {
            ArraySyntax array => new TomlList(array.Items.Select(item => Node(item.Value!, At(item.Value!, at))), at),
            StringValueSyntax text => new TomlValue(text.Value ?? "", at),
            IntegerValueSyntax whole => new TomlValue(whole.Value, at),
            FloatValueSyntax number => new TomlValue(number.Value, at),
            BooleanValueSyntax flag => new TomlValue(flag.Value, at),
            DateTimeValueSyntax { Value: { Kind: TomlDateTimeKind.LocalDate } date } =>
                new TomlValue(DateOnly.FromDateTime(date.DateTime.DateTime), at),
            DateTimeValueSyntax { Value: { Kind: not TomlDateTimeKind.LocalTime } time } =>
                new TomlValue(time.DateTime.DateTime, at),
            _ => throw new InputException(
                Codes.BadValue, at.Place(""), "No key takes a time of day. Give hours as a number, such as 8.5 for 08:30."),
        };
    }

    private static string Name(BareKeyOrStringValueSyntax? key) =>
        (key as BareKeySyntax)?.Key?.Text ?? (key as StringValueSyntax)?.Value ?? "";

    private static TomlOrigin At(SyntaxNode syntax, TomlOrigin file) => file with { Line = syntax.Span.Start.Line + 1 };

    private static InputException Repeated(string name, TomlOrigin at) =>
        new(Codes.Duplicate, at.Place(""), $"'{name}' is given twice. Remove one.");
}
