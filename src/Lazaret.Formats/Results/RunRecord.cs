using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lazaret.Formats.Results;

/// <summary><c>run.json</c>: what made a folder of results. It is written last, so a folder that has it is whole.</summary>
internal static class RunRecord
{
    public const string FileName = "run.json";
    public const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Style = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static string ProgramVersion { get; } = typeof(Scenario).Assembly.GetName().Version!.ToString(3);

    /// <summary>The commit that this program was built from, or null if its source was not in git.</summary>
    public static string? ProgramCommit { get; } = typeof(Scenario).Assembly
        .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+').ElementAtOrDefault(1);

    /// <summary>A record with the keys that every kind of result has.</summary>
    public static JsonObject Create(string kind) => new()
    {
        ["format_version"] = FormatVersion,
        ["program"] = "lazaret",
        ["program_version"] = ProgramVersion,
        ["program_commit"] = ProgramCommit,
        ["kind"] = kind,
    };

    /// <summary>
    /// The record of a folder, which has a <c>kind</c>. Refuses a folder without results, or of a newer format.
    /// </summary>
    public static JsonObject Read(string folder)
    {
        ResultFolder.FinishCommit(folder);
        string path = Path.Combine(folder, FileName);
        if (File.Exists(path))
        {
            return Parse(File.ReadAllBytes(path), path);
        }

        if (!Directory.Exists(folder))
        {
            throw new InputException(Codes.FileNotFound, folder, "There is no such folder. Name one that holds results.");
        }

        if (Directory.Exists(Path.Combine(folder, ResultFolder.WorkName)))
        {
            throw new InputException(
                Codes.UnfinishedRun,
                folder,
                $"The run in this folder has not finished. Wait for it, or continue it with {Mention.Option("resume")}.");
        }

        throw new InputException(
            Codes.NoResults,
            folder,
            $"This folder holds no results: it has no {FileName}. Name the folder that {Mention.Option("out")} named.");
    }

    /// <summary>Parses a record that was stored at <paramref name="place"/>.</summary>
    public static JsonObject Parse(ReadOnlySpan<byte> json, string place)
    {
        JsonObject? record;
        try
        {
            json = json is [0xEF, 0xBB, 0xBF, .. var rest] ? rest : json;
            record = JsonNode.Parse(json, null, new JsonDocumentOptions { AllowDuplicateProperties = false }) as JsonObject;
        }
        catch (JsonException)
        {
            record = null;
        }

        int version = record?["format_version"] is JsonValue value && value.TryGetValue(out int number) ? number : 0;
        RequireKnownFormat(version, place);
        return version >= 1 && record!["kind"]?.GetValueKind() == JsonValueKind.String
            ? record
            : throw new InputException(
                Codes.DamagedFile,
                place,
                "This file is damaged, or was not written by Lazaret. Make the results again in another folder.");
    }

    /// <summary>Refuses a record, journal, checkpoint, state or region of a newer format.</summary>
    public static void RequireKnownFormat(long version, string place, int newest = FormatVersion)
    {
        if (version > newest)
        {
            throw new InputException(
                Codes.NewerFormat,
                place,
                $"This has format {version}, which is newer than the format {newest} that Lazaret {ProgramVersion} reads. "
                + "Update Lazaret.");
        }
    }

    public static string Text(JsonObject record) => record.ToJsonString(Style) + "\n";

    /// <summary>A number for JSON, which has null in place of NaN and infinity.</summary>
    public static JsonNode? Number(double number) => double.IsFinite(number) ? number : null;

    /// <summary>
    /// The <c>inputs</c> of a record: each source's name and SHA-256. A pipe cannot be read twice, so it has no hash.
    /// </summary>
    public static JsonArray Hashes(IEnumerable<Source> sources)
    {
        IEnumerable<Source> distinct = sources.DistinctBy(source => source.Path ?? (object)source);
        return [.. distinct.Select(source => new JsonObject { ["path"] = source.Name, ["sha256"] = source.Hash() })];
    }

    /// <summary>The <c>inputs</c> of a record that has only files.</summary>
    public static JsonArray Hashes(IEnumerable<string> paths) => Hashes(paths.Select(Source.OfFile));
}
