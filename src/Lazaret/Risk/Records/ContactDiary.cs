using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lazaret.Epidemics;

namespace Lazaret.Risk.Records;

/// <summary>Part of a contact within one day.</summary>
/// <param name="A">One person.</param>
/// <param name="B">The other.</param>
/// <param name="Start">Seconds since the day began.</param>
/// <param name="End">Seconds since the day began.</param>
/// <param name="DistanceMeters">NaN if it is not known.</param>
/// <param name="Factor">The factor on its hazard.</param>
internal readonly record struct ContactSpell(int A, int B, float Start, float End, float DistanceMeters, float Factor = 1)
{
    /// <summary>The lower of the two numbers. Either is as likely, so this avoids a branch.</summary>
    public int Lower => B + ((A - B) & ((A - B) >> 31));
}

/// <summary>How many records said again what another had said.</summary>
internal record struct Repeats(long Duplicate, long Reversed, long Overlapping);

/// <summary>Recorded contacts by day. It takes them in any order, and holds 24 bytes for each and never a second copy.</summary>
internal sealed class ContactDiary
{
    public const double SecondsPerDay = 86_400;

    /// <summary>Each thread that joins needs room for a whole day, so there are few.</summary>
    public const int MostJoiningThreads = 4;

    // Lists grow by doubling, so a day is kept as many small ones: just large enough that the collector never moves them.
    private const int BlockLength = 8192;
    private const int MostInsertionSorted = 24;

    private readonly Dictionary<int, List<List<ContactSpell>>> days = [];
    private readonly Dictionary<int, int> pairs = [];
    private (int Day, List<ContactSpell>? Block) latest;

    /// <summary>The spells that it holds.</summary>
    public long Count { get; private set; }

    /// <summary>The days that have spells, each with their number.</summary>
    public IEnumerable<(int Day, long Records)> Days => days.Keys.Select(day => (day, (long)CountOn(day)));

    /// <summary>Adds a contact, cut at midnights. Times are seconds since day 0 began.</summary>
    public void Add(int a, int b, double start, double end, float distanceMeters, float factor = 1)
    {
        for (int day = (int)Math.Floor(start / SecondsPerDay); day * SecondsPerDay < end; day++)
        {
            double midnight = day * SecondsPerDay;
            float from = (float)Math.Max(0, start - midnight);
            float to = (float)Math.Min(SecondsPerDay, end - midnight);
            Add(day, new ContactSpell(a, b, from, to, distanceMeters, factor));
        }
    }

    public void Add(int day, in ContactSpell spell)
    {
        if (latest.Day != day || latest.Block is not { Count: < BlockLength })
        {
            List<List<ContactSpell>> blocks = CollectionsMarshal.GetValueRefOrAddDefault(days, day, out _) ??= [[]];
            if (blocks[^1].Count == BlockLength)
            {
                blocks.Add(new List<ContactSpell>(BlockLength));
            }

            latest = (day, blocks[^1]);
        }

        latest.Block!.Add(spell);
        Count++;
    }

    /// <summary>Gives each person a new number. Call it before <see cref="Join(int, ParallelOptions)"/>.</summary>
    public void Renumber(int[] numbers)
    {
        foreach (List<ContactSpell> block in days.Values.SelectMany(blocks => blocks))
        {
            foreach (ref ContactSpell spell in CollectionsMarshal.AsSpan(block))
            {
                spell = spell with { A = numbers[spell.A], B = numbers[spell.B] };
            }
        }
    }

    /// <summary>
    /// Sorts each day by pair and time, and joins a pair's spells that touch or overlap. Call it once, after the last
    /// addition.
    /// </summary>
    public Repeats Join(int people, ParallelOptions parallelism)
    {
        Repeats total = default;
        latest = default;
        var fewThreads = new ParallelOptions
        {
            MaxDegreeOfParallelism = (int)Math.Min((uint)parallelism.MaxDegreeOfParallelism, MostJoiningThreads),
            CancellationToken = parallelism.CancellationToken,
        };
        int longest = days.Keys.Select(CountOn).DefaultIfEmpty().Max();

        // One pair of buffers for each joining thread, dropped when all days are joined.
        var idle = new ConcurrentBag<(ContactSpell[] Spells, int[] Ends)>();
        (ContactSpell[], int[]) Borrow() =>
            idle.TryTake(out var kept) ? kept : (LargeArray.Of<ContactSpell>(longest), LargeArray.Of<int>(people + 1));
        Parallel.ForEach(days, fewThreads, day =>
        {
            (ContactSpell[] room, int[] ends) = Borrow();
            (int count, int pairCount, Repeats repeats) = Join(Sorted(day.Value, room, ends));
            Refill(day.Value, room.AsSpan(0, count));
            idle.Add((room, ends));
            lock (pairs)
            {
                pairs[day.Key] = pairCount;
                total = new Repeats(
                    total.Duplicate + repeats.Duplicate,
                    total.Reversed + repeats.Reversed,
                    total.Overlapping + repeats.Overlapping);
            }
        });
        idle.Clear();
        Count = Days.Sum(day => day.Records);
        return total;
    }

    /// <summary>A day's spells, in blocks. Once they are joined, the lower number is first in each pair.</summary>
    public IReadOnlyList<List<ContactSpell>> On(int day) => days.GetValueOrDefault(day) ?? [];

    public int CountOn(int day) => On(day).Sum(block => block.Count);

    /// <summary>The pairs who met on a day, once the spells are joined.</summary>
    public int PairsOn(int day) => pairs.GetValueOrDefault(day);

