using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Policies;
using Lazaret.SiteWorld;

namespace Lazaret.Benchmarks;

internal sealed class TracingBenchmark : IBenchmark
{
    private const int Positives = 2000;

    public string Name => "tracing";

    public string Description => "Bern: tracing one positive over ten days, beside the same search without vectors.";

    public void Run(string[] arguments)
    {
        var simulation = new Simulation(Bern.Load("bern-baseline") with { Days = 20 });
        foreach ((double adoption, bool vectors) in new[] { (0.75, true), (1, true), (1, false) })
        {
            simulation.Inspect(0, epidemic =>
            {
                epidemic.Run();
                epidemic.Workspace.Keep("presence filter", () => new Mobility.PresenceFilter()).UsesVectors = vectors;
                var search = (ContactSearch)epidemic.Contacts.CreateSearch(new TracingSettings { Adoption = adoption });
                int[] positives = [.. Enumerable.Range(0, epidemic.People.Count / 41)
                    .Select(i => i * 41).Where(search.TakesPart).Take(Positives)];
                List<TracedContact> contacts = [];
                double found = 0, seconds = Timing.MedianSeconds(5, () => found = positives.Average(person =>
                {
                    search.Find(person, contacts);
                    return contacts.Count;
                }));
                Console.WriteLine(
                    $"Adoption {adoption:P0}{(vectors ? "" : ", no vectors"),-12} {seconds / Positives * 1e6,7:0} µs a positive "
                        + $"who has the app, {found:0} contacts");
                return true;
            });
        }
    }
}
