using System.Text.RegularExpressions;

namespace Lazaret.Server.Workbench;

/// <summary>Turns what users call things into names of files.</summary>
internal static partial class FileNames
{
    // Of up to three bytes each, within the 255 of most file systems.
    private const int MostLetters = 70;

    /// <summary>One name that every system takes, and that is neither hidden nor an option. A long one keeps its end.</summary>
    public static string Safe(string name, string otherwise)
    {
        string plain = Unsafe().Replace(name, "-");
        plain = plain[Math.Max(0, plain.Length - MostLetters)..].Trim('.', '-');
        return plain.Length == 0 ? otherwise : Device().IsMatch(plain) ? $"_{plain}" : plain;
    }

    /// <summary><c>cases.csv.gz</c>, then <c>cases-2.csv.gz</c>, and so on.</summary>
    public static IEnumerable<string> Numbered(string name)
    {
        int dot = name.Contains('.') ? name.IndexOf('.') : name.Length;
        return Enumerable.Range(2, int.MaxValue - 2).Select(number => name.Insert(dot, $"-{number}")).Prepend(name);
    }

    [GeneratedRegex(@"[^\p{L}\p{M}\p{Nd}._]+")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Device();
}
