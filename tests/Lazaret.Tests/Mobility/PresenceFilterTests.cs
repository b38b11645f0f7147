using Lazaret.Mobility;
using Lazaret.Randomness;
using Lazaret.Regions;
using MathNet.Numerics.Distributions;

namespace Lazaret.Tests.Mobility;

public sealed class PresenceFilterTests
{
    [Fact]
    public void The_inlined_logarithm_has_ten_digits()
    {
        var random = new Random(1);
        for (int i = 0; i < 100_000; i++)
        {
            double x = i % 2 == 0 ? Math.Exp(-80 * random.NextDouble()) * 1e6 : 1 - Math.Exp(-22 * random.NextDouble());
            Assert.Equal(1, Logarithm.Of(x) / Math.Log(x), 1e-10);
        }
    }

    [Theory]
    [InlineData(0.03, 90, null)]
    [InlineData(0.7, 120, null)]
    [InlineData(0.7, 900, null)]
    [InlineData(3, 12, 18.0)]
    [InlineData(12, 60, 7.0)]
    public void The_filter_keeps_every_candidate_who_is_present(double perDay, double minutes, double? opens)
    {
        var routine = new SiteRoutine { Opens = opens, Closes = opens is null ? null : 2 };
        var rhythm = new Rhythm(perDay, new SiteType("hall", minutes, 1), routine, gapHours: 0);
        var key = RandomKey.FromSeed(5);
        var bound = new PresenceBound(new Hash32(key.With(-1)), rhythm, new Hash32(key.With(-2)), rhythm, WindowHours: 0);
        PresenceQuery<RandomRegulars>[] queries = [.. Enumerable.Range(0, 400).Select(i =>
        {
            var series = new RandomRegulars(new Hash32(key.With(i)), firstHabit: 1000 * i, regulars: 5000);
            return new PresenceQuery<RandomRegulars>(series, Count: i, FromHour: i % 23, SpreadHours: 1);
        })];
        bool IsThere(Hash32 day, uint habit, double hour)
        {
            bool found = false;
            for (var proposals = new Proposals(day.Of(habit), rhythm); proposals.MoveNext();)
            {
                found |= proposals.Arrive <= hour && hour < proposals.Leave;
            }

            return found;
        }

        bool IsPresent((int Query, uint Bits) candidate)
        {
            uint habit = queries[candidate.Query].Series.HabitOf(candidate.Bits);
            double hour = queries[candidate.Query].FromHour + Hash32.Share(Hash32.Next(candidate.Bits));
            return IsThere(bound.LaterHash, habit, hour) || IsThere(bound.EarlierHash, habit, hour + 24);
        }

        IEnumerable<(int, uint)> candidates = queries.SelectMany((query, position) =>
            Enumerable.Range(0, query.Count).Select(number => (position, query.Series.CandidateAt((uint)number))));
        (int, uint)[] present = [.. candidates.Where(IsPresent)];

        Assert.True(present.Length > 100);
        Assert.All([true, false], vectors =>
        {
            var filter = new PresenceFilter { UsesVectors = vectors };
            uint[] passed = filter.Apply<RandomRegulars>(queries, bound, out ReadOnlySpan<int> queryOf).ToArray();
            Assert.Equal(present, queryOf.ToArray().Zip(passed).Where(IsPresent));
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(64)]
    public void The_hashes_of_three_habits_in_step_are_jointly_uniform(int step)
    {
        const int Days = 64_000, Cells = 512;
        int[] counts = new int[Cells];
        for (int day = 0; day < Days; day++)
        {
            var hash = new Hash32(RandomKey.FromSeed(1).With(day));
            uint Eighth(int number) => hash.Of((uint)(1000 + (number * step))) >> 29;
            counts[(Eighth(0) << 6) | (Eighth(1) << 3) | Eighth(2)]++;
        }

        double expected = (double)Days / Cells, statistic = counts.Sum(count => Math.Pow(count - expected, 2) / expected);
        Assert.InRange(ChiSquared.CDF(Cells - 1, statistic), 1e-4, 1 - 1e-4);
    }
}
