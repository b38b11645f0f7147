using Lazaret.Inference.ParticleFilters;
using Lazaret.Randomness;
using MathNet.Numerics.Statistics;

namespace Lazaret.Benchmarks.Ilm;

internal sealed class PaperSearchBenchmark : IBenchmark
{
    public string Name => "paper-search";

    public string Description =>
        "The search of Colubri et al. with its Tables 1 and 2. Arguments: the set (1 to 3) and the threads.";

    public void Run(string[] arguments)
    {
        int set = arguments is [var first, ..] ? int.Parse(first, null) : 2;
        int threads = arguments is [_, var second] ? int.Parse(second, null) : Environment.ProcessorCount;
        SearchSettings settings = PaperModel.Search with
        {
            Parallelism = new() { MaxDegreeOfParallelism = threads },
        };
        SeirModel model = PaperModel.OfSet(set);
        Search[] searches = [];
        double seconds = Timing.Seconds(() => searches = IteratedFilter.FromManyStarts(model, settings, RandomKey.FromSeed(1)));
        Console.WriteLine(
            $"Set {set}: {seconds:0.0} s on {threads} threads, "
            + $"{Environment.CpuUsage.TotalTime.TotalSeconds:0.0} core-seconds, {Timing.PeakMegabytes():0} MB");

        Search[] best = [.. searches.OrderByDescending(search => search.Score.LogLikelihood).Take(10)];
        Console.WriteLine(
            $"Best log-likelihood {best[0].Score.LogLikelihood:0.00}, tenth {best[^1].Score.LogLikelihood:0.00}, "
            + $"median {searches.Select(search => search.Score.LogLikelihood).Median():0.00}");
        double[] means = new double[4];
        for (int i = 0; i < means.Length; i++)
        {
            (means[i], double sd) = best.Select(search => search.Values[i]).MeanStandardDeviation();
            Console.WriteLine($"{model.Parameters[i].Name}  {means[i]:0.000} ± {sd:0.000}");
        }

        Console.WriteLine(
            $"By eq. 31: a0/a1 {((means[1] / means[3]) + (means[0] / means[2])) / 2:0.00}, "
            + $"b0/b1 {((means[2] / means[3]) + (means[0] / means[1])) / 2:0.00}");
    }
}
