namespace Lazaret.Server.Service.Records;

/// <summary>A contact, known by its two people in their order and its start. Times are seconds.</summary>
internal sealed record Contact(string A, string B, double Start, double End, double Factor, double? Meters);

/// <summary>What an observation found. Rates that were not given are null.</summary>
internal sealed record Reading(string Result, double? Sensitivity, double? Specificity);

/// <summary>An observation, known by its person, time and kind.</summary>
internal sealed record Observation(string Person, double Time, string Kind, Reading Reading);

/// <summary>A row of the table of people, with its other cells by the name of their column.</summary>
internal sealed record ListedPerson(string Name, Dictionary<string, string> Traits);

/// <summary>The records of one request, read and checked.</summary>
internal sealed record Batch
{
    public IReadOnlyList<Contact> Contacts { get; init; } = [];

    public IReadOnlyList<Observation> Observations { get; init; } = [];

    public IReadOnlyList<ListedPerson> People { get; init; } = [];

    /// <summary>Whether its times are dates; null if it has none.</summary>
    public bool? IsDated { get; init; }

    /// <summary>Whether a person sent it. Their records are kept beside those of sources, and never replace one.</summary>
    public bool IsOwn { get; init; }

    /// <summary>A hash of the request with its idempotency key, if it has one.</summary>
    public string? Fingerprint { get; init; }

    public int Count => Contacts.Count + Observations.Count + People.Count;

    /// <summary>The people whom it names, with repeats.</summary>
    public IEnumerable<string> Names => Contacts.Select(contact => contact.A)
        .Concat(Contacts.Select(contact => contact.B))
        .Concat(Observations.Select(seen => seen.Person))
        .Concat(People.Select(person => person.Name));

    public Batch Without(HashSet<string> people) => people.Count == 0 ? this : this with
    {
        Contacts = [.. Contacts.Where(contact => !people.Contains(contact.A) && !people.Contains(contact.B))],
        Observations = [.. Observations.Where(seen => !people.Contains(seen.Person))],
        People = [.. People.Where(person => !people.Contains(person.Name))],
    };
}
