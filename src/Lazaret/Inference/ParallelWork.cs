using Lazaret.Experiments;

namespace Lazaret.Inference;

/// <summary>Numbered pieces of work, such as the fitters' rollouts and searches, on <see cref="Workers"/>.</summary>
internal static class ParallelWork
{
    /// <summary>Does the pieces of work numbered from 0.</summary>
    public static void Each(this ParallelOptions parallelism, int count, Action<int> work)
    {
        int threads = parallelism.MaxDegreeOfParallelism is > 0 and int most ? most : Environment.ProcessorCount;
        int workers = Math.Clamp(count, 1, threads);
        Workers.Each(Enumerable.Range(0, count), (piece, _) => work(piece), workers, parallelism.CancellationToken);
    }

    /// <summary>The results of those pieces, in order.</summary>
    public static T[] Map<T>(this ParallelOptions parallelism, int count, Func<int, T> work)
    {
        var results = new T[count];
        parallelism.Each(count, piece => results[piece] = work(piece));
        return results;
    }
}
