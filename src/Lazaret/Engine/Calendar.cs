using System.Runtime.InteropServices;
using Lazaret.Randomness;

namespace Lazaret.Epidemics;

internal enum EventKind : byte
{
    Exposure,
    Symptoms,
    Admission,
    End,
    Reminder,
    ContactReminder,
    IntenseContact,
}

/// <summary>Something due at a moment. <paramref name="Subject"/> is a case, or for a reminder the intervention.</summary>
internal readonly record struct Event(
    double Time, EventKind Kind, int Person, int Subject, int Detail = 0, int Place = 0, RandomKey Key = default);

/// <summary>
/// The future, as a plain list for each day. The present day's is sorted in bulk, and a small heap holds what is added
/// in between. Events at the same moment happen in the order in which they were added.
/// </summary>
/// <remarks>
/// It lives in a <see cref="Workspace"/>, on one thread at a time. It keeps at most a list for each day of its longest
/// rollout, and no buffer is more than twice as long as the busiest day was.
/// </remarks>
internal sealed class Calendar
{
    // Fewer new events than this go to the heap.
    private const int LeastToSort = 48;

    private readonly PriorityQueue<int, Turn> heap = new();
    private readonly Stack<List<Event>> spare = new();
    private List<Event>?[] days = [];
    private List<Event> present = [];

    // The sorted events that are still to come, from 'next' to 'end', and their turns.
    private Event[] sorted = [];
    private Turn[] turns = [], unsorted = [];
    private int[] bucketEnds = [];
    private int next, end;

    // How many of the present day's events have been sorted or put on the heap.
    private int placed;
    private int today;
    private double endHours;

    /// <summary>Most of the present day's events that are still to come, in order.</summary>
    public ReadOnlySpan<Event> Upcoming => sorted.AsSpan(next, end - next);

    public void Reset(int dayCount)
    {
        for (int day = 0; day < days.Length; day++)
        {
            Recycle(ref days[day]);
        }

        if (days.Length != dayCount)
        {
            days = new List<Event>?[dayCount];
        }

        heap.Clear();
        today = -1;
        endHours = Clock.StartOf(dayCount);
    }

    /// <summary>Adds an event, unless it falls after the last day.</summary>
    public void Add(in Event due)
    {
        if (due.Time < endHours)
        {
            (days[Math.Max(today, Clock.DayOf(due.Time))] ??= Fresh()).Add(due);
        }
    }

    public void Open(int day)
    {
        if (today >= 0)
        {
            Recycle(ref days[today]);
        }

        today = day;
        placed = 0;
        next = 0;
        end = 0;
        present = days[day] ??= Fresh();
    }

    /// <summary>Takes the present day's next event, if it is due by <paramref name="time"/>.</summary>
    public bool TryTake(double time, out Event due)
    {
        if (placed < present.Count)
        {
            PlaceNew();
        }

        if (heap.TryPeek(out _, out Turn first) && (next == end || first.CompareTo(turns[next]) < 0))
        {
            due = first.Time <= time ? present[heap.Dequeue()] : default;
            return first.Time <= time;
        }

        bool any = next < end && turns[next].Time <= time;
        due = any ? sorted[next++] : default;
        return any;
    }

    private void PlaceNew()
    {
        ReadOnlySpan<Event> all = CollectionsMarshal.AsSpan(present);
        int waiting = end - next, count = waiting + all.Length - placed;
        if (all.Length - placed < LeastToSort + (waiting / 8))
        {
            for (; placed < all.Length; placed++)
            {
                heap.Enqueue(placed, new Turn(all[placed].Time, placed));
            }

            return;
        }

        if (count >= unsorted.Length)
        {
            Array.Resize(ref turns, 2 * count);
            sorted = new Event[2 * count];
            unsorted = new Turn[2 * count];
            bucketEnds = new int[2 * count];
        }

        turns.AsSpan(next, waiting).CopyTo(unsorted);
        for (int i = waiting; i < count; i++, placed++)
        {
            unsorted[i] = new Turn(all[placed].Time, placed);
        }

        SortByBuckets(unsorted.AsSpan(0, count));
        for (int i = 0; i < count; i++)
        {
            sorted[i] = all[turns[i].Order];
        }

        next = 0;
        end = count;
    }

    // With as many equal slices of the day as events, few slices hold more than one, so it takes linear time.
    private void SortByBuckets(ReadOnlySpan<Turn> from)
    {
        Span<int> ends = bucketEnds.AsSpan(0, from.Length + 1);
        double midnight = Clock.StartOf(today), perHour = (from.Length - 1) / Clock.HoursPerDay;
        ends.Clear();
        foreach (Turn turn in from)
        {
            ends[BucketOf(turn) + 1]++;
        }

        for (int bucket = 1; bucket < ends.Length; bucket++)
        {
            ends[bucket] += ends[bucket - 1];
        }

        foreach (Turn turn in from)
        {
            turns[ends[BucketOf(turn)]++] = turn;
        }

        for (int bucket = 0, start = 0; bucket < from.Length; start = ends[bucket++])
        {
            if (ends[bucket] - start > 1)
            {
                turns.AsSpan(start..ends[bucket]).Sort();
            }
        }

        int BucketOf(Turn turn) => double.ConvertToIntegerNative<int>(double.MaxNative(0, turn.Time - midnight) * perHour);
    }

    private List<Event> Fresh() => spare.TryPop(out List<Event>? list) ? list : [];

    private void Recycle(ref List<Event>? list)
    {
        if (list is not null)
        {
            list.Clear();
            spare.Push(list);
            list = null;
        }
    }

    private readonly record struct Turn(double Time, int Order) : IComparable<Turn>
    {
        public int CompareTo(Turn other) => Time < other.Time ? -1 : Time > other.Time ? 1 : Order - other.Order;
    }
}
