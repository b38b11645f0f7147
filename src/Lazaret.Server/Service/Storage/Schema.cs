using System.Security.Cryptography;
using Lazaret.Server.Hosting;

namespace Lazaret.Server.Service.Storage;

/// <summary>
/// The tables, as the steps that lead from an empty database to the present version. A released step is never changed.
/// An identifier stands in <c>people</c> alone, and everything else has the person's number.
/// </summary>
internal static class Schema
{
    public static IReadOnlyList<Func<Database, string>> Steps { get; } = [First];

    /// <summary>Takes a store through the steps that it lacks, all or none of them.</summary>
    /// <exception cref="InputException">A later release has migrated it.</exception>
    public static async Task MigrateAsync(Database database, string place, IReadOnlyList<Func<Database, string>> steps)
    {
        await using Session session = await database.BeginAsync(Intent.Exclusive);
        await session.ExecuteAsync($"CREATE TABLE IF NOT EXISTS lazaret_schema (version integer PRIMARY KEY)");
        long version = await VersionAsync(session);
        if (version > steps.Count)
        {
            throw new InputException(
                place,
                $"A later release of Lazaret wrote this store: it has version {version}, and this one knows {steps.Count}. "
                + "Upgrade Lazaret.");
        }

        for (int step = (int)version; step < steps.Count; step++)
        {
            await session.ExecuteAsync(Session.Sql(steps[step](database)));
            await session.ExecuteAsync($"INSERT INTO lazaret_schema VALUES ({step + 1})");
        }

        await session.CommitAsync();
    }

    /// <summary>Begins to write, unless a later release has migrated the store since this instance started.</summary>
    public static async Task<Session> BeginWritingAsync(this Database database, Intent intent = Intent.Write)
    {
        Session session = await database.BeginAsync(intent);
        try
        {
            return await VersionAsync(session) <= Steps.Count
                ? session
                : throw new ProblemException(503, "newer-format", "A later release has migrated the store. Upgrade Lazaret.");
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    private static Task<long> VersionAsync(Session session) =>
        session.NumberAsync($"SELECT coalesce(max(version), 0) FROM lazaret_schema");

    // Times are seconds on the records' clock. 'received' is a day on the wall clock, and 'own' is 1 for what a person sent.
    private static string First(Database database) => $"""
        CREATE TABLE state (salt text NOT NULL, dated integer, revision bigint NOT NULL);
        INSERT INTO state VALUES ('{RandomNumberGenerator.GetHexString(64)}', NULL, 0);
        CREATE TABLE people (id {database.SerialKey}, name text NOT NULL UNIQUE, traits text, own integer);
        CREATE TABLE erased (hash text PRIMARY KEY) {database.InKeyOrder};
        CREATE TABLE receipts (hash text PRIMARY KEY, received integer NOT NULL) {database.InKeyOrder};
        CREATE TABLE tokens (
            hash text PRIMARY KEY, id text NOT NULL UNIQUE, role text NOT NULL, person bigint, label text, issued text NOT NULL);
        CREATE INDEX tokens_by_person ON tokens (person);
        CREATE TABLE contacts (
            starts double precision NOT NULL, a bigint NOT NULL, b bigint NOT NULL, own integer NOT NULL,
            ends double precision NOT NULL, factor double precision NOT NULL, distance double precision,
            received integer NOT NULL, PRIMARY KEY (starts, a, b, own)) {database.InKeyOrder};
        CREATE TABLE observations (
            taken double precision NOT NULL, person bigint NOT NULL, kind text NOT NULL, own integer NOT NULL,
            readings text NOT NULL, received integer NOT NULL, PRIMARY KEY (taken, person, kind, own)) {database.InKeyOrder};
        CREATE TABLE scoring (as_of text NOT NULL, revision bigint NOT NULL, received integer NOT NULL, summary text NOT NULL);
        CREATE TABLE scores (
            person bigint PRIMARY KEY, rank integer NOT NULL, risk double precision NOT NULL, is_case integer NOT NULL)
            {database.InKeyOrder};
        CREATE INDEX scores_by_rank ON scores (is_case, rank);
        CREATE TABLE reasons (
            person bigint NOT NULL, position integer NOT NULL, contact bigint, reason text NOT NULL,
            PRIMARY KEY (person, position)) {database.InKeyOrder};
        """;
}
