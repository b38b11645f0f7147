using Lazaret.Reports.Charts;

namespace Lazaret.Reports.Pages;

/// <summary>A part of a section.</summary>
internal abstract record Block;

internal sealed record Paragraph(string Text) : Block;

/// <summary>Text in a fixed-width box that opens on a click.</summary>
internal sealed record Listing(string Title, string Text) : Block;

/// <summary>One place on the page for a chart, with a menu if there are several to choose from.</summary>
internal sealed record Figure(IReadOnlyList<(string Option, Chart Chart)> Choices) : Block;

/// <summary>Rows of text. Columns of numbers are set to the right, and a cell's second line is in small print.</summary>
internal sealed record Table(IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<string>> Rows, string? Caption) : Block;

/// <summary>A heading and what follows it. Charts that follow each other stand two abreast where there is room.</summary>
internal sealed class Section(string heading)
{
    public string Heading => heading;

    public List<Block> Blocks { get; } = [];

    public Section Text(string text) => With(new Paragraph(text));

    public Section Add(Chart chart) => With(new Figure([("", chart)]));

    /// <summary>Charts of one kind, such as one for each arm, of which the reader sees one at a time.</summary>
    public Section Choice(IEnumerable<(string Option, Chart Chart)> choices) =>
        choices.ToList() is { Count: > 0 } list ? With(new Figure(list)) : this;

    public Section Table(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows, string? caption = null) =>
        With(new Table(header, [.. rows], caption));

    /// <summary>Adds nothing if there is no text.</summary>
    public Section Listing(string title, string? text) => text is null ? this : With(new Listing(title, text));

    private Section With(Block block)
    {
        Blocks.Add(block);
        return this;
    }
}
