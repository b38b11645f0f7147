using System.Numerics;
using Lazaret.Mobility;
using Lazaret.Randomness;
using MathNet.Numerics.Distributions;

namespace Lazaret.Tests.Mobility;

public sealed class GravityModelTests
{
    private const int Draws = 60_000;

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(2.7)]
    public void The_first_two_sites_follow_weighted_sampling_without_replacement(double exponent)
    {
        RandomStream random = RandomKey.FromSeed(3).Stream();
        var places = new Vector2[300];
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = new Vector2((float)(4 * random.Normal()), (float)(2 * random.Normal()));
        }

        Vector2 home = new(1.2f, 0.1f);
        var model = new GravityModel(places.Select((place, site) => (place, site)), exponent);
        Vector2 least = new(1, 0), most = new(1.25f, 0.25f);
        GravityModel.Neighborhood view = model.From(least, most, RandomKey.FromSeed(4));
        int[] chosen = new int[2], first = new int[places.Length], second = new int[places.Length];
        for (int i = 0; i < Draws; i++)
        {
            view.Draw(home, chosen);
            first[chosen[0]]++;
            second[chosen[1]]++;
        }

        double[] weights = [.. places.Select(place => 1 / (1 + Math.Pow(Vector2.Distance(place, home), exponent)))];
        double[] shares = [.. weights.Select(weight => weight / weights.Sum())];
        Assert.True(model.ClustersFrom(least, most).Count < places.Length / 2);
        AssertCounts(first, shares);
        AssertCounts(second, [.. shares.Select((share, site) =>
            shares.Where((_, other) => other != site).Sum(before => before * share / (1 - before)))]);
    }

    [Fact]
    public void All_sites_are_found_however_unequal_their_weights()
    {
        IEnumerable<(Vector2, int)> sites = Enumerable.Range(0, 10).Select(site => (new Vector2(site * site * 5, 0), site));
        var model = new GravityModel(sites, exponent: 6);
        int[] chosen = new int[10];

        model.From(Vector2.Zero, Vector2.Zero, RandomKey.FromSeed(1)).Draw(Vector2.Zero, chosen);

        Assert.Equal(Enumerable.Range(0, 10), chosen.Order());
        Assert.Equal(0, chosen[0]);
    }

    private static void AssertCounts(int[] counts, double[] shares)
    {
        double statistic = counts.Zip(shares, (count, share) => Math.Pow(count - (Draws * share), 2) / (Draws * share)).Sum();
        Assert.InRange(ChiSquared.CDF(counts.Length - 1, statistic), 1e-4, 1 - 1e-4);
    }
}
