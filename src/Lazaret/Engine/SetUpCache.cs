using System.Collections.Concurrent;
using Lazaret.Epidemics;

namespace Lazaret.Experiments;

/// <summary>Keeps what is slow to build, such as a population, for every arm or trial that needs the same.</summary>
/// <remarks>
/// One job owns it and drops it when done. It is tied to that job's cancellation and remembers a failed build, so a
/// later job may only take from it, by <see cref="Reusing"/>.
/// Any of the job's threads may use it; two that ask for one key share one build.
/// Of each type it keeps those used last: <see cref="SpareEntries"/>, and as many more as the arms need. So a job
/// that draws a new scenario for every rollout does not grow. What is dropped is built again, alike, if asked for.
/// </remarks>
internal sealed class SetUpCache(int threads = 1, CancellationToken cancellation = default)
{
    internal const int SpareEntries = 32;

    /// <summary>The spare entries of a type that takes only a few bytes, however long it took to work out.</summary>
    internal const int SpareSmallEntries = 4096;

    // One for the arm's scenario, and one for the unhindered scenario that measures its R0.
    private const int EntriesPerArm = 2;

    private readonly Lock gate = new();

    // The entries of a type are in the order of their last use.
    private readonly Dictionary<Type, OrderedDictionary<object, Lazy<object>>> byType = [];
    private int reserved;
    private SetUpCache? earlier;

    /// <summary>How set-up work may spread over cores, and what interrupts it.</summary>
    public ParallelOptions Parallelism { get; } = new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };

    /// <summary>
    /// Whether scenarios are only being checked, so that set-up which cannot fail may wait for a first rollout.
    /// </summary>
    public bool OnlyChecks { get; init; }

    /// <summary>Makes room for one more arm. Arms hold their set-up anyway, so dropping it would only lose the sharing.</summary>
    public void ReserveForArm()
    {
        lock (gate)
        {
            reserved += EntriesPerArm;
        }
    }

    /// <summary>
    /// The one <typeparamref name="T"/> for a key, which must hold all that it depends on and compare by value.
    /// </summary>
    public T Get<T>(object key, Func<T> build, int spare = SpareEntries)
        where T : class => (T)EntryFor(typeof(T), key, build, spare).Value;

    /// <summary>
    /// The idle workspaces for a population of this size. There are never more than rollouts that ran at once.
    /// </summary>
    public ConcurrentBag<Workspace> Workspaces(int people) => Get(people, () => new ConcurrentBag<Workspace>());

    /// <summary>Does set-up that takes over what an earlier job's cache has built. The rest of that is not kept.</summary>
    public T Reusing<T>(SetUpCache? finished, Func<T> setUp)
    {
        earlier = finished;
        try
        {
            return setUp();
        }
        finally
        {
            earlier = null;
        }
    }

    private Lazy<object>? Built(Type type, object key)
    {
        lock (gate)
        {
            return byType.GetValueOrDefault(type)?.GetValueOrDefault(key) is { IsValueCreated: true } entry ? entry : null;
        }
    }

    // The build itself runs outside the lock, when the entry's value is first asked for.
    private Lazy<object> EntryFor(Type type, object key, Func<object> build, int spare)
    {
        lock (gate)
        {
            if (!byType.TryGetValue(type, out OrderedDictionary<object, Lazy<object>>? entries))
            {
                entries = [];
                byType.Add(type, entries);
            }

            if (!entries.Remove(key, out Lazy<object>? entry))
            {
                entry = earlier?.Built(type, key) ?? new Lazy<object>(build);
            }

            entries.Add(key, entry);
            if (entries.Count > spare + reserved)
            {
                entries.RemoveAt(0);
            }

            return entry;
        }
    }
}
