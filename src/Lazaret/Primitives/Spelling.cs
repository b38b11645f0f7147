namespace Lazaret;

/// <summary>Finds the name that a user probably meant. The command line compiles this file too, for its own options.</summary>
internal static class Spelling
{
    private const int MostListed = 12;

    /// <summary>Sentences that say a name is unknown and what to write in its place.</summary>
    public static string Unknown(string what, string name, IReadOnlyCollection<string> known)
    {
        string suggestion = Nearest(name, known) is { } nearest ? $" Did you mean '{nearest}'?" : "";
        string choices = known.Count == 0
            ? "There are none; remove it."
            : $"Choose from: {string.Join(", ", known.Take(MostListed))}{(known.Count > MostListed ? ", …" : ".")}";
        return $"Unknown {what} '{name}'.{suggestion} {choices}";
    }

    /// <summary>The known name that a few slips of typing, or leaving off its end, would turn into this one.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        string typed = name.ToLowerInvariant();
        int allowed = Math.Max(2, typed.Length / 3);
        return known
            .Select(candidate => (candidate, lower: candidate.ToLowerInvariant()))
            .Where(pair => typed.Length <= pair.lower.Length + allowed)
            .Select(pair => (pair.candidate, slips: typed.Length > 2 && pair.lower.Contains(typed, StringComparison.Ordinal)
                ? Math.Min(allowed, pair.lower.Length - typed.Length)
                : EditDistance(typed, pair.lower)))
            .Where(pair => pair.slips <= allowed)
            .OrderBy(pair => pair.slips)
            .Select(pair => pair.candidate)
            .FirstOrDefault();
    }

    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int replace = diagonal + (a[i - 1] == b[j - 1] ? 0 : 1);
                int insertOrDelete = Math.Min(row[j], row[j - 1]) + 1;
                diagonal = row[j];
                row[j] = Math.Min(replace, insertOrDelete);
            }
        }

        return row[b.Length];
    }
}
