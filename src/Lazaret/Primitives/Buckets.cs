namespace Lazaret.Regions;

/// <summary>Groups items by a small whole number in linear time.</summary>
internal static class Buckets
{
    /// <summary>
    /// Items 0, 1, … ordered by bucket and, within one, by number. Bucket b is <c>Items[First[b]..First[b + 1]]</c>.
    /// </summary>
    public static (int[] First, int[] Items) Sort(ReadOnlySpan<int> bucketOf, int buckets)
    {
        int[] first = new int[buckets + 1];
        foreach (int bucket in bucketOf)
        {
            first[bucket]++;
        }

        for (int bucket = 1; bucket <= buckets; bucket++)
        {
            first[bucket] += first[bucket - 1];
        }

        // Filling each bucket from its end leaves its counter at its start.
        int[] items = new int[bucketOf.Length];
        for (int item = bucketOf.Length - 1; item >= 0; item--)
        {
            items[--first[bucketOf[item]]] = item;
        }

        return (first, items);
    }
}
