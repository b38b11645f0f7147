namespace Lazaret.Formats.Recordings;

/// <summary>Gathers millions of records in blocks, since a list that doubles would hold them up to three times.</summary>
internal sealed class RecordList<T>(string path)
    where T : struct
{
    public const int MostRecords = 200_000_000;

    private const int BlockLength = 1 << 13;

    private readonly List<(T[] Records, int[] People)> blocks = [];

    public int Count { get; private set; }

    public void Add(int person, T record)
    {
        if (Count % BlockLength == 0)
        {
            blocks.Add(Count < MostRecords
                ? (new T[BlockLength], new int[BlockLength])
                : throw new InputException(
                    Codes.TooLarge, path, $"The file has more than {MostRecords:N0} records. Cut it to a shorter period."));
        }

        (T[] records, int[] people) = blocks[^1];
        records[Count % BlockLength] = record;
        people[Count++ % BlockLength] = person;
    }

    /// <summary>All records by person, and each person's in the given order.</summary>
    public T[] Sorted(int people, Comparison<T> order)
    {
        int[] ends = new int[people + 1];
        for (int i = 0; i < Count; i++)
        {
            ends[blocks[i / BlockLength].People[i % BlockLength] + 1]++;
        }

        for (int person = 0; person < people; person++)
        {
            ends[person + 1] += ends[person];
        }

        T[] sorted = GC.AllocateUninitializedArray<T>(Count);
        for (int i = 0; i < Count; i++)
        {
            (T[] records, int[] owners) = blocks[i / BlockLength];
            sorted[ends[owners[i % BlockLength]]++] = records[i % BlockLength];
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
}
