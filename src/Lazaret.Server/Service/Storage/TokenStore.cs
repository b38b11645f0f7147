using System.Data.Common;
using System.Security.Cryptography;
using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Access;

namespace Lazaret.Server.Service.Storage;

/// <summary>The tokens that the operator has issued. Only their hashes are kept.</summary>
internal sealed class TokenStore(Database database, TimeProvider clock)
{
    private const string Select =
        "SELECT tokens.id, role, name, label, issued FROM tokens LEFT JOIN people ON people.id = tokens.person";

    /// <summary>Makes a token. Its secret can never be seen again.</summary>
    public async Task<(Caller Holder, string Secret)> IssueAsync(Role role, string? person, string? label)
    {
        await using Session session = await database.BeginWritingAsync();
        var people = new PeopleTable(session);
        string[] named = person is null ? [] : [person];
        if ((await people.FindAsync(named)).Count > 0)
        {
            throw new ProblemException(409, "erased", "This person was erased. If they return, first DELETE /v1/erasures/{id}.");
        }

        await people.AddAsync(named);
        var holder = new Caller(RandomNumberGenerator.GetHexString(16, lowercase: true), role, person, label, clock.Stamp());
        string secret = Secrets.New();
        long? number = person is null ? null : people[person];
        await session.ExecuteAsync($"""
            INSERT INTO tokens VALUES ({Secrets.Hash(secret)}, {holder.Id}, {role.ToString()}, {number}, {label}, {holder.Issued})
            """);
        await session.CommitAsync();
        return (holder, secret);
    }

    /// <summary>Asks the store every time, so that a revocation holds at once in all instances.</summary>
    public async Task<Caller?> FindAsync(string hash)
    {
        await using Session session = await database.BeginAsync(Intent.Lookup);
        return await session.FirstAsync(Session.Sql(Select + " WHERE hash = {0}", hash), Read);
    }

    public async Task<List<Caller>> ListAsync(string? person)
    {
        await using Session session = await database.BeginAsync(Intent.Lookup);
        FormattableString query = person is null
            ? Session.Sql(Select + " ORDER BY issued, tokens.id")
            : Session.Sql(Select + " WHERE name = {0} ORDER BY issued, tokens.id", person);
        return await session.ListAsync(query, Read);
    }

    public async Task<bool> RevokeAsync(string id)
    {
        await using Session session = await database.BeginWritingAsync();
        int revoked = await session.ExecuteAsync($"DELETE FROM tokens WHERE id = {id}");
        await session.CommitAsync();
        return revoked > 0;
    }

    private static Caller Read(DbDataReader row) => new(
        row.GetString(0), Enum.Parse<Role>(row.GetString(1)), row[2] as string, row[3] as string, row.GetString(4));
}
