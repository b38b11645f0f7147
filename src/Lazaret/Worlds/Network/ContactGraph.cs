using System.Runtime.InteropServices;
using Lazaret.Regions;

namespace Lazaret.NetworkWorld;

/// <summary>A simple undirected graph. Edges are numbered in the order of their ends, the lower end first. Immutable.</summary>
internal sealed class ContactGraph
{
    private readonly (int A, int B)[] edges;
    private readonly int[] firstLink;
    private readonly (int Person, int Edge)[] links;

    /// <summary>Drops loops and repeats.</summary>
    public ContactGraph(int people, ReadOnlySpan<(int A, int B)> pairs)
    {
        var packed = new List<long>(pairs.Length);
        foreach ((int a, int b) in pairs)
        {
            if (a != b)
            {
                packed.Add(((long)Math.Min(a, b) << 32) | (uint)Math.Max(a, b));
            }
        }

        packed.Sort();
        edges = [.. packed.Where((pair, i) => i == 0 || pair != packed[i - 1]).Select(pair => ((int)(pair >> 32), (int)pair))];
        int[] ends = MemoryMarshal.Cast<(int, int), int>(edges).ToArray();
        (firstLink, int[] order) = Buckets.Sort(ends, people);
        links = Array.ConvertAll(order, end => (ends[end ^ 1], end / 2));
    }

    public int People => firstLink.Length - 1;

    public ReadOnlySpan<(int A, int B)> Edges => edges;

    public double MeanDegree => 2.0 * edges.Length / People;

    /// <summary>A person's neighbours in rising order, each with the edge that leads there.</summary>
    public ReadOnlySpan<(int Person, int Edge)> LinksOf(int person) =>
        links.AsSpan(firstLink[person], firstLink[person + 1] - firstLink[person]);

    /// <summary>The edge between two people, or a negative number.</summary>
    public int EdgeBetween(int a, int b) => Array.BinarySearch(edges, (Math.Min(a, b), Math.Max(a, b)));

    /// <summary>
    /// Everyone not yet <paramref name="reached"/> whom a breadth-first search finds from one person, in the order
    /// found.
    /// </summary>
    public List<int> Reach(int from, bool[] reached)
    {
        List<int> found = reached[from] ? [] : [from];
        reached[from] = true;
        for (int next = 0; next < found.Count; next++)
        {
            foreach ((int neighbor, _) in LinksOf(found[next]))
            {
                if (!reached[neighbor])
                {
                    reached[neighbor] = true;
                    found.Add(neighbor);
                }
            }
        }

        return found;
    }

    /// <summary>The graph among some people, given in rising order and numbered anew.</summary>
    public ContactGraph Among(IReadOnlyList<int> kept)
    {
        int[] number = new int[People];
        Array.Fill(number, -1);
        for (int i = 0; i < kept.Count; i++)
        {
            number[kept[i]] = i;
        }

        IEnumerable<(int A, int B)> renumbered = edges.Select(edge => (number[edge.A], number[edge.B]));
        return new ContactGraph(kept.Count, [.. renumbered.Where(edge => edge is { A: >= 0, B: >= 0 })]);
    }
}
