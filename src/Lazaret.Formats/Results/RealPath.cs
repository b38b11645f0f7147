namespace Lazaret.Formats.Results;

/// <summary>
/// Compares paths by where they lead, through symbolic links. Its paths end in a separator, so that one is the start only of
/// what lies inside it.
/// </summary>
internal static class RealPath
{
    // More than any system follows, so a path that is left unresolved cannot be opened either.
    private const int MostLinks = 100;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>Whether a path exists and is <paramref name="outer"/> or lies inside it.</summary>
    public static bool IsWithin(string path, string outer) => Path.Exists(path) && Begins(Of(path), Of(outer));

    public static bool Begins(string path, string outer) =>
        path.StartsWith(outer, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <summary>The full path, without a look at the disk.</summary>
    public static string AsWritten(string path) => Closed(Path.GetFullPath(path));

    public static string Of(string path)
    {
        int links = 0;
        return Closed(Follow("", Path.GetFullPath(path), ref links));
    }

    private static string Closed(string path) => Path.EndsInDirectorySeparator(path) ? path : path + Path.DirectorySeparatorChar;

    // Name by name, as the system does: in a link's target, ".." leaves the folder that the links before it led to.
    private static string Follow(string start, string path, ref int links)
    {
        string root = Path.GetPathRoot(path) ?? "";
        string reached = root.Length > 0 ? root : start;
        foreach (string name in path[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            string next = Path.GetFullPath(name, reached);
            reached = new FileInfo(next).LinkTarget is { } target && ++links <= MostLinks
                ? Follow(reached, target, ref links)
                : next;
        }

        return reached;
    }
}
