namespace Lazaret.Formats;

/// <summary>Nouns that agree with their number, for messages.</summary>
internal static class Plural
{
    /// <summary>Such as "1 day" or "1,200 days".</summary>
    public static string Count(long count, string one, string? many = null) => $"{count:N0} {Noun(count, one, many)}";

    public static string People(long count) => Count(count, "person", "people");

    public static string Noun(double count, string one, string? many = null) => count == 1 ? one : many ?? one + "s";
}
