using System.Data.Common;
using System.Text.Json;
using Lazaret.Server.Service.Records;

namespace Lazaret.Server.Service.Storage;

/// <summary>A contact in few bytes, since a scoring holds millions. Its people are positions in the snapshot's.</summary>
internal readonly record struct StoredContact(double Start, double End, int A, int B, float Factor, float Meters, bool IsOwn);

/// <summary>An observation, with all the rows of its batch that had its key.</summary>
internal sealed record StoredObservation(double Time, int Person, string Kind, Reading[] Readings, bool IsOwn);

/// <summary>A person, whose traits are null unless they were listed.</summary>
internal sealed record StoredPerson(long Number, string Name, Dictionary<string, string>? Traits);

/// <summary>All records as they were at one moment, in memory, so that no transaction stays open while they are scored.</summary>
internal sealed record Snapshot(
    long Revision, bool IsDated, List<StoredPerson> People, List<StoredContact> Contacts, List<StoredObservation> Observations)
{
    public static async Task<Snapshot> LoadAsync(Database database, CancellationToken cancellation)
    {
        await using Session session = await database.BeginAsync(Intent.Snapshot);
        (long revision, bool isDated) = await session.FirstAsync(
            $"SELECT revision, coalesce(dated, 1) FROM state", row => (row.GetInt64(0), row.GetInt32(1) == 1));
        List<StoredPerson> people = await session.ListAsync($"SELECT id, name, traits FROM people", PersonIn);
        Dictionary<long, int> positions = people.Index().ToDictionary(person => person.Item.Number, person => person.Index);

        var contacts = new List<StoredContact>((int)await session.NumberAsync($"SELECT count(*) FROM contacts"));
        await session.ForEachAsync($"SELECT starts, ends, a, b, factor, distance, own FROM contacts", row =>
        {
            cancellation.ThrowIfCancellationRequested();
            contacts.Add(new StoredContact(
                row.GetDouble(0),
                row.GetDouble(1),
                positions[row.GetInt64(2)],
                positions[row.GetInt64(3)],
                (float)row.GetDouble(4),
                row.IsDBNull(5) ? float.NaN : (float)row.GetDouble(5),
                row.GetInt32(6) == 1));
        });

        List<StoredObservation> observations = await session.ListAsync(
            $"SELECT taken, person, kind, readings, own FROM observations",
            row => new StoredObservation(
                row.GetDouble(0),
                positions[row.GetInt64(1)],
                row.GetString(2),
                JsonSerializer.Deserialize<Reading[]>(row.GetString(3), Json.Style)!,
                row.GetInt32(4) == 1));
        return new Snapshot(revision, isDated, people, contacts, observations);
    }

    private static StoredPerson PersonIn(DbDataReader row) => new(
        row.GetInt64(0),
        row.GetString(1),
        row.IsDBNull(2) ? null : JsonSerializer.Deserialize<Dictionary<string, string>>(row.GetString(2)));
}
