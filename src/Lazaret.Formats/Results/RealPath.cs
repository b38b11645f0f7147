namespace Lazaret.Formats.Results;

/// <summary>Compares paths by where they lead, through symbolic links.</summary>
internal static class RealPath
{
    private const int MostLinks = 40;

    /// <summary>Whether a path exists and is <paramref name="outer"/> or lies inside it.</summary>
    public static bool IsWithin(string path, string outer) => Path.Exists(path) && Of(path).StartsWith(
        Of(outer), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    // With a separator at its end, so that it is the start only of what lies inside.
    private static string Of(string path, int links = 0)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } above)
        {
            return full;
        }

        string parent = Of(above, links), own = parent + Path.GetFileName(full);
        return links < MostLinks && new FileInfo(own).LinkTarget is { } target
            ? Of(Path.Combine(parent, target), links + 1)
            : own + Path.DirectorySeparatorChar;
    }
}
