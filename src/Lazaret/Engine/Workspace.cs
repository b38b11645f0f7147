namespace Lazaret.Epidemics;

/// <summary>The buffers of one rollout, kept for the next so that rollouts barely allocate.</summary>
/// <remarks>
/// A simulation lends it to one rollout, and so to one thread, at a time. It holds one object for each purpose that
/// the code names. Each grows to what the largest rollout so far needed and never shrinks, until the
/// <see cref="Experiments.SetUpCache"/> and the simulations that share it are dropped. All its rollouts have equally many people.
/// </remarks>
internal sealed class Workspace
{
    private readonly Dictionary<(Type, string), object> scratch = [];

    /// <summary>Buffers set apart, so that an observer cannot ask for those that the rollout runs on.</summary>
    public Workspace ForObservers => field ??= new Workspace();

    /// <summary>
    /// An empty list that keeps its capacity from rollout to rollout. Fetch it once, when the rollout is built.
    /// </summary>
    public List<T> List<T>(string purpose)
    {
        List<T> list = Keep(purpose, () => new List<T>());
        list.Clear();
        return list;
    }

    /// <summary>Likewise, an empty list.</summary>
    public StructList<T> StructList<T>(string purpose)
        where T : struct
    {
        StructList<T> list = Keep(purpose, () => new StructList<T>());
        list.Clear();
        return list;
    }

    /// <summary>An object that outlives the rollout, in whatever state the last one left it.</summary>
    public T Keep<T>(string purpose, Func<T> create)
        where T : class
    {
        if (!scratch.TryGetValue((typeof(T), purpose), out object? kept))
        {
            scratch[(typeof(T), purpose)] = kept = create();
        }

        return (T)kept;
    }
}
