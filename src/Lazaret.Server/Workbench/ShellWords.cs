namespace Lazaret.Server.Workbench;

/// <summary>Writes a command for this system's shell: PowerShell on Windows, and otherwise any POSIX shell.</summary>
internal static class ShellWords
{
    // PowerShell takes typographic quotation marks for plain ones.
    private const string PowerShellQuotes = "'‘’‚‛";

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    public static string Quote(string word)
    {
        if (word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./=".Contains(letter)))
        {
            return word;
        }

        return OperatingSystem.IsWindows()
            ? $"'{string.Concat(word.Select(letter => new string(letter, PowerShellQuotes.Contains(letter) ? 2 : 1)))}'"
            : $"'{word.Replace("'", @"'\''")}'";
    }
}
