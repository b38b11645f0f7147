using Lazaret.Experiments;
using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Formats.Scenarios;
using Lazaret.Workflows.Runs;

namespace Lazaret.Benchmarks;

/// <summary>What <c>lazaret run</c> adds to the engine's time, and what a second thread gains.</summary>
internal sealed class RunnerBenchmark : IBenchmark
{
    private const int Rollouts = 400;
    private const int Repeats = 5;

    public string Name => "runner";

    public string Description => "The cost of journal and result files beside small Bern rollouts, and two threads against one.";

    public void Run(string[] arguments)
    {
        string scenarioPath = Timing.Shared("scenarios/bern-spring-2020.toml");
        var scenario = new BoundScenario(ScenarioDocument.Load(scenarioPath).With("rollouts", Rollouts));
        var run = new PreparedRun(scenario, new SetUpCache(Environment.ProcessorCount));
        IReadOnlyList<PreparedArm> arms = run.Arms;
        RunPlan plan = run.Plan(scenario.Describe());
        string scratch = Directory.CreateTempSubdirectory("lazaret-").FullName, path = Path.Combine(scratch, Journal.FileName);
        RolloutResult[] results = [.. Enumerable.Range(0, Rollouts).Select(rollout => arms[0].Run(rollout, default))];

        double SecondsOn(int threads) =>
            WithJournal(journal => Timing.Seconds(() => run.Simulate(journal, threads, () => { }, default)));
        double one = PerRollout(() => SecondsOn(1));
        double two = PerRollout(() => SecondsOn(2));
        double append = PerRollout(() => WithJournal(journal =>
            Timing.Seconds(() => Array.ForEach(results, result => journal.Append(result.Rollout, result)))));
        double derive = PerRollout(() => Derive(1));
        double deriveOnTwo = PerRollout(() => Derive(2));
        void Bind(RolloutResult result) => scenario.Document.With("transmission.site_rate_per_hour", result.Rollout / 1e4).Bind();
        double bind = PerRollout(() => Timing.Seconds(() => Array.ForEach(results, Bind)));

        Console.WriteLine($"rollout on one thread    {one,8:N0} µs");
        Console.WriteLine(
            $"  of which the journal   {append,8:N0} µs  {append / one:P1}, {new FileInfo(path).Length / Rollouts:N0} bytes");
        Console.WriteLine($"rollout on two threads   {two,8:N0} µs  {one / two:0.00} times as fast");
        Console.WriteLine($"result files afterwards  {derive,8:N0} µs  {derive / one:P1}; {deriveOnTwo:N0} µs on two threads");
        Console.WriteLine($"set a key and bind       {bind,8:N0} µs");
        Directory.Delete(scratch, recursive: true);

        double Derive(int threads)
        {
            using var journal = Journal.Open(path);
            using var folder = ResultFolder.Create(Path.Combine(scratch, "out"), RunPlan.Kind, overwrite: true);
            return Timing.Seconds(() => RunFiles.Write([journal], folder, threads, _ => { }, default));
        }

        double WithJournal(Func<Journal, double> seconds)
        {
            using var journal = Journal.Create(path, plan, Shard.Whole);
            return seconds(journal);
        }
    }

    // The best of several, since the first ones run before the JIT compiler has finished.
    private static double PerRollout(Func<double> seconds) => Enumerable.Range(0, Repeats).Min(_ => seconds()) / Rollouts * 1e6;
}
