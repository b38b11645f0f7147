namespace Lazaret.Server.Service.Storage;

/// <summary>Erases people on request, and records once they have been kept long enough.</summary>
internal sealed class Deletion(Database database, TimeProvider clock)
{
    /// <summary>Removes a person and keeps their later records out. False if the store has never known them.</summary>
    public async Task<bool> EraseAsync(string name)
    {
        await using (Session session = await database.BeginWritingAsync(Intent.Exclusive))
        {
            var people = new PeopleTable(session);
            bool wasErased = (await people.FindAsync([name])).Count > 0;
            if (people.Has(name))
            {
                long person = people[name];
                await session.ExecuteAsync($"""
                    DELETE FROM contacts WHERE a = {person} OR b = {person};
                    DELETE FROM observations WHERE person = {person};
                    DELETE FROM tokens WHERE person = {person};
                    DELETE FROM people WHERE id = {person};
                    INSERT INTO erased VALUES ({await people.MarkOfAsync(name)})
                    """);
                await TidyAsync(session);
                await session.CommitAsync();
            }
            else if (!wasErased)
            {
                return false;
            }
        }

        // Also on a repeat, in case the first attempt ended between the commit and this.
        await database.ScrubLogAsync();
        return true;
    }

    /// <summary>Lets an erased identifier have records again. False if it was not erased.</summary>
    public async Task<bool> ReadmitAsync(string name)
    {
        await using Session session = await database.BeginWritingAsync(Intent.Exclusive);
        string mark = await new PeopleTable(session).MarkOfAsync(name);
        int marks = await session.ExecuteAsync($"DELETE FROM erased WHERE hash = {mark}");
        await session.CommitAsync();
        return marks > 0;
    }

    /// <summary>
    /// Deletes what arrived more than some days ago, and returns the number of records. Counting from a record's own date
    /// would wipe a replay of old data, and counting from the latest record would let one wrong date wipe all others.
    /// </summary>
    public async Task<long> ExpireAsync(int keepDays)
    {
        int firstKept = clock.Today() - keepDays;
        long records;
        await using (Session session = await database.BeginWritingAsync(Intent.Exclusive))
        {
            records = await session.ExecuteAsync($"DELETE FROM contacts WHERE received < {firstKept}");
            records += await session.ExecuteAsync($"DELETE FROM observations WHERE received < {firstKept}");
            await session.ExecuteAsync($"DELETE FROM receipts WHERE received < {firstKept}");
            if (await session.ExecuteAsync($"DELETE FROM scoring WHERE received < {firstKept}") > 0)
            {
                await session.ExecuteAsync($"DELETE FROM scores; DELETE FROM reasons");
            }

            if (records > 0)
            {
                await session.ExecuteAsync($"""
                    DELETE FROM people WHERE id IN (
                        SELECT id FROM people WHERE traits IS NULL
                        EXCEPT SELECT person FROM tokens EXCEPT SELECT person FROM observations
                        EXCEPT SELECT a FROM contacts EXCEPT SELECT b FROM contacts)
                    """);
                await TidyAsync(session);
            }

            await session.CommitAsync();
        }

        await database.ScrubLogAsync();
        return records;
    }

    // Removes what referred to people who are gone. A store without records may take up either clock again.
    private async Task TidyAsync(Session session)
    {
        await session.ExecuteAsync($"""
            DELETE FROM scores WHERE NOT EXISTS (SELECT 1 FROM people WHERE id = scores.person);
            DELETE FROM reasons WHERE NOT EXISTS (SELECT 1 FROM people WHERE id = reasons.person)
                OR (contact IS NOT NULL AND NOT EXISTS (SELECT 1 FROM people WHERE id = reasons.contact));
            UPDATE state SET revision = revision + 1;
            UPDATE state SET dated = NULL WHERE NOT EXISTS (SELECT 1 FROM contacts) AND NOT EXISTS (SELECT 1 FROM observations)
            """);
        await database.ScrubPeopleAsync(session);
    }
}
