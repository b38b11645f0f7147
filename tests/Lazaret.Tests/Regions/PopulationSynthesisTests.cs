using Lazaret.Randomness;
using Lazaret.Regions;
using Lazaret.Tests.SiteWorld;

namespace Lazaret.Tests.Regions;

public sealed class PopulationSynthesisTests
{
    private const int Count = 60_000;

    private static readonly Region Town = SyntheticTown.Create(Count);
    private static readonly Population People = PopulationSynthesis.PeopleOf(Town, Count, RandomKey.FromSeed(1));

    [Fact]
    public void Ages_match_the_weights_to_the_person()
    {
        double total = Town.AgeGroups.Sum(group => group.Weight);

        Assert.All(
            Enumerable.Range(0, Count).CountBy(People.AgeGroupOf),
            group => Assert.Equal(Count * Town.AgeGroups[group.Key].Weight / total, group.Value, 1.0));
    }

    [Fact]
    public void Household_sizes_follow_the_weights() => Assert.All(
        Enumerable.Range(0, People.Homes.Length).CountBy(household => People.MembersOf(household).Length),
        size => Towns.AssertShare(Town.HouseholdSizes[size.Key - 1] / 100, size.Value, People.Homes.Length));

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public void Children_live_with_adults_even_when_there_are_many(double childWeight)
    {
        Region young =
            Town with { AgeGroups = [Town.AgeGroups[0] with { Weight = childWeight }, Town.AgeGroups[3] with { Weight = 5 }] };

        Population people = PopulationSynthesis.PeopleOf(young, 5000, RandomKey.FromSeed(1));

        Assert.Equal(5000, people.Count);
        Assert.All(Enumerable.Range(0, people.Homes.Length), household =>
            Assert.Contains(1, people.MembersOf(household).ToArray().Select(people.AgeGroupOf)));
    }

    [Fact]
    public void Homes_follow_the_density_and_families_do_not_cluster()
    {
        Region twoCells = Town with { Density = [new(new(1, 1), 3), new(new(2, 2), 1), new(new(3, 3), 0)] };

        Population people = PopulationSynthesis.PeopleOf(twoCells, Count, RandomKey.FromSeed(1));

        int[] families = [.. Enumerable.Range(0, people.Homes.Length)
            .Where(household => people.MembersOf(household).ToArray().Any(person => people.AgeGroupOf(person) == 0))];
        Towns.AssertShare(0.75, people.Homes.Count(home => home.Latitude == 1), people.Homes.Length);
        Towns.AssertShare(0.75, families.Count(household => people.Homes[household].Latitude == 1), families.Length);
        Assert.DoesNotContain(new Location(3, 3), people.Homes);
    }

    [Fact]
    public void The_generated_town_has_a_site_for_sixty_people_and_a_dense_centre()
    {
        Assert.Equal(Count / 60, Town.Sites.Count, 5.0);
        Assert.Equal(5, Town.Sites.DistinctBy(site => site.Type).Count());
        Assert.True(Town.Density.Single(cell => cell.Location == default).Weight > 3 * Town.Density.Average(cell => cell.Weight));
    }

    [Fact]
    public void A_region_built_in_code_is_checked()
    {
        InputException error =
            Assert.Throws<InputException>(() => new Scenario { Region = Town with { HouseholdSizes = [] } }.Run());

        Assert.Contains("household sizes", error.Message);
    }
}
