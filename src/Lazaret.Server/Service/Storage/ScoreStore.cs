using System.Data.Common;
using System.Text.Json;
using Lazaret.Server.Service.Scoring;

namespace Lazaret.Server.Service.Storage;

/// <summary>A person's score as it is served.</summary>
internal sealed record ServedScore(string Person, double Risk, int Rank, bool KnownCase)
{
    public string? AsOf { get; init; }

    public List<string>? Reasons { get; init; }
}

/// <summary>The latest scoring. A new one takes its place in one transaction, so readers see either whole.</summary>
internal sealed class ScoreStore(Database database, TimeProvider clock)
{
    private const string Scores = "SELECT name, risk, rank, is_case FROM scores JOIN people ON id = person";

    /// <summary>Stores a scoring, without the people who were erased while it ran.</summary>
    public async Task SaveAsync(ScoringResult result)
    {
        await using Session session = await database.BeginWritingAsync();
        HashSet<long> present = [.. await session.ListAsync($"SELECT id FROM people", row => row.GetInt64(0))];
        Score[] scores = [.. result.Scores.Where(score => present.Contains(score.Person)).OrderBy(score => score.Person)];
        Reason[] reasons = [.. result.Reasons
            .Where(reason => present.Contains(reason.Person) && present.Contains(reason.Contact ?? reason.Person))];
        string summary = JsonSerializer.Serialize(result.Summary, Json.Style);
        await session.ExecuteAsync($"""
            DELETE FROM scoring; DELETE FROM scores; DELETE FROM reasons;
            INSERT INTO scoring VALUES ({result.Summary.AsOf}, {result.Revision}, {clock.Today()}, {summary})
            """);
        await session.InsertAsync("scores", new()
        {
            ["person"] = Array.ConvertAll(scores, score => score.Person),
            ["rank"] = Array.ConvertAll(scores, score => score.Rank),
            ["risk"] = Array.ConvertAll(scores, score => score.Risk),
            ["is_case"] = Array.ConvertAll(scores, score => score.IsCase ? 1 : 0),
        });
        await session.InsertAsync("reasons", new()
        {
            ["person"] = Array.ConvertAll(reasons, reason => reason.Person),
            ["position"] = Enumerable.Range(0, reasons.Length).ToArray(),
            ["contact"] = Array.ConvertAll(reasons, reason => reason.Contact),
            ["reason"] = Array.ConvertAll(reasons, reason => reason.Template),
        });
        await session.CommitAsync();
    }

    /// <summary>Whether there are records, and they have changed since they were last scored.</summary>
    public async Task<bool> IsDueAsync()
    {
        await using Session session = await database.BeginAsync(Intent.Lookup);
        return await session.NumberAsync(
            $"SELECT count(*) FROM state WHERE dated IS NOT NULL AND revision NOT IN (SELECT revision FROM scoring)") > 0;
    }

    public async Task<ServedScore?> FindAsync(string person)
    {
        await using Session session = await database.BeginAsync(Intent.Lookup);
        return await session.FirstAsync(
            $"""
            SELECT name, risk, rank, is_case, as_of FROM people JOIN scores ON person = id CROSS JOIN scoring
            WHERE name = {person}
            """,
            row => Read(row) with { AsOf = row.GetString(4) });
    }

    /// <summary>Everyone, highest first.</summary>
    public async Task<List<ServedScore>> ListAsync()
    {
        await using Session session = await database.BeginAsync(Intent.Lookup);
        return await session.ListAsync(Session.Sql(Scores + " ORDER BY rank"), Read);
    }

    /// <summary>The summary with the highest scores of known cases and of others, or null before the first scoring.</summary>
    public async Task<ScoringSummary?> LatestAsync(int highest)
    {
        await using Session session = await database.BeginAsync(Intent.Snapshot);
        ScoringSummary? summary = await session.FirstAsync(
            $"SELECT summary, scoring.revision, state.revision FROM scoring CROSS JOIN state",
            row => JsonSerializer.Deserialize<ScoringSummary>(row.GetString(0), Json.Style)! with
            {
                RecordsChanged = row.GetInt64(1) != row.GetInt64(2),
            });
        return summary is null || highest == 0 ? summary : summary with
        {
            ToTest = await HighestAsync(session, isCase: 0, highest),
            Cases = await HighestAsync(session, isCase: 1, highest),
        };
    }

    private static async Task<List<ServedScore>> HighestAsync(Session session, int isCase, int count)
    {
        const string Highest = " WHERE is_case = {0} ORDER BY rank LIMIT {1}";
        const string Reasons = "SELECT own.name, reason, other.name FROM (SELECT person FROM scores" + Highest + ") AS highest "
            + "JOIN reasons ON reasons.person = highest.person JOIN people AS own ON own.id = highest.person "
            + "LEFT JOIN people AS other ON other.id = contact ORDER BY position";
        ILookup<string, string> reasons = (await session.ListAsync(
                Session.Sql(Reasons, isCase, count),
                row => (Person: row.GetString(0), Text: Reason.Fill(row.GetString(1), row[2] as string))))
            .ToLookup(reason => reason.Person, reason => reason.Text);
        return await session.ListAsync(
            Session.Sql(Scores + Highest, isCase, count), row => Read(row) with { Reasons = [.. reasons[row.GetString(0)]] });
    }

    private static ServedScore Read(DbDataReader row) =>
        new(row.GetString(0), row.GetDouble(1), row.GetInt32(2), row.GetInt32(3) == 1);
}
