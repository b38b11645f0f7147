using Lazaret.Experiments;

namespace Lazaret.Benchmarks;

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
        int threads = Environment.ProcessorCount;
        Console.WriteLine($"{people:N0} people: set up in {setUp:0.0} s on {threads} threads, {Timing.PeakMegabytes():N0} MB");
        (double seconds, double infected) = Bern.Time(small, 300);
        Console.WriteLine($"Small outbreak: {seconds * 1e3:0.00} ms, {infected:N0} infected; "
            + $"{seconds / bernSeconds:0.0} times Bern's {bernSeconds * 1e3:0.00} ms for {bernInfected:N0}");
        var large = new Simulation(baseline with { Region = null, Population = people }, cache);
        seconds = Timing.Seconds(() => infected = large.Run(0).Metrics["infected"]);
        Console.WriteLine($"Large epidemic: {seconds:0.0} s, {infected:N0} infected, {Timing.PeakMegabytes():N0} MB");
    }
}
