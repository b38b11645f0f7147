using Lazaret.Randomness;
using Lazaret.Regions;

namespace Lazaret.Benchmarks;

internal sealed class CountriesBenchmark : IBenchmark
{
    private static readonly RandomKey Key = RandomKey.FromSeed(1);

    public string Name => "countries";

    public string Description => "Times a country's people beside the papers'.";

    public void Run(string[] arguments)
    {
        foreach (int people in new[] { SyntheticTown.DefaultPopulation, 10_000_000 })
        {
            Region town = SyntheticTown.Create(people);
            double ours = Timing.ProcessorSeconds(() => Inhabitants.Of(CountryProfile.Of("CH", null), town, people, Key));
            double papers = Timing.ProcessorSeconds(() => PopulationSynthesis.PeopleOf(town, people, Key));
            Console.WriteLine($"{people:N0} people: {ours:0.000} s of processor time; the papers' take {papers:0.000} s");
        }
    }
}
