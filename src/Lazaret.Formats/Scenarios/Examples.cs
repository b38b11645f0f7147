using System.Reflection;

namespace Lazaret.Formats.Scenarios;

/// <summary>The scenarios of the <c>examples</c> folder, which are built into the program.</summary>
internal static class Examples
{
    public const string Default = "demo";

    private const string Prefix = "examples/";
    private const string Ending = ".toml";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. Assembly.GetExecutingAssembly().GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..^Ending.Length])
            .OrderBy(name => name == Default ? "" : name, StringComparer.Ordinal),
    ];

    /// <summary>The text of an example, with its comments.</summary>
    public static string Text(string name)
    {
        using var reader = new StreamReader(Assembly.GetExecutingAssembly().GetManifestResourceStream(Prefix + name + Ending)
            ?? throw new InputException(Codes.UnknownName, name, Settings.Names.Unknown("example", name, Names)));
        return reader.ReadToEnd();
    }

    /// <summary>The first sentence of an example's opening comment.</summary>
    public static string Summary(string name)
    {
        IEnumerable<string> comment = Text(name).Split('\n')
            .TakeWhile(line => line.StartsWith('#'))
            .Select(line => line.TrimStart('#').Trim());
        string text = string.Join(' ', comment);
        int end = Enumerable.Range(0, Math.Max(0, text.Length - 2))
            .FirstOrDefault(i => text[i] is '.' or '?' && text[i + 1] == ' ' && char.IsUpper(text[i + 2]), text.Length - 1);
        return text[..(end + 1)];
    }
}
