namespace Lazaret;

/// <summary>
/// Names an option inside the place or text of a <see cref="Notice"/>, so that each host can word it for its own users.
/// A mention is for those two strings alone: never print, store or shorten one.
/// </summary>
internal static class Mention
{
    // Stands on both sides of a mention. Messages quote users' text, which cannot hold a mark that is new in each process.
    private static readonly string Mark = "\uFFF9" + Guid.NewGuid().ToString("N");

    /// <param name="option">The command line's flag without its dashes.</param>
    /// <param name="value">A value to suggest. What the user gave is not one; write that after the mention.</param>
    public static string Option(string option, string? value = null) =>
        value is null ? Mark + option + Mark : $"{Mark}{option}={value}{Mark}";

    /// <summary>The options that a text mentions, in order.</summary>
    public static IEnumerable<Fix> FixesIn(string text) => text.Split(Mark).Where((_, part) => IsMention(part)).Select(Parse);

    /// <summary>A text with each mention put into words.</summary>
    public static string Word(string text, Func<Fix, string> wording) =>
        string.Concat(text.Split(Mark).Select((piece, part) => IsMention(part) ? wording(Parse(piece)) : piece));

    private static bool IsMention(int part) => part % 2 == 1;

    private static Fix Parse(string mention)
    {
        string[] sides = mention.Split('=', 2);
        return new Fix(sides[0], sides.ElementAtOrDefault(1));
    }
}
