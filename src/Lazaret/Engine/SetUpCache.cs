using System.Collections.Concurrent;
using Lazaret.Epidemics;

namespace Lazaret.Experiments;

/// <summary>Keeps what is slow to build, such as a population, for every arm or trial that needs the same. Thread-safe.</summary>
internal sealed class SetUpCache(int threads = 1, CancellationToken cancellation = default)
{
    private readonly ConcurrentDictionary<(Type, object), Lazy<object>> built = new();

    /// <summary>How set-up work may spread over cores, and what interrupts it.</summary>
    public ParallelOptions Parallelism { get; } = new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };

    /// <summary>
    /// Whether scenarios are only being checked, so that set-up which cannot fail may wait for a first rollout.
    /// </summary>
    public bool OnlyChecks { get; init; }

    /// <summary>
    /// The one <typeparamref name="T"/> for a key, which must hold all that it depends on and compare by value.
    /// </summary>
    public T Get<T>(object key, Func<T> build)
        where T : class => (T)built.GetOrAdd((typeof(T), key), _ => new Lazy<object>(build)).Value;

    /// <summary>The idle workspaces for a population of this size.</summary>
    public ConcurrentBag<Workspace> Workspaces(int people) => Get(people, () => new ConcurrentBag<Workspace>());
}
