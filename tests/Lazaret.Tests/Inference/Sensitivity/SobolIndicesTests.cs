using Lazaret.Analysis;
using Lazaret.Inference.Sensitivity;
using Lazaret.Randomness;
using MathNet.Numerics.Statistics;

namespace Lazaret.Tests.Inference.Sensitivity;

public sealed class SobolIndicesTests
{
    [Theory]
    [InlineData(3, 0, 0.02)]
    [InlineData(3, 3, 0.02)]
    [InlineData(12, 0, 0.03)]
    public void The_indices_are_those_of_the_ishigami_function(int parameters, double noise, double tolerance)
    {
        SobolIndices found = Ishigami.Indices(parameters, noise, samples: 8192, seed: 1);

        IEnumerable<(double, IntervalEstimate)> pairs = Ishigami.Exact(parameters, noise).Zip(Ishigami.Shares(found));
        Assert.All(pairs, pair => Assert.Equal(pair.Item1, pair.Item2.Value, tolerance));
        Assert.Equal(3.5, found.Mean, 0.05);
        Assert.Equal(Math.Sqrt(Ishigami.Variance + (noise * noise)), found.StandardDeviation, 0.05);
    }

    [Fact]
    public void Each_interval_covers_the_truth_at_least_nine_times_in_ten()
    {
        const int Trials = 200;
        IntervalEstimate[][] trials =
            [.. Enumerable.Range(0, Trials).Select(seed => Ishigami.Shares(Ishigami.Indices(4, 3, 256, seed)))];

        Assert.All(Ishigami.Exact(4, 3), (exact, i) =>
            Assert.InRange(trials.Count(shares => shares[i].Low <= exact && exact <= shares[i].High), 0.9 * Trials, Trials));

        // They are not wide for nothing: that of x's total is within twice what the spread of its estimates calls for.
        double needed = 2 * IntervalEstimate.Z * trials.Select(shares => shares[4].Value).StandardDeviation();
        Assert.InRange(trials.Average(shares => shares[4].High - shares[4].Low), 0.8 * needed, 2 * needed);
    }

    [Fact]
    public void A_parameter_that_seldom_changes_a_rollout_is_not_ruled_out()
    {
        // An outbreak happens with a chance from 2% to 6%.
        const double Exact = 0.04 * 0.04 / 12 / (0.04 * 0.96);
        static IntervalEstimate Total(int seed)
        {
            var key = RandomKey.FromSeed(seed);
            var design = new SaltelliDesign(1, 256, key);
            double Run(double[] point, int rollout) => key.With(rollout).Uniform < 0.02 + (0.04 * point[0]) ? 1 : 0;
            return SobolIndices.Of(Ishigami.Outputs(design, 256, Run)).Total[0];
        }

        int covered = Enumerable.Range(0, 100).Select(Total).Count(share => share is { Low: <= Exact, High: >= Exact });
        Assert.InRange(covered, 90, 100);
    }

    [Fact]
    public void A_constant_has_no_shares_and_undefined_samples_are_left_out()
    {
        double[][] constant = [[0.1, 0.1], [0.1, 0.1], [0.1, 0.1]];
        SobolIndices found = SobolIndices.Of([constant, constant, constant, [[5, 6], [7, 8], [9, double.NaN]]]);

        Assert.Equal((3, IntervalEstimate.Undefined), (found.Samples, found.Total[0]));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(16)]
    public void Levels_keep_the_mean_and_variance_of_the_range(int levels)
    {
        double[] values = [.. Enumerable.Range(0, 48).Select(i => SaltelliDesign.OnLevels((i + 0.5) / 48, levels))];

        Assert.Equal(levels, values.Distinct().Count(value => value is > 0 and < 1));
        Assert.Equal(0.5, values.Mean(), 1e-12);
        Assert.Equal(1.0 / 12, values.PopulationVariance(), 1e-12);
    }
}
