namespace Lazaret;

/// <summary>An error or a warning as data: a code for programs, and a place and sentences for people. Immutable.</summary>
public sealed class Notice
{
    /// <param name="code">One of <see cref="Codes"/>.</param>
    /// <param name="place">Where the problem is, if anywhere. It may hold a <see cref="Mention"/>.</param>
    /// <param name="text">The problem and its fix, with a <see cref="Mention"/> for each option.</param>
    internal Notice(string code, string? place, string text)
        : this(code, place, text, fix => fix.ToString())
    {
    }

    private Notice(string code, string? place, string text, Func<Fix, string> wording)
    {
        Code = code;
        UnwordedPlace = place;
        UnwordedText = text;
        Place = place is null ? null : Mention.Word(place, wording);
        Text = Mention.Word(text, wording);
        Fixes = [.. Mention.FixesIn(place ?? "").Concat(Mention.FixesIn(text)).Distinct()];
    }

    /// <summary>The kind of problem, such as <c>missing-column</c>. Codes stay the same from release to release.</summary>
    public string Code { get; }

    /// <summary>A file with its line, a scenario key or an option; null if the problem has no one place.</summary>
    public string? Place { get; }

    /// <summary>What is wrong and how to mend it, in sentences. Options are worded for C# until a host rewords them.</summary>
    public string Text { get; }

    /// <summary>The options that <see cref="Place"/> and <see cref="Text"/> name, in order.</summary>
    public IReadOnlyList<Fix> Fixes { get; }

    /// <summary>Where one of a file's columns or places must be chosen, each way to choose. Otherwise empty.</summary>
    public IReadOnlyList<Fix> Choices { get; internal init; } = [];

    /// <summary>The place with its mentions, to build another notice from.</summary>
    internal string? UnwordedPlace { get; }

    /// <summary>The text with its mentions, to build another notice from.</summary>
    internal string UnwordedText { get; }

    /// <summary>A copy whose place and text name the options in a host's way, such as by its flags.</summary>
    /// <param name="wording">Gives the words for one option.</param>
    public Notice WordedBy(Func<Fix, string> wording)
    {
        ArgumentNullException.ThrowIfNull(wording);
        return new Notice(Code, UnwordedPlace, UnwordedText, wording) { Choices = Choices };
    }

    /// <summary>The place, a colon and the text; or the text alone if there is no place.</summary>
    public override string ToString() => Place is null ? Text : $"{Place}: {Text}";
}
