using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tables;
using Lazaret.Risk.Records;

namespace Lazaret.Formats.Risk;

/// <summary>
/// Moves one file's contacts into the diary, and renumbers their people from the file's list to that of all the evidence.
/// Looking up people misses the cache. In a loop over a batch that does nothing else, many misses are waited for at once.
/// </summary>
internal sealed class ContactBatch(NameTable filePeople, NameTable allPeople, ContactDiary diary)
{
    private const int Length = 1024;

    private readonly List<(ContactRecord Record, float Meters)> waiting = new(Length);

    // By position in the file's list; 0 for a person who has no kept contact yet.
    private readonly List<int> numberPlusOne = [];

    public void Add(ContactRecord record, float meters)
    {
        waiting.Add((record, meters));
        if (waiting.Count == Length)
        {
            Flush();
        }
    }

    /// <summary>Moves what is waiting. Call it after the last row.</summary>
    public void Flush()
    {
        numberPlusOne.AddRange(Enumerable.Repeat(0, filePeople.Count - numberPlusOne.Count));
        Span<int> numbers = CollectionsMarshal.AsSpan(numberPlusOne);
        foreach (ref (ContactRecord Record, float) row in CollectionsMarshal.AsSpan(waiting))
        {
            int a = Renumber(numbers, row.Record.A);
            int b = Renumber(numbers, row.Record.B);
            row.Record = row.Record with { A = a, B = b };
        }

        foreach ((ContactRecord record, float meters) in CollectionsMarshal.AsSpan(waiting))
        {
            diary.Add(record.A, record.B, record.StartSeconds, record.EndSeconds, meters, (float)record.Factor);
        }

        waiting.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Renumber(Span<int> numbers, int inFile)
    {
        if (numbers[inFile] == 0)
        {
            numbers[inFile] = allPeople.Add(filePeople.Names[inFile]) + 1;
        }

        return numbers[inFile] - 1;
    }
}
