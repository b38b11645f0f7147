using System.Numerics;
using System.Runtime.CompilerServices;
using Lazaret.Randomness;

namespace Lazaret.Mobility;

/// <summary>
/// Draws sites of one type without replacement, with weight 1 / (1 + d^exponent) at d km from home, without weighing
/// every site for every home. A k-d tree lumps distant sites into clusters of nearly equal weight; a draw picks a
/// cluster by an upper bound, then a site in it, and keeps it with the ratio of true weight to bound, which is exact.
/// Immutable.
/// </summary>
internal sealed class GravityModel
{
    // A cluster is split until its farthest corner has this share of the weight of its nearest.
    private const float LeastWeightShare = 0.3f;

    // Redrawing stalls when a few sites hold nearly all the weight. Weighing every site then costs less.
    private const int MostRounds = 100;

    private readonly (Vector2 Place, int Site)[] sites;
    private readonly List<Node> nodes = [];
    private readonly float exponent;

    public GravityModel(IEnumerable<(Vector2 Place, int Site)> sites, double exponent)
    {
        this.sites = [.. sites];
        this.exponent = (float)exponent;
        if (this.sites.Length > 0)
        {
            Split(0, this.sites.Length);
        }
    }

    /// <summary>Draws for the homes in a rectangle.</summary>
    public Neighborhood From(Vector2 least, Vector2 most, RandomKey key) => new(this, ClustersFrom(least, most), key);

    /// <summary>The sites, lumped as seen from a rectangle.</summary>
    public List<Cluster> ClustersFrom(Vector2 least, Vector2 most)
    {
        List<Cluster> clusters = [];
        Gather(0, least, most, clusters);
        return clusters;
    }

    // Written out, because Vector2's length may round differently from one processor to another.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float InverseWeight(Vector2 offset)
    {
        float squared = (offset.X * offset.X) + (offset.Y * offset.Y);
        return 1 + (exponent == 2 ? squared : exponent == 1 ? MathF.Sqrt(squared) : MathF.Pow(squared, exponent / 2));
    }

    // The first to finish a race of exponential clocks are a weighted sample without replacement.
    private void Race(Vector2 home, ref RandomStream random, Span<int> chosen, int found)
    {
        var clocks = new PriorityQueue<int, double>();
        foreach ((Vector2 place, int site) in sites)
        {
            if (!chosen[..found].Contains(site))
            {
                clocks.Enqueue(site, random.Exponential() * InverseWeight(place - home));
            }
        }

        while (found < chosen.Length)
        {
            chosen[found++] = clocks.Dequeue();
        }
    }

    private void Gather(int index, Vector2 least, Vector2 most, List<Cluster> clusters)
    {
        Node node = nodes[index];
        Vector2 toNearest = Vector2.MaxNative(Vector2.Zero, Vector2.MaxNative(node.Least - most, least - node.Most));
        float nearest = InverseWeight(toNearest);
        Vector2 toFarthest = Vector2.MaxNative(node.Most - least, most - node.Least);
        if (node.Count == 1 || nearest >= LeastWeightShare * InverseWeight(toFarthest))
        {
            clusters.Add(new Cluster(node.First, node.Count, 1 / nearest));
            return;
        }

        // Nodes are in preorder, and a subtree over n sites has 2n − 1 of them.
        Gather(index + 1, least, most, clusters);
        Gather(index + (2 * (node.Count / 2)), least, most, clusters);
    }

    private void Split(int first, int count)
    {
        Span<(Vector2 Place, int Site)> part = sites.AsSpan(first, count);
        Vector2 least = part[0].Place;
        Vector2 most = least;
        foreach ((Vector2 place, _) in part)
        {
            least = Vector2.Min(least, place);
            most = Vector2.Max(most, place);
        }

        nodes.Add(new Node(least, most, first, count));
        if (count > 1)
        {
            int axis = most.X - least.X >= most.Y - least.Y ? 0 : 1;
            part.Sort((a, b) => a.Place[axis] != b.Place[axis] ? a.Place[axis].CompareTo(b.Place[axis]) : a.Site - b.Site);
            Split(first, count / 2);
            Split(first + (count / 2), count - (count / 2));
        }
    }

    /// <summary>The clusters as seen from some neighbouring homes, and their draws. One thread uses it.</summary>
    public sealed class Neighborhood
    {
        private readonly GravityModel model;
        private readonly Cluster[] clusters;
        private readonly AliasTable weights;

        // Candidates do not depend on the home, so they are drawn in bulk, where their reads of memory overlap.
        private readonly Candidate[] candidates = new Candidate[64];
        private RandomStream random;
        private int used;

        internal Neighborhood(GravityModel model, List<Cluster> clusters, RandomKey key)
        {
            this.model = model;
            this.clusters = [.. clusters];
            random = key.Stream();
            used = candidates.Length;
            weights = new AliasTable(Array.ConvertAll(this.clusters, cluster => (double)cluster.Count * cluster.Bound));
        }

        /// <summary>Fills <paramref name="chosen"/> with different sites, of which there must be enough.</summary>
        public void Draw(Vector2 home, Span<int> chosen)
        {
            for (int found = 0, rounds = 0; found < chosen.Length; rounds++)
            {
                if (rounds > MostRounds)
                {
                    model.Race(home, ref random, chosen, found);
                    return;
                }

                DrawWithReplacement(home, chosen[found..]);
                found = KeepDistinct(chosen, found);
            }
        }

        private static int KeepDistinct(Span<int> sites, int kept)
        {
            for (int i = kept; i < sites.Length; i++)
            {
                int site = sites[i];
                sites[kept] = site;
                int other = 0;
                while (sites[other] != site)
                {
                    other++;
                }

                kept += other == kept ? 1 : 0;
            }

            return kept;
        }

        // A rejected site is overwritten rather than branched on.
        private void DrawWithReplacement(Vector2 home, Span<int> drawn)
        {
            int next = used;
            for (int found = 0; found < drawn.Length; next++)
            {
                if (next == candidates.Length)
                {
                    DrawCandidates();
                    next = 0;
                }

                ref readonly Candidate candidate = ref candidates[next];
                drawn[found] = candidate.Site;
                found += candidate.Threshold * model.InverseWeight(candidate.Place - home) < 1 ? 1 : 0;
            }

            used = next;
        }

        private void DrawCandidates()
        {
            RandomStream stream = random;
            foreach (ref Candidate candidate in candidates.AsSpan())
            {
                (int first, int count, float bound) = clusters[weights.Draw(stream.NextBits())];
                ulong bits = stream.NextBits();
                (Vector2 place, int site) = model.sites[first + (int)(((bits >> 31) * (ulong)count) >> 33)];
                candidate = new Candidate(place, site, ((int)bits & int.MaxValue) * (1f / int.MaxValue) * bound);
            }

            random = stream;
        }
    }

    internal readonly record struct Cluster(int First, int Count, float Bound);

    // A site that is kept if its true weight is above the threshold.
    private readonly record struct Candidate(Vector2 Place, int Site, float Threshold);

    private readonly record struct Node(Vector2 Least, Vector2 Most, int First, int Count);
}
