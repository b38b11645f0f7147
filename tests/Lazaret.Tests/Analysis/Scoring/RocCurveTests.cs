using Lazaret.Analysis.Scoring;
using Lazaret.Experiments;
using Lazaret.Randomness;

namespace Lazaret.Tests.Analysis.Scoring;

public class RocCurveTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, 1 / 6.0)]
    [InlineData(0.2, 1 / 3.0)]
    [InlineData(0.4, 0.5)]
    [InlineData(0.8, 2 / 3.0)]
    [InlineData(1, 1)]
    public void Equal_scores_are_flagged_in_random_order(double share, double found) => Assert.Equal(
        found, new RocCurve([0.5f, 0.9f, 0.5f, 0, 0.1f], [true, true, false, true, false]).TruePositiveRate(share), 1e-12);

    [Fact]
    public void The_area_is_the_chance_of_ranking_a_pair_rightly()
    {
        RandomStream random = RandomKey.FromSeed(1).Stream();
        float[] risk = [.. Enumerable.Range(0, 200).Select(_ => random.Below(10) / 10f)];
        bool[] truth = [.. risk.Select(chance => random.Chance(chance))];
        double pairs = risk.Where((_, i) => truth[i])
            .SelectMany(ill => risk.Where((_, i) => !truth[i]).Select(well => (Math.Sign(ill - well) + 1) / 2.0)).Average();

        Assert.Equal(pairs, new RocCurve(risk, truth).Auc, 1e-12);
    }

    [Fact]
    public void Without_cases_there_is_no_rate() =>
        Assert.True(new RocCurve([0.1f], [false]) is { Auc: double.NaN } curve && double.IsNaN(curve.TruePositiveRate(0.5)));

    [Fact]
    public void The_scoreboard_sums_up_flags_and_bins()
    {
        var board = new Scoreboard(threshold: 0.25);
        board.Add(3, "m", [1, 0.5f, 0.5f, 0], [true, false, true, true]);
        ResultTable[] tables = [.. board.Tables()];

        Assert.Equal(
            [0.10666667, 0.5, 0.375, 0.75, 0.5, 0.75, 0.66666667], tables[0].Columns[2..].Select(column => column.Numbers![0]));
        Assert.Equal([[0, 0.45, 0.8], [0.001, 0.6, 1], [1, 2, 1], [0, 1, 1], [1, 1, 1]],
            tables[2].Columns[2..].Select(column => column.Numbers!));
    }
}
