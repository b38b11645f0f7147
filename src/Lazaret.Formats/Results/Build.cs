using System.Text.Json.Nodes;

namespace Lazaret.Formats.Results;

/// <summary>
/// Which Lazaret did some work. Another may draw other random numbers. People build from git, where many commits share a
/// version, so the commit counts too where it is known.
/// </summary>
internal sealed record Build(string? Version, string? Commit)
{
    /// <summary>The key of <c>run.json</c> that lists the work of builds other than the one that it names.</summary>
    public const string OthersKey = "other_programs";

    private const string VersionKey = "program_version";
    private const string CommitKey = "program_commit";
    private const int ShownDigits = 7;

    public static Build Current { get; } = new(RunRecord.ProgramVersion, RunRecord.ProgramCommit);

    public static Build Of(JsonNode record) => new(record[VersionKey]?.ToString(), record[CommitKey]?.ToString());

    /// <summary>Whether nothing that is known of the two tells them apart.</summary>
    public bool Matches(Build other) => Agree(Version, other.Version) && Agree(Commit, other.Commit);

    public JsonObject WriteTo(JsonObject record)
    {
        record[VersionKey] = Version;
        record[CommitKey] = Commit;
        return record;
    }

    public override string ToString() =>
        $"Lazaret {Version}" + (Commit is null ? "" : $" ({Commit[..Math.Min(Commit.Length, ShownDigits)]})");

    private static bool Agree(string? own, string? other) => own is null || other is null || own == other;
}
