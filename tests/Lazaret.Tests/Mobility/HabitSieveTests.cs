using Lazaret.Mobility;
using Lazaret.Randomness;
using Lazaret.Regions;
using MathNet.Numerics.Distributions;

namespace Lazaret.Tests.Mobility;

public sealed class HabitSieveTests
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
    public void The_sieve_keeps_every_shot_that_finds_someone(double perDay, double minutes, double? opens)
    {
        var routine = new SiteRoutine { Opens = opens, Closes = opens is null ? null : 2 };
        var rhythm = new Rhythm(perDay, new SiteType("hall", minutes, 1), routine, gapHours: 0);
        var key = RandomKey.FromSeed(5);
        var mesh = new Mesh(new Hash32(key.With(-1)), rhythm, new Hash32(key.With(-2)), rhythm, Width: 0);
        Probe<Shots>[] probes = [.. Enumerable.Range(0, 400).Select(i =>
            new Probe<Shots>(new Shots(new Hash32(key.With(i)), 1000 * i, 5000), Count: i, From: i % 23, Spread: 1))];
        bool IsThere(Hash32 day, uint habit, double hour)
        {
            bool found = false;
            for (var proposals = new Proposals(day.Of(habit), rhythm); proposals.MoveNext();)
            {
                found |= proposals.Arrive <= hour && hour < proposals.Leave;
            }

            return found;
        }

        bool Finds((int Probe, uint Tag) shot)
        {
            uint habit = probes[shot.Probe].Aim.HabitOf(shot.Tag);
            double hour = probes[shot.Probe].From + Hash32.Share(Hash32.Next(shot.Tag));
            return IsThere(mesh.LaterHash, habit, hour) || IsThere(mesh.EarlierHash, habit, hour + 24);
        }

        (int, uint)[] finding = [.. probes.SelectMany((probe, position) =>
            Enumerable.Range(0, probe.Count).Select(number => (position, probe.Aim.TagOf((uint)number)))).Where(Finds)];

        Assert.True(finding.Length > 100);
        Assert.All([true, false], vectors =>
        {
            uint[] tags =
                new HabitSieve { UsesVectors = vectors }.Sift<Shots>(probes, mesh, out ReadOnlySpan<int> probeOf).ToArray();
            Assert.Equal(finding, probeOf.ToArray().Zip(tags).Where(Finds));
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
