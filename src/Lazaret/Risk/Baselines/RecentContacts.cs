using System.Runtime.InteropServices;

namespace Lazaret.Risk.Baselines;

/// <summary>The weighted pairs of the last few days.</summary>
internal sealed class RecentContacts(int days)
{
    private readonly Queue<List<(int A, int B, float Weight)>> window = [];

    /// <summary>Adds a day and forgets the oldest. Pairs of weight zero are not kept.</summary>
    public void Add(ReadOnlySpan<Meeting> meetings, Func<Meeting, float> weigh)
    {
        List<(int, int, float)> day = window.Count == days ? window.Dequeue() : [];
        day.Clear();
        foreach (Meeting meeting in meetings)
        {
            if (weigh(meeting) is > 0 and float weight)
            {
                day.Add((meeting.A, meeting.B, weight));
            }
        }

        window.Enqueue(day);
    }

    /// <summary>Each person's summed weight of contacts with some people.</summary>
    public float[] SumOver(Func<int, bool> counts, int people)
    {
        bool[] counted = [.. Enumerable.Range(0, people).Select(counts)];
        float[] sums = new float[people];
        foreach (List<(int, int, float)> day in window)
        {
            foreach ((int a, int b, float weight) in CollectionsMarshal.AsSpan(day))
            {
                if (counted[a] | counted[b])
                {
                    sums[a] += counted[b] ? weight : 0;
                    sums[b] += counted[a] ? weight : 0;
                }
            }
        }

        return sums;
    }
}
