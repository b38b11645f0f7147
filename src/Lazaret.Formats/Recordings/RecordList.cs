namespace Lazaret.Formats.Recordings;

/// <summary>Gathers millions of records in blocks, since a list that doubles would hold them up to three times.</summary>
/// <param name="path">The file, for messages.</param>
/// <param name="personOf">The person under whom a record is sorted.</param>
internal sealed class RecordList<T>(string path, Func<T, int> personOf)
    where T : struct
{
    public const int MostRecords = 200_000_000;

    private const int BlockLength = 1 << 13;

    private readonly List<T[]> blocks = [];
    private T[] lastBlock = [];

    public int Count { get; private set; }

    public void Add(T record)
    {
        if (Count % BlockLength == 0)
        {
            lastBlock = Count < MostRecords
                ? new T[BlockLength]
                : throw new InputException(
                    Codes.TooLarge, path, $"The file has more than {MostRecords:N0} records. Cut it to a shorter period.");
            blocks.Add(lastBlock);
        }

        lastBlock[Count++ % BlockLength] = record;
    }

    /// <summary>All records by person, and each person's in the given order.</summary>
    public T[] Sorted(int people, Comparison<T> order)
    {
        int[] ends = new int[people + 1];
        for (int block = 0; block < blocks.Count; block++)
        {
            foreach (T record in Filled(block))
            {
                ends[personOf(record) + 1]++;
            }
        }

        for (int person = 0; person < people; person++)
        {
            ends[person + 1] += ends[person];
        }

        T[] sorted = GC.AllocateUninitializedArray<T>(Count);
        for (int block = 0; block < blocks.Count; block++)
        {
            foreach (T record in Filled(block))
            {
                sorted[ends[personOf(record)]++] = record;
            }
        }

        for (int person = 0, start = 0; person < people; start = ends[person++])
        {
            Span<T> own = sorted.AsSpan(start..ends[person]);
            if (!IsSorted(own, order))
            {
                own.Sort(order);
            }
        }

        return sorted;
    }

    private static bool IsSorted(Span<T> records, Comparison<T> order)
    {
        for (int i = 1; i < records.Length; i++)
        {
            if (order(records[i - 1], records[i]) > 0)
            {
                return false;
            }
        }

        return true;
    }

    private Span<T> Filled(int block) => blocks[block].AsSpan(0, Math.Min(BlockLength, Count - (block * BlockLength)));
}
