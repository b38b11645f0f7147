namespace Lazaret.Epidemics;

/// <summary>
/// The buffers of one rollout, kept for the next so that rollouts barely allocate. One thread uses it at a time.
/// </summary>
internal sealed class Workspace(int people)
{
    private readonly Dictionary<(Type, string), object> scratch = [];

    public HealthTable Health { get; } = new(people);

    public Calendar Calendar { get; } = new();

    public DailyTally Tally { get; } = new();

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
