namespace Lazaret.Risk.Records;

/// <summary>The order of people by name: the shorter first, so that 9 comes before 10.</summary>
internal static class NameOrder
{
    public static int Compare(string x, string y) => x.Length != y.Length ? x.Length - y.Length : string.CompareOrdinal(x, y);

    /// <summary>The names in order, and the new position of each old one.</summary>
    /// <param name="names">Names that differ.</param>
    /// <param name="settled">How many of the first keep their places.</param>
    public static (string[] Names, int[] Positions) Sort(IReadOnlyList<string> names, int settled)
    {
        string[] sorted = [.. names];
        int[] former = [.. Enumerable.Range(0, sorted.Length)];
        sorted.AsSpan(settled).Sort(former.AsSpan(settled), Compare);
        int[] positions = new int[sorted.Length];
        for (int position = 0; position < former.Length; position++)
        {
            positions[former[position]] = position;
        }

        return (sorted, positions);
    }
}
