using Lazaret.Experiments;
using Lazaret.SiteWorld;
using Lazaret.Tests.SiteWorld;

namespace Lazaret.Benchmarks;

internal sealed class SiteWorldBenchmark : IBenchmark
{
    public string Name => "sites";

    public string Description =>
        "Bern: set-up, a small and a large epidemic, memory, two threads, and the papers' literal sampler.";

    public void Run(string[] arguments)
    {
        var cache = new SetUpCache();
        Simulation small = null!;
        double cold = Timing.Seconds(() => small = new Simulation(Bern.Load("bern-spring-2020"), cache));
        Console.WriteLine($"Read and set up Bern, cold   {cold,9:0.00} s");
        var large = new Simulation(Bern.Load("bern-baseline") with { Region = small.Scenario.Region }, cache);
        (double Seconds, double Infected) smallTime = Bern.Time(small, 500), largeTime = Bern.Time(large, 1);
        Console.WriteLine(
            $"bern-spring-2020             {smallTime.Seconds * 1e3,9:0.00} ms a rollout, {smallTime.Infected:N0} infected");
        Console.WriteLine(
            $"bern-baseline                {largeTime.Seconds,9:0.00} s a rollout, {largeTime.Infected:N0} infected");
        Console.WriteLine($"Peak memory                  {Timing.PeakMegabytes(),9:0} MB");
        if (arguments is ["--quick"])
        {
            return;
        }

        (string, Simulation, int)[] workloads = [("bern-spring-2020", small, 1000), ("bern-baseline", large, 2)];
        foreach ((string name, Simulation simulation, int rollouts) in workloads)
        {
            void RunAll(int threads) =>
                Parallel.For(0, rollouts, new() { MaxDegreeOfParallelism = threads }, rollout => simulation.Run(rollout));
            double SecondsOn(int threads) => Timing.MedianSeconds(3, () => RunAll(threads));
            Console.WriteLine($"Two threads against one      {SecondsOn(1) / SecondsOn(2),9:0.00} times as fast, {name}");
        }

        int infections = 0;
        void RunLiterally(Simulation simulation) =>
            infections = new LiteralSampler(simulation.Scenario, (Town)simulation.Setting.World, seed: 1).Run().Count;
        double literal = Timing.Seconds(() => RunLiterally(small));
        double ratio = literal / smallTime.Seconds;
        Console.WriteLine(
            $"Literal sampler, spring      {literal,9:0.00} s, {ratio:N0} times as long ({infections:N0} infected)");

        // The literal sampler has no imports or household quarantine, so both run the baseline from seeds without them.
        var seeded = new Simulation(large.Scenario with { Seeds = new() { Exposed = 20 }, Quarantine = null }, cache);
        literal = Timing.Seconds(() => RunLiterally(seeded));
        ratio = literal / Bern.Time(seeded, 1, batches: 3).Seconds;
        Console.WriteLine(
            $"Literal sampler, 120 days    {literal,9:0.00} s, {ratio:N0} times as long ({infections:N0} infected)");
    }
}
