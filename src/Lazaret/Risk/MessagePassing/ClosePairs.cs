using System.Runtime.InteropServices;

namespace Lazaret.Risk.MessagePassing;

/// <summary>
/// The pairs who are followed from day to day. With a message for each pair and day, as <see cref="Links"/> has, a
/// person's own risk comes back to them tomorrow. That hardly matters for brief contacts in a crowd, and following a pair
/// costs several chains, so only long contacts and small groups are followed.
/// </summary>
/// <param name="people">How many people there are.</param>
/// <param name="windowDays">The window's full length.</param>
/// <param name="chain">A person's chain.</param>
internal sealed class ClosePairs(int people, int windowDays, DiseaseChain chain)
{
    // This many pairs are followed however brief their contacts, on days that have no more.
    private const int MostBrief = 10_000;
    private const int MostLongPerPerson = 2;
    private const float LongHours = 2;

    // The echo grows with the square of the hazard, so hours at a low one do no harm.
    private const float LeastLongHazard = 0.1f;

    private readonly Dictionary<(int, int), ClosePair> byPeople = [];
    private readonly List<Meeting> candidates = [];
    private readonly List<Meeting> others = [];

    public List<ClosePair> All { get; } = [];

    /// <summary>Moves the window a day on, and forgets the pairs who have not met within it.</summary>
    public void Slide(int firstDay)
    {
        foreach (ClosePair pair in All)
        {
            pair.Slide();
            if (pair.LastMet < firstDay)
            {
                byPeople.Remove((pair.A, pair.B));
            }
        }

        All.RemoveAll(pair => pair.LastMet < firstDay);
    }

    /// <summary>Takes its share of a day's meetings, and returns the rest, which last until the next call.</summary>
    /// <param name="evidence">The day.</param>
    /// <param name="position">Its position in the window.</param>
    /// <param name="startOf">A person's chance of a state as the window starts.</param>
    public ReadOnlySpan<Meeting> Take(DailyEvidence evidence, int position, Func<int, int, float> startOf)
    {
        ReadOnlySpan<Meeting> meetings = evidence.Meetings.Span;
        bool isSmall = meetings.Length <= MostBrief;
        if (!isSmall && All.Count == 0 && !HasLong(meetings))
        {
            return meetings;
        }

        void Note(ClosePair pair, in Meeting meeting)
        {
            pair.Transmission[position] = Links.ChanceOfTransmission(meeting.Hazard * chain.HazardFactor);
            pair.LastMet = evidence.Day;
        }

        candidates.Clear();
        others.Clear();
        foreach (ref readonly Meeting meeting in meetings)
        {
            if (byPeople.TryGetValue(KeyOf(meeting), out ClosePair? pair))
            {
                Note(pair, meeting);
            }
            else
            {
                (isSmall || IsLong(meeting) ? candidates : others).Add(meeting);
            }
        }

        foreach (Meeting meeting in candidates.OrderByDescending(meeting => meeting.Hazard))
        {
            if (All.Count >= MostBrief + (IsLong(meeting) ? (long)MostLongPerPerson * people : 0))
            {
                others.Add(meeting);
                continue;
            }

            ClosePair pair = Follow(KeyOf(meeting));
            for (int i = 0; i < pair.Starts.Length; i++)
            {
                pair.Starts[i] = startOf(pair.PersonOn(i / (2 * chain.States)), i % chain.States);
            }

            Note(pair, meeting);
        }

        return CollectionsMarshal.AsSpan(others);
    }

    /// <summary>Adds each pair's danger on a day to both people's chance of being infected.</summary>
    public void AddDanger(int position, float[] caught)
    {
        foreach (ClosePair pair in All)
        {
            caught[pair.A] += (1 - caught[pair.A]) * pair.Danger(0)[position];
            caught[pair.B] += (1 - caught[pair.B]) * pair.Danger(1)[position];
        }
    }

    /// <summary>Multiplies each pair's blame on a day into both people's.</summary>
    public void AddBlame(int position, float[] blame)
    {
        foreach (ClosePair pair in All)
        {
            blame[pair.A] *= pair.Blame(0)[position];
            blame[pair.B] *= pair.Blame(1)[position];
        }
    }

    public PairSummary Summarize()
    {
        int width = 4 * chain.States;
        float[] starts = new float[All.Count * width];
        foreach ((int i, ClosePair pair) in All.Index())
        {
            pair.Starts.CopyTo(starts.AsSpan(i * width));
        }

        return new PairSummary([.. All.SelectMany(pair => (int[])[pair.A, pair.B])], starts);
    }

    public void Resume(PairSummary summary, int firstDay)
    {
        int width = 4 * chain.States;
        for (int i = 0; i < summary.Values.Length / width && 2 * i < summary.People.Length; i++)
        {
            ClosePair pair = Follow((summary.People[2 * i], summary.People[(2 * i) + 1]));
            pair.LastMet = firstDay;
            summary.Values.AsSpan(i * width, width).CopyTo(pair.Starts);
        }
    }

    private static (int, int) KeyOf(in Meeting meeting) => (Math.Min(meeting.A, meeting.B), Math.Max(meeting.A, meeting.B));

    private static bool IsLong(in Meeting meeting) => meeting.Hours >= LongHours && meeting.Hazard >= LeastLongHazard;

    private static bool HasLong(ReadOnlySpan<Meeting> meetings)
    {
        foreach (ref readonly Meeting meeting in meetings)
        {
            if (IsLong(meeting))
            {
                return true;
            }
        }

        return false;
    }

    private ClosePair Follow((int A, int B) key)
    {
        var pair = new ClosePair(key.A, key.B, windowDays, chain.States);
        byPeople[key] = pair;
        All.Add(pair);
        return pair;
    }
}
