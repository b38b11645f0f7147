using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;

namespace Lazaret.Benchmarks;

/// <summary>The shared scenarios of Bern and how to time their rollouts.</summary>
internal static class Bern
{
    public static Scenario Load(string name) => ScenarioDocument.Load(Timing.Shared($"scenarios/{name}.toml")).Bind();

    /// <summary>
    /// The median, over batches, of one rollout's time on one thread, with the default analyses; and the mean
    /// infections.
    /// </summary>
    public static (double Seconds, double Infected) Time(Simulation simulation, int rolloutsPerBatch, int batches = 5)
    {
        double infected = 0;
        double seconds = Timing.MedianSeconds(batches, () =>
            infected = Enumerable.Range(0, rolloutsPerBatch).Average(rollout => simulation.Run(rollout).Metrics["infected"]));
        return (seconds / rolloutsPerBatch, infected);
    }
}
