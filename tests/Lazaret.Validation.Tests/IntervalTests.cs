using Lazaret.Randomness;

namespace Lazaret.Validation.Tests;

public sealed class IntervalTests
{
    [Fact]
    public void Intervals_have_their_closed_forms()
    {
        // Student's quantile for four degrees of freedom is 2.7764, and these have a standard error of √0.5.
        Assert.Equal("3.000 (1.037 to 4.963)", $"{Interval.Mean([1, 2, 3, 4, 5]):0.000}");
        Assert.Equal(
            "−3.000 (−4.963 to −1.037)", $"{Interval.Difference([9, 18, 27, 36, 45], [10, 20, 30, 40, 50]):0.000}");
        Assert.Equal("25% (25% to 25%)", $"{1 - Interval.Ratio([3, 30, 300], [4, 40, 400]):0%}");
        Assert.Equal("50 (5 to 95)", $"{Interval.Spread(Enumerable.Range(0, 101).Select(value => (double)value)):0}");

        // With no success, Wilson's limit is z² / (n + z²).
        Assert.Equal("0.0000 (0.0000 to 0.2775)", $"{Interval.Share(0, 10):0.0000}");
        Assert.Equal("4", $"{Interval.Mean([4]):0}");
    }

    [Fact]
    public void Intervals_of_a_ratio_hold_it_about_19_times_in_20()
    {
        const int Trials = 200;
        RandomStream random = RandomKey.FromSeed(1).Stream();
        int byFormula = 0;
        int byResampling = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            double[] baseline = [.. Enumerable.Range(0, 40).Select(_ => random.Gamma(4))];
            double[] values = [.. baseline.Select(size => size * random.Uniform())];
            byFormula += Interval.Ratio(values, baseline).Holds(0.5) ? 1 : 0;
            byResampling += Bootstrap
                .Of(values.Zip(baseline), pairs => pairs.Sum(pair => pair.First) / pairs.Sum(pair => pair.Second))
                .Holds(0.5) ? 1 : 0;
        }

        Assert.All([byFormula, byResampling], held => Assert.InRange(held, 0.9 * Trials, 0.99 * Trials));
    }

    [Theory]
    [InlineData(1, 2, "Agrees")]
    [InlineData(2, 4, "Undecided")]
    [InlineData(4, 5, "Differs")]
    [InlineData(double.NaN, double.NaN, "Undecided")]
    public void A_verdict_needs_the_whole_interval(double low, double high, string verdict) =>
        Assert.Equal(verdict, $"{Verdicts.Within(new Interval((low + high) / 2, low, high), 0, 3)}");
}