    /// <summary>Each pair's total of a day, in a buffer that grows as needed.</summary>
    public Memory<Meeting> MeetingsOn(int day, double hazardPerHour, ref Meeting[] buffer)
    {
        Meeting[] meetings = buffer = buffer.Length >= PairsOn(day) ? buffer : new Meeting[pairs.Values.Max()];
        int count = 0;
        int a = 0;
        int b = 0;
        double seconds = 0;
        double weightedSeconds = 0;
        double measured = 0;
        double meterSeconds = 0;
        foreach (List<ContactSpell> block in On(day))
        {
            foreach (ref readonly ContactSpell spell in CollectionsMarshal.AsSpan(block))
            {
                if (spell.A != a || spell.B != b)
                {
                    EndPair();
                    a = spell.A;
                    b = spell.B;
                    seconds = 0;
                    weightedSeconds = 0;
                    measured = 0;
                    meterSeconds = 0;
                }

                double length = spell.End - spell.Start;
                seconds += length;
                weightedSeconds += spell.Factor * length;
                if (!float.IsNaN(spell.DistanceMeters))
                {
                    measured += length;
                    meterSeconds += spell.DistanceMeters * length;
                }
            }
        }

        EndPair();
        return meetings.AsMemory(0, count);

        void EndPair()
        {
            if ((float)(seconds / 3600) is > 0 and float hours)
            {
                float meanMeters = (float)(meterSeconds / measured);
                float hazard = (float)((float)(weightedSeconds / 3600) * hazardPerHour);
                meetings[count++] = new Meeting(a, b, hours, hazard, hours, meanMeters);
            }
        }
    }

    // A counting sort by the lower person, and then a sort of each person's few spells.
    private static Span<ContactSpell> Sorted(List<List<ContactSpell>> blocks, ContactSpell[] spells, int[] ends)
    {
        Array.Clear(ends);
        foreach (List<ContactSpell> block in blocks)
        {
            foreach (ref readonly ContactSpell spell in CollectionsMarshal.AsSpan(block))
            {
                ends[spell.Lower + 1]++;
            }
        }

        for (int person = 1; person < ends.Length; person++)
        {
            ends[person] += ends[person - 1];
        }

        foreach (List<ContactSpell> block in blocks)
        {
            foreach (ref readonly ContactSpell spell in CollectionsMarshal.AsSpan(block))
            {
                spells[ends[spell.Lower]++] = spell;
            }
        }

        for (int person = 0, start = 0; person < ends.Length - 1; start = ends[person++])
        {
            Sort(spells.AsSpan(start..ends[person]));
        }

        return spells.AsSpan(0, ends[^1]);
    }

    // Most people have a handful, for which the general sort's set-up and delegate would cost more than the sorting.
    private static void Sort(Span<ContactSpell> own)
    {
        if (own.Length > MostInsertionSorted)
        {
            own.Sort(static (x, y) => Compare(x, y));
            return;
        }

        for (int next = 1; next < own.Length; next++)
        {
            ContactSpell spell = own[next];
            int place = next;
            for (; place > 0 && Compare(own[place - 1], spell) > 0; place--)
            {
                own[place] = own[place - 1];
            }

            own[place] = spell;
        }
    }

    // Of two spells with the same lower person. Their sum orders them as the higher person does, without a branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Compare(in ContactSpell x, in ContactSpell y) =>
        x.A + x.B - y.A - y.B is not 0 and int order ? order
        : x.Start != y.Start ? x.Start.CompareTo(y.Start)
        : x.End != y.End ? x.End.CompareTo(y.End)
        : x.Factor != y.Factor ? y.Factor.CompareTo(x.Factor)
        : x.DistanceMeters.CompareTo(y.DistanceMeters);

    private static void Refill(List<List<ContactSpell>> blocks, ReadOnlySpan<ContactSpell> spells)
    {
        foreach (List<ContactSpell> block in blocks)
        {
            int length = Math.Min(block.Count, spells.Length);
            block.Clear();
            block.AddRange(spells[..length]);
            spells = spells[length..];
        }

        blocks.RemoveAll(block => block.Count == 0);
    }

    // Moves the joined spells to the front.
    private static (int Count, int Pairs, Repeats Repeats) Join(Span<ContactSpell> spells)
    {
        int count = 0;
        int pairCount = 0;
        Repeats repeats = default;
        ContactSpell previous = default;
        foreach (ContactSpell spell in spells)
        {
            ContactSpell ordered = spell with { A = spell.Lower, B = spell.A + spell.B - spell.Lower };
            ContactSpell last = count > 0 ? spells[count - 1] : default;
            bool samePair = (last.A, last.B) == (ordered.A, ordered.B);
            pairCount += samePair ? 0 : 1;
            if (samePair && spell.Start < last.End)
            {
                bool same = (spell.Start, spell.End) == (previous.Start, previous.End);
                repeats = !same ? repeats with { Overlapping = repeats.Overlapping + 1 }
                    : spell.A == previous.A ? repeats with { Duplicate = repeats.Duplicate + 1 }
                    : repeats with { Reversed = repeats.Reversed + 1 };
            }

            bool isAlike = spell.DistanceMeters.Equals(last.DistanceMeters) && spell.Factor == last.Factor;
            if (samePair && spell.Start <= last.End && isAlike)
            {
                spells[count - 1] = last with { End = Math.Max(last.End, spell.End) };
            }
            else if (!samePair || spell.End > last.End)
            {
                spells[count++] = samePair ? ordered with { Start = Math.Max(spell.Start, last.End) } : ordered;
            }

            previous = spell;
        }

        return (count, pairCount, repeats);
    }
}
