using System.Text.Json;
using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Records;

namespace Lazaret.Server.Service.Storage;

/// <summary>What became of a batch.</summary>
/// <param name="Stored">Its rows that are now in the store.</param>
/// <param name="Erased">Its rows that were left out because they name an erased person.</param>
/// <param name="IsRepeat">Whether it had been stored before under the same key, so that nothing was done.</param>
internal readonly record struct Receipt(int Stored, int Erased, bool IsRepeat = false);

/// <summary>How much the store holds.</summary>
internal sealed record RecordCounts(long People, long Contacts, long Observations);

/// <summary>Stores batches, each in one transaction. A row replaces the one that has its key.</summary>
internal sealed class RecordStore(Database database, TimeProvider clock)
{
    public async Task<Receipt> AddAsync(Batch batch)
    {
        await using Session session = await database.BeginWritingAsync();
        int today = clock.Today();
        if (batch.Fingerprint is { } hash
            && await session.ExecuteAsync($"INSERT INTO receipts VALUES ({hash}, {today}) ON CONFLICT DO NOTHING") == 0)
        {
            return new Receipt(0, 0, IsRepeat: true);
        }

        var people = new PeopleTable(session);
        Batch kept = batch.Without(await people.FindAsync(batch.Names));
        if (kept.Count > 0)
        {
            await people.AddAsync(kept.Names);
            await AddContactsAsync(session, kept, people, today);
            await AddObservationsAsync(session, kept, people, today);
            await AddTraitsAsync(session, kept);
            await NoteChangeAsync(session, kept);
        }

        await session.CommitAsync();
        return new Receipt(kept.Count, batch.Count - kept.Count);
    }

    public async Task<RecordCounts> CountAsync()
    {
        await using Session session = await database.BeginAsync(Intent.Lookup);
        return (await session.FirstAsync(
            $"SELECT (SELECT count(*) FROM people), (SELECT count(*) FROM contacts), (SELECT count(*) FROM observations)",
            row => new RecordCounts(row.GetInt64(0), row.GetInt64(1), row.GetInt64(2))))!;
    }

    private static Task AddContactsAsync(Session session, Batch batch, PeopleTable people, int today)
    {
        // Of rows with one key the longest is kept, which covers the same time as all of them.
        var rows = batch.Contacts
            .Select(contact => (Key: (contact.Start, A: people[contact.A], B: people[contact.B]), Contact: contact))
            .OrderBy(row => row.Key)
            .ThenByDescending(row => (row.Contact.End, row.Contact.Factor))
            .DistinctBy(row => row.Key)
            .ToArray();
        return rows.Length == 0 ? Task.CompletedTask : session.InsertAsync(
            "contacts",
            new()
            {
                ["starts"] = Array.ConvertAll(rows, row => row.Key.Start),
                ["a"] = Array.ConvertAll(rows, row => row.Key.A),
                ["b"] = Array.ConvertAll(rows, row => row.Key.B),
                ["own"] = Array.ConvertAll(rows, _ => batch.IsOwn ? 1 : 0),
                ["ends"] = Array.ConvertAll(rows, row => row.Contact.End),
                ["factor"] = Array.ConvertAll(rows, row => row.Contact.Factor),
                ["distance"] = Array.ConvertAll(rows, row => row.Contact.Meters),
                ["received"] = Array.ConvertAll(rows, _ => today),
            },
            "ON CONFLICT (starts, a, b, own) DO UPDATE "
            + "SET ends = excluded.ends, factor = excluded.factor, distance = excluded.distance");
    }

    private static Task AddObservationsAsync(Session session, Batch batch, PeopleTable people, int today)
    {
        // Rows of one batch with one key, such as two tests with only a date, all count, as they do in a file.
        var rows = batch.Observations
            .GroupBy(seen => (seen.Time, Person: people[seen.Person], seen.Kind), seen => seen.Reading)
            .OrderBy(group => group.Key)
            .ToArray();
        return rows.Length == 0 ? Task.CompletedTask : session.InsertAsync(
            "observations",
            new()
            {
                ["taken"] = Array.ConvertAll(rows, row => row.Key.Time),
                ["person"] = Array.ConvertAll(rows, row => row.Key.Person),
                ["kind"] = Array.ConvertAll(rows, row => row.Key.Kind),
                ["own"] = Array.ConvertAll(rows, _ => batch.IsOwn ? 1 : 0),
                ["readings"] = Array.ConvertAll(rows, row => JsonSerializer.Serialize(row.Distinct(), Json.Style)),
                ["received"] = Array.ConvertAll(rows, _ => today),
            },
            "ON CONFLICT (taken, person, kind, own) DO UPDATE SET readings = excluded.readings");
    }

    private static Task AddTraitsAsync(Session session, Batch batch)
    {
        ListedPerson[] rows = [.. batch.People.OrderBy(person => person.Name, StringComparer.Ordinal)];
        return rows.Length == 0 ? Task.CompletedTask : session.InsertAsync(
            "people",
            new()
            {
                ["name"] = Array.ConvertAll(rows, row => row.Name),
                ["traits"] = Array.ConvertAll(rows, row => JsonSerializer.Serialize(row.Traits)),
                ["own"] = Array.ConvertAll(rows, _ => batch.IsOwn ? 1 : 0),
            },
            "ON CONFLICT (name) DO UPDATE SET traits = excluded.traits, own = excluded.own "
            + "WHERE excluded.own = 0 OR coalesce(people.own, 1) = 1");
    }

    // It comes last, since writers take turns with this row until they commit.
    private static async Task NoteChangeAsync(Session session, Batch batch)
    {
        await session.ExecuteAsync($"UPDATE state SET revision = revision + 1");
        if (batch.IsDated is not { } isDated)
        {
            return;
        }

        // Otherwise one phone could put an empty store on a clock that no other sender uses.
        if (isDated || !batch.IsOwn)
        {
            await session.ExecuteAsync($"UPDATE state SET dated = {(isDated ? 1 : 0)} WHERE dated IS NULL");
        }

        if (await session.NumberAsync($"SELECT coalesce(dated, 1) FROM state") == 1 != isDated)
        {
            static string Kind(bool dated) => dated ? "dates" : "plain seconds";
            throw new ProblemException(
                400,
                "mixed-times",
                $"The times here are {Kind(isDated)}, but those of this store are {Kind(!isDated)}. Write all times one way.");
        }
    }
}
