using Lazaret.Experiments;
using Lazaret.Formats.Calibration;
using Lazaret.Formats.Scenarios;
using Lazaret.Inference.Calibration;

namespace Lazaret.Workflows.Calibration;

/// <summary>A scenario as a function of its fitted parameters. All values share one set-up. Thread-safe.</summary>
/// <param name="document">The scenario.</param>
/// <param name="parameters">The keys that vary.</param>
/// <param name="adapt">A last change to each bound scenario, such as scaling it down.</param>
/// <param name="parallel">The threads for set-up, and what interrupts a rollout.</param>
internal sealed class ScenarioModel(
    ScenarioDocument document, ParameterTable parameters, Func<Scenario, Scenario> adapt, ParallelOptions parallel)
{
    private const long SpareBytes = 128L << 20;

    private readonly Lock gate = new();
    private SetUpCache cache = NewCache(parallel);
    private long? heapLimit;
    private bool hasDropped;

    /// <summary>The model of a changed document, which keeps the set-up made so far.</summary>
    public ScenarioModel Of(ScenarioDocument changed) => new(changed, parameters, adapt, parallel) { cache = cache };

    public Simulator At(double[] values)
    {
        Simulation simulation = SetUp(values);
        return (rollout, stopAfter) => simulation.Run(
            rollout, new RolloutOptions { CountsOnly = true, StopAfter = stopAfter, Cancellation = parallel.CancellationToken });
    }

    public Simulation SetUp(double[] values)
    {
        ScenarioDocument trial = parameters.Apply(document, values);
        Simulation simulation = trial.Placed(() => new Simulation(adapt(trial.Bind()), cache));
        lock (gate)
        {
            // A parameter that shapes the town leaves a town in the cache for each value, so a grown cache is dropped.
            // Gaps between objects do not count, or a fragmented heap would have the town rebuilt for every rollout.
            heapLimit ??= (2 * GC.GetTotalMemory(forceFullCollection: hasDropped)) + SpareBytes;
            GCMemoryInfo heap = GC.GetGCMemoryInfo();
            if (heap.HeapSizeBytes - heap.FragmentedBytes > heapLimit)
            {
                cache = NewCache(parallel);
                heapLimit = null;
                hasDropped = true;
            }
        }

        return simulation;
    }

    private static SetUpCache NewCache(ParallelOptions parallel) =>
        new(parallel.MaxDegreeOfParallelism, parallel.CancellationToken);
}
