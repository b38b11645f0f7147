namespace Lazaret.Formats.Recordings;

/// <summary>Counts rows of one odd kind, so that one warning covers them all.</summary>
internal struct Oddity
{
    private long count, firstLine;

    public void Note(long line = 0) => firstLine = count++ == 0 ? line : firstLine;

    /// <summary>Warns "FILE:LINE: <paramref name="what"/> (N rows)." if there were any.</summary>
    public readonly void Report(string path, Action<Notice>? warn, string code, string what)
    {
        if (count > 0)
        {
            string place = firstLine > 0 ? $"{path}:{firstLine}" : path;
            warn?.Invoke(new Notice(code, place, $"{what} ({Plural.Count(count, "row")})."));
        }
    }
}
