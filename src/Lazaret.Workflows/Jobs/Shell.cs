namespace Lazaret.Workflows.Jobs;

/// <summary>Writes words for a POSIX shell.</summary>
internal static class Shell
{
    /// <summary>A word that the shell takes as exactly this text.</summary>
    public static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./=,:+@".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));
}
