using System.Runtime.InteropServices;
using Lazaret.Randomness;

namespace Lazaret.NetworkWorld;

/// <summary>The degree-corrected stochastic block model of Schneider et al.: health workers first, then the community.</summary>
internal static class BlockModel
{
    /// <summary>The health workers' share of the paper's network, 4,499 of 97,942.</summary>
    public const double WorkerShare = 0.04594;

    private const int MostNeighbors = 100;
    private const double PowerLaw = 2.5;
    private const double EndsPerPropensity = 10;
    private const double WorkerToWorker = 10;
    private const double WorkerToCommunity = 5;

    // About this share of the community is lost as hubs or outside the largest component.
    private const double UsualLoss = 0.016;

    /// <summary>A connected network of exactly this many people.</summary>
    public static ContactGraph Generate(int people, int workers, RandomKey key)
    {
        for (int drawn = (int)(people + (UsualLoss * (people - workers))) + 1, attempt = 0; ; attempt++)
        {
            ContactGraph graph = Draw(drawn, workers, key.With(attempt).Stream());
            bool[] reached = [.. Enumerable.Range(0, drawn).Select(person => graph.LinksOf(person).Length > MostNeighbors)];
            List<int> largest = Enumerable.Range(0, drawn).Select(person => graph.Reach(person, reached))
                .MaxBy(component => component.Count)!;
            if (largest.Count >= people)
            {
                // Those found last are leaves of the search, so leaving them out keeps the rest connected.
                return graph.Among([.. largest.Take(people).Order()]);
            }

            drawn += people - largest.Count + (people / 2000) + 1;
        }
    }

    private static ContactGraph Draw(int people, int workers, RandomStream random)
    {
        var powerLaw = new AliasTable([.. Enumerable.Range(1, MostNeighbors).Select(k => Math.Pow(k, -PowerLaw))]);
        double[] propensity = new double[people];
        for (int person = 0; person < people; person++)
        {
            propensity[person] = person < workers ? Math.Max(1, random.Poisson(WorkerToWorker)) : 1 + powerLaw.Draw(ref random);
        }

        List<(int, int)> pairs = [];
        void Link(double expected, (AliasTable Table, int First) from, (AliasTable Table, int First) to)
        {
            for (int left = random.Poisson(expected); left > 0; left--)
            {
                pairs.Add((from.First + from.Table.Draw(ref random), to.First + to.Table.Draw(ref random)));
            }
        }

        var community = (new AliasTable(propensity.AsSpan(workers)), workers);
        Link(EndsPerPropensity * propensity.Skip(workers).Sum() / 2, community, community);
        if (workers > 0)
        {
            var staff = (new AliasTable(propensity.AsSpan(0, workers)), 0);
            Link(WorkerToWorker * workers / 2, staff, staff);
            Link(WorkerToCommunity * workers, staff, community);
        }

        return new ContactGraph(people, CollectionsMarshal.AsSpan(pairs));
    }
}
