using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;

namespace Lazaret.Benchmarks;

internal sealed class AnalysesBenchmark : IBenchmark
{
    public string Name => "analyses";

    public string Description => "What the analyses of a rollout add to simulating it, in a small and a large epidemic.";

    public void Run(string[] arguments)
    {
        Measure("bern-spring-2020", rollouts: 2000);
        Measure("bern-baseline", rollouts: 4);
    }

    private static void Measure(string name, int rollouts)
    {
        var simulation = new Simulation(ScenarioDocument.Load(Timing.Shared($"scenarios/{name}.toml")).Bind());
        (double Simulating, double Analysing) Time(int rollout) => simulation.Inspect(rollout, epidemic =>
        {
            double running = Timing.Seconds(() => epidemic.Run());
            double reporting = Timing.Seconds(() => epidemic.Report(new RolloutReport()));
            return (running, reporting);
        });

        // The first half lets the JIT compiler finish.
        (double Simulating, double Analysing)[] times =
            [.. Enumerable.Range(0, 2 * rollouts).Select(Time).ToArray().Skip(rollouts)];
        double simulating = times.Average(time => time.Simulating), analysing = times.Average(time => time.Analysing);
        Console.WriteLine(
            $"{name}: simulating {simulating * 1e3:0.000} ms, analysing {analysing * 1e3:0.000} ms a rollout "
            + $"({analysing / simulating:0.0%})");
    }
}
