using Lazaret.Randomness;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Lazaret.Tests.Randomness;

public sealed class SamplerTests
{
    private const int Draws = 100_000;

    private RandomStream random = RandomKey.FromSeed(7).Stream();

    [Theory]
    [InlineData(0.05)]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(47.5)]
    [InlineData(5000)]
    public void Poisson_counts_follow_their_distribution(double mean) =>
        AssertFollows(() => random.Poisson(mean), count => Poisson.CDF(mean, count));

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.25)]
    [InlineData(3.3)]
    [InlineData(47.5)]
    [InlineData(255.9)]
    [InlineData(900)]
    public void Tabulated_Poisson_counts_follow_the_slightly_higher_mean_that_they_report(double mean)
    {
        PoissonTables.DrawAtLeast(mean, default, out double drawnMean);

        Assert.InRange(drawnMean, mean, 1.125 * mean);
        AssertFollows(() => PoissonTables.DrawAtLeast(mean, new RandomKey(random.NextBits()), out _),
            count => Poisson.CDF(drawnMean, count));
    }

    [Theory]
    [InlineData(20, 0.1)]
    [InlineData(40, 0.3)]
    [InlineData(9000, 0.02)]
    [InlineData(300, 0.93)]
    public void Binomial_counts_follow_their_distribution(int trials, double chance) =>
        AssertFollows(() => random.Binomial(trials, chance), count => Binomial.CDF(chance, trials, count));

    [Fact]
    public void Continuous_draws_follow_their_distributions()
    {
        AssertFollows(() => random.Normal(), x => Normal.CDF(0, 1, x));
        AssertFollows(() => random.Exponential(), x => Exponential.CDF(1, x));
        AssertFollows(() => random.Gamma(0.3), x => Gamma.CDF(0.3, 1, x));
        AssertFollows(() => random.Gamma(7), x => Gamma.CDF(7, 1, x));
    }

    [Fact]
    public void An_alias_table_draws_in_proportion_to_its_weights()
    {
        double[] weights = [5, 0, 1, 0.5, 13.5];
        var table = new AliasTable(weights);

        AssertFollows(() => table.Draw(ref random), index => weights.Take((int)index + 1).Sum() / 20);
        Assert.DoesNotContain(1, Enumerable.Range(0, Draws).Select(_ => table.Draw(ref random)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(1024)]
    [InlineData(3001)]
    public void A_random_order_is_a_permutation_whose_first_item_is_uniform(int count)
    {
        var order = new RandomOrder(RandomKey.FromSeed(1), count);

        Assert.Equal(Enumerable.Range(0, count), Enumerable.Range(0, count).Select(position => order[position]).Order());
        AssertFollows(() => new RandomOrder(new RandomKey(random.NextBits()), count)[0], item => (item + 1) / count);
    }

    [Fact]
    public void Neighbouring_keys_are_uncorrelated()
    {
        var key = RandomKey.FromSeed(1);
        double[] DrawsOf(Func<int, RandomKey> keyOf) => [.. Enumerable.Range(0, Draws).Select(i => keyOf(i).Uniform)];
        double[] first = DrawsOf(i => key.With(i));

        Assert.All(
            [DrawsOf(i => key.With(i + 1)), DrawsOf(i => key.With("a").With(i)), DrawsOf(i => RandomKey.FromSeed(2).With(i)),
                DrawsOf(i => key.With(i).With(0))],
            other => Assert.Equal(0, Correlation.Pearson(first, other), 4 / Math.Sqrt(Draws)));
    }

    // The Kolmogorov–Smirnov bound that a true distribution exceeds once in 10,000 samples.
    private static void AssertFollows(Func<double> draw, Func<double, double> cumulative)
    {
        double[] sorted = [.. Enumerable.Range(0, Draws).Select(_ => draw()).Order()];
        double distance = Enumerable.Range(0, Draws).Where(i => i + 1 == Draws || sorted[i + 1] > sorted[i])
            .Max(i => Math.Abs(((i + 1.0) / Draws) - cumulative(sorted[i])));
        Assert.InRange(distance, 0, 2.23 / Math.Sqrt(Draws));
    }
}
