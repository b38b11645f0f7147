using Lazaret.Experiments;

namespace Lazaret.Tests.Experiments;

public sealed class SetUpCacheTests
{
    [Fact]
    public void Only_the_entries_used_last_are_kept()
    {
        var cache = new SetUpCache();
        object Get(int key) => cache.Get(key, () => new object());
        object usedOften = Get(0), usedOnce = Get(1);
        string ofAnotherType = cache.Get(1, () => "first");
        for (int key = 2; key <= SetUpCache.SpareEntries; key++)
        {
            Get(key);
            Get(0);
        }

        Assert.Same(usedOften, Get(0));
        Assert.NotSame(usedOnce, Get(1));
        Assert.Same(ofAnotherType, cache.Get(1, () => "second"));
    }

    [Fact]
    public void Arms_share_their_people_however_many_others_lie_between_them()
    {
        var cache = new SetUpCache();
        object PeopleOf(int seed)
        {
            var arm = new Arm("arm", new Scenario { Population = 100, Seed = seed });
            return new PreparedArm(arm, cache).Simulation.Setting.World.People;
        }

        int[] seeds = [.. Enumerable.Range(0, 2 * SetUpCache.SpareEntries)];
        object[] first = Array.ConvertAll(seeds, PeopleOf);

        Assert.All(seeds, seed => Assert.Same(first[seed], PeopleOf(seed)));
    }

    [Fact]
    public void A_scenario_gives_the_same_result_after_its_set_up_is_dropped()
    {
        var cache = new SetUpCache();
        Scenario scenario = new() { Population = 300, Days = 20, Seeds = new() { Exposed = 10 } };
        var before = new Simulation(scenario, cache);
        for (int other = 1; other <= SetUpCache.SpareEntries; other++)
        {
            _ = new Simulation(scenario with { Seed = scenario.Seed + other }, cache);
        }

        var after = new Simulation(scenario, cache);

        Assert.NotSame(before.Setting.World.People, after.Setting.World.People);
        Assert.Equal(before.Run(0).Daily, after.Run(0).Daily);
    }
}
