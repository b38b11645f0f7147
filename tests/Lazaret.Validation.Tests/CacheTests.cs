using Lazaret.Workflows;

namespace Lazaret.Validation.Tests;

public sealed class CacheTests : IDisposable
{
    private const string Town = "population = 300\ndays = 10\nseeds.exposed = 5\ndraws = 'draws.csv'\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_run_is_repeated_only_if_a_key_or_an_input_changes()
    {
        string Tally(string scenario, double rate, int rollouts = 2, params string[] set)
        {
            folder.Write("draws.csv", $"transmission.site_rate_per_hour\n{rate}\n");
            StudyContext context = Context();
            Results run = context.Run(Input.FromFile(folder.Write("town.toml", scenario)), rollouts, set);
            Assert.Equal(rollouts, run.Metric("infected").Length);
            return context.Cache.Tally[..10];
        }

        Assert.Equal("1 computed", Tally(Town, 0.1));
        Assert.Equal("0 computed", Tally($"# A comment.\n{Town}", 0.1));
        Assert.Equal("1 computed", Tally($"{Town}seed = 7", 0.1));
        Assert.Equal("1 computed", Tally(Town, 0.2));
        Assert.Equal("1 computed", Tally(Town, 0.1, rollouts: 3));
        Assert.Equal("1 computed", Tally(Town, 0.1, set: "days=11"));
        Assert.Equal("0 computed", Tally(Town, 0.1));
    }

    [Fact]
    public void Units_that_were_finished_before_a_failure_are_kept()
    {
        Assert.ThrowsAny<Exception>(() => Context().Cached("unit", "key", 4, unit => unit < 2 ? unit : throw new IOException()));

        Assert.Equal([0, 1, -2, -3], Context().Cached("unit", "key", 4, unit => -unit));
        Assert.Equal([0, -1], Context().Cached("unit", "another key", 2, unit => -unit));
    }

    [Fact]
    public void A_result_that_has_gained_a_member_is_computed_again()
    {
        Context().Cached("unit", "key", () => new[] { new Before(double.NaN) });

        Assert.Equal([new Before(double.NaN)], Context().Cached("unit", "key", () => new[] { new Before(1) }));
        Assert.Equal([new After(1, 2)], Context().Cached("unit", "key", () => new[] { new After(1, 2) }));
    }

    private StudyContext Context() => new(new Cache(folder.Path, "study"), isSmall: true, threads: 1);

    private sealed record Before(double First);

    private sealed record After(double First, double Second);
}
