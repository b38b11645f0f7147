using Lazaret.Inference.ParticleFilters;
using Lazaret.Randomness;
using Lazaret.Validation.Colubri;

namespace Lazaret.Benchmarks.Ilm;

internal sealed class PaperSearchBenchmark : IBenchmark
{
    public string Name => "paper-search";

    public string Description => "The search of Colubri et al. Arguments: the set (1 to 3) and the threads.";

    public void Run(string[] arguments)
    {
        int set = arguments is [var first, ..] ? int.Parse(first, null) : 2;
        int threads = arguments is [_, var second] ? int.Parse(second, null) : Environment.ProcessorCount;
        SearchSettings settings = PaperModel.Search with
        {
            Parallelism = new() { MaxDegreeOfParallelism = threads },
        };
        SeirModel model = PaperModel.OfSet(set, Timing.Shared("data/ilm"));
        Search[] searches = [];
        double seconds = Timing.Seconds(() => searches = IteratedFilter.FromManyStarts(model, settings, RandomKey.FromSeed(1)));
        Console.WriteLine(
            $"Set {set}: {seconds:0.0} s on {threads} threads, "
            + $"{Environment.CpuUsage.TotalTime.TotalSeconds:0.0} core-seconds, {Timing.PeakMegabytes():0} MB");
        Console.WriteLine($"Best log-likelihood {searches.Max(search => search.Score.LogLikelihood):0.00}");
    }
}
