using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;

namespace Lazaret.Benchmarks;

internal sealed class RolloutBenchmark : IBenchmark
{
    public string Name => "rollout";

    public string Description =>
        "SCENARIO [ROLLOUTS] [KEY=VALUE...]: one rollout of each arm of any scenario; the workload to profile.";

    public void Run(string[] arguments)
    {
        var cache = new SetUpCache();
        ScenarioDocument document = ScenarioDocument.Load(arguments.FirstOrDefault()).WithOptions(arguments.Skip(2));
        foreach (ScenarioArm arm in ScenarioArms.Of(document))
        {
            Simulation simulation = null!;
            double setUp = Timing.Seconds(() => simulation = new Simulation(arm.Document.Bind(), cache));
            int rollouts = int.Parse(arguments.ElementAtOrDefault(1) ?? "1", null);
            (double seconds, double infected) = Bern.Time(simulation, rollouts, batches: 3);
            Console.WriteLine(
                $"{arm.Name}: set up in {setUp:0.00} s; {seconds * 1e3:#,0.00} ms a rollout; {infected:N0} infected; "
                    + $"{Timing.PeakMegabytes():N0} MB");
        }
    }
}
