using Lazaret.Experiments;
using Lazaret.Formats.Scenarios;
using Lazaret.Policies;
using Lazaret.SiteWorld;
using Lazaret.Tests.SiteWorld;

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

internal sealed class SiteWorldBenchmark : IBenchmark
{
    public string Name => "sites";

    public string Description =>
        "Bern: set-up, a small and a large epidemic, memory, two threads, and the papers' literal sampler.";

    public void Run(string[] arguments)
    {
        var cache = new SetUpCache();
        Simulation small = null!;
        Console.WriteLine(
            $"Read and set up Bern, cold   {Timing.Seconds(() => small = new Simulation(Bern.Load("bern-spring-2020"), cache)),9:0.00} s");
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

        foreach ((string name, Simulation simulation,
            int rollouts) in new[] { ("bern-spring-2020", small, 1000), ("bern-baseline", large, 2) })
        {
            double SecondsOn(int threads) => Timing.MedianSeconds(3, () =>
                Parallel.For(
                    0, rollouts, new ParallelOptions { MaxDegreeOfParallelism = threads }, rollout => simulation.Run(rollout)));
            Console.WriteLine($"Two threads against one      {SecondsOn(1) / SecondsOn(2),9:0.00} times as fast, {name}");
        }

        int infections = 0;
        double literal =
            Timing.Seconds(() => infections = new LiteralSampler(small.Scenario, (Town)small.Setting.World, seed: 1).Run().Count);
        Console.WriteLine(
            $"Literal sampler, spring      {literal,9:0.00} s, {literal / smallTime.Seconds:N0} times as long ({infections:N0} infected)");

        // The literal sampler has no imports or household quarantine, so both run the baseline from seeds without them.
        var seeded = new Simulation(large.Scenario with { Seeds = new() { Exposed = 20 }, Quarantine = null }, cache);
        literal = Timing.Seconds(
            () => infections = new LiteralSampler(seeded.Scenario, (Town)seeded.Setting.World, seed: 1).Run().Count);
        Console.WriteLine(
            $"Literal sampler, 120 days    {literal,9:0.00} s, {literal / Bern.Time(seeded, 1, batches: 3).Seconds:N0} times as long ({infections:N0} infected)");
    }
}

internal sealed class RolloutBenchmark : IBenchmark
{
    public string Name => "rollout";

    public string Description =>
        "SCENARIO [ROLLOUTS] [KEY=VALUE...]: one rollout of each arm of any scenario; the workload to profile.";

    public void Run(string[] arguments)
    {
        var cache = new SetUpCache();
        foreach (ScenarioArm arm in ScenarioArms.Of(
            ScenarioDocument.Load(arguments.FirstOrDefault()).WithOptions(arguments.Skip(2))))
        {
            Simulation simulation = null!;
            double setUp = Timing.Seconds(() => simulation = new Simulation(arm.Document.Bind(), cache));
            (double seconds, double infected) =
                Bern.Time(simulation, int.Parse(arguments.ElementAtOrDefault(1) ?? "1", null), batches: 3);
            Console.WriteLine(
                $"{arm.Name}: set up in {setUp:0.00} s; {seconds * 1e3:#,0.00} ms a rollout; {infected:N0} infected; {Timing.PeakMegabytes():N0} MB");
        }
    }
}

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
                epidemic.Workspace.Keep("visits", () => new Mobility.GeneratedVisits.Buffers()).Sieve.UsesVectors = vectors;
                var search = new ContactSearch(epidemic, new TracingSettings { Adoption = adoption });
                int[] positives = [.. Enumerable.Range(0, epidemic.People.Count / 41).Select(i => i * 41).Where(search.TakesPart)
                    .Take(Positives)];
                List<TracedContact> contacts = [];
                double found = 0, seconds = Timing.MedianSeconds(5, () => found = positives.Average(person =>
                {
                    search.Find(person, contacts);
                    return contacts.Count;
                }));
                Console.WriteLine(
                    $"Adoption {adoption:P0}{(vectors ? "" : ", no vectors"),-12} {seconds / Positives * 1e6,7:0} µs a positive who has the app, {found:0} contacts");
                return true;
            });
        }
    }
}

