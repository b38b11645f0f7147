using System.Collections.Concurrent;

namespace Lazaret.Inference;

/// <summary>
/// The fitters' parallel loop. Their rollouts and searches differ greatly in length, so threads take them one at a time.
/// </summary>
internal static class ParallelWork
{
    /// <summary>Does the pieces of work numbered from 0.</summary>
    public static void Each(this ParallelOptions parallelism, int count, Action<int> work) => Parallel.ForEach(
        Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering), parallelism, work);

    /// <summary>The results of those pieces, in order.</summary>
    public static T[] Map<T>(this ParallelOptions parallelism, int count, Func<int, T> work)
    {
        var results = new T[count];
        parallelism.Each(count, piece => results[piece] = work(piece));
        return results;
    }
}