internal sealed class ScaleBenchmark : IBenchmark
{
    public string Name => "scale";

    public string Description => "PEOPLE: set-up, a small outbreak beside Bern's, and a large epidemic in a generated town.";

    public void Run(string[] arguments)
    {
        int people = int.Parse(arguments.FirstOrDefault() ?? "1000000", null);
        Scenario spring = Bern.Load("bern-spring-2020"), baseline = Bern.Load("bern-baseline");
        (double bernSeconds, double bernInfected) = Bern.Time(new Simulation(spring), 300);
        var cache = new SetUpCache(Environment.ProcessorCount);
        Simulation small = null!;
        double setUp = Timing.Seconds(() => small = new Simulation(spring with { Region = null, Population = people }, cache));
        Console.WriteLine(
            $"{people:N0} people: set up in {setUp:0.0} s on {Environment.ProcessorCount} threads, {Timing.PeakMegabytes():N0} MB");
        (double seconds, double infected) = Bern.Time(small, 300);
        Console.WriteLine(
            $"Small outbreak: {seconds * 1e3:0.00} ms, {infected:N0} infected; {seconds / bernSeconds:0.0} times Bern's {bernSeconds * 1e3:0.00} ms for {bernInfected:N0}");
        var large = new Simulation(baseline with { Region = null, Population = people }, cache);
        seconds = Timing.Seconds(() => infected = large.Run(0).Metrics["infected"]);
        Console.WriteLine($"Large epidemic: {seconds:0.0} s, {infected:N0} infected, {Timing.PeakMegabytes():N0} MB");
    }
}

internal sealed class FeaturesBenchmark : IBenchmark
{
    public string Name => "features";

    public string Description =>
        "A year of Bern with variants, waning, vaccines, seasons, rhythms and bed limits, beside one without.";

    public void Run(string[] arguments)
    {
        var cache = new SetUpCache();
        Scenario plain = Bern.Load("bern-baseline") with { Days = 365 };
        Scenario everything = plain with
        {
            Disease =
                new()
                {
                    IntensiveCare = 0.2,
                    InfectiousnessByDay = [1.5, 2, 1.5, 1, 0.5],
                    InfectiousnessDispersion = 1,
                    TestSensitivityByDay = [0, 0.3, 0.8, 1]
                },
            Season = new() { Amplitude = 0.2 },
            Immunity = new() { Prior = 0.1, Duration = new() { MeanDays = 300, SdDays = 150 }, AgainstSevere = 0.8 },
            Variants =
                [new() { Name = "second", From = 180, Exposed = 20, Transmissibility = 1.4, CrossImmunity = 0.6,
                    VaccineEscape = 0.3 }],
            Hospital = new() { Beds = 400, IntensiveCareBeds = 40 },
            Vaccination =
                [new() { From = 30, DosesPerDay = 1000, Uptake = 0.8, HalfLifeDays = 300,
                    Doses = [new() { AgainstInfection = 0.5 }, new() { AgainstInfection = 0.9 }] }],
            Mobility = plain.Mobility with
            {
                SiteTypes = new Dictionary<string, Mobility.SiteRoutine>
                {
                    ["education"] =
                        new() { Opens = 8, Closes = 16, Weekdays = [1, 1, 1, 1, 1, 0, 0], GroupSize = 25, BetweenGroups = 0.2 },
                    ["work"] = new() { Opens = 7, Closes = 19, Weekdays = [1, 1, 1, 1, 1, 0.3, 0.1] },
                    ["social"] = new() { Opens = 11, Closes = 1 },
                },
            },
        };
        foreach ((string name, Scenario scenario) in new[] { ("Without", plain), ("With all", everything) })
        {
            (double seconds, double infected) = Bern.Time(new Simulation(scenario, cache), 1, batches: 3);
            Console.WriteLine(
                $"{name,-9} {seconds,6:0.00} s a rollout, {infected:N0} infections, {seconds / infected * 1e6:0.0} µs each");
        }
    }
}
