using System.Text.Json;
using System.Text.Json.Serialization;
using Lazaret.Server.Hosting;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Workbench;

/// <summary>What the first page offers.</summary>
internal enum Question
{
    Town,
    Institution,
    Forecast,
    Risk,
}

/// <summary>All that a user has entered for one question, right or wrong.</summary>
internal sealed record Draft : IJsonOnDeserialized
{
    /// <summary>What its runs are called.</summary>
    public string Name { get; init; } = "";

    /// <summary>The scenario, whose paths are relative to the working directory.</summary>
    public string Toml { get; init; } = "";

    /// <summary>Paths within the working directory, by their part: <c>cases</c>, <c>contacts</c> and so on.</summary>
    public Dictionary<string, string> Files { get; init; } = [];

    /// <summary>The values of the command's options, by flag without its dashes.</summary>
    public Dictionary<string, string[]> Options { get; init; } = [];

    /// <summary>The choices that a reader has offered for these files, which stay in their menus once one is made.</summary>
    public Dictionary<string, string[]> Menus { get; init; } = [];

    void IJsonOnDeserialized.OnDeserialized() => Json.RefuseNulls([.. Files.Values, .. Options.Values, .. Menus.Values]);
}

/// <summary>A draft on disk: by itself, or with the run that was made from it.</summary>
/// <param name="FormatVersion">The version of this record's format.</param>
/// <param name="Question">What it asks.</param>
/// <param name="Draft">What was entered.</param>
/// <param name="Command">For a run, the words after <c>lazaret</c> that repeat it, without <c>--out</c>.</param>
internal sealed record StoredDraft(int FormatVersion, Question Question, Draft Draft, string[]? Command = null)
{
    public const int Newest = 1;

    /// <summary>Null if there is no such file.</summary>
    public static StoredDraft? Read(WorkingDirectory folder, string name)
    {
        if (!File.Exists(folder[name]))
        {
            return null;
        }

        try
        {
            using var json = JsonDocument.Parse(File.ReadAllBytes(folder[name]));
            int version = json.RootElement.GetProperty("format_version").GetInt32();
            return version <= Newest
                ? json.Deserialize<StoredDraft>(Json.Style)
                : throw Unusable(
                    "newer-format", $"{name} has format {version}, and this Lazaret reads {Newest}. Update Lazaret.");
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw Unusable("damaged-file", $"{name} is damaged. Delete it to start again.");
        }
    }

    public void Write(WorkingDirectory folder, string name) =>
        folder.Write(name, JsonSerializer.SerializeToUtf8Bytes(this, Json.Style));

    private static ProblemException Unusable(string code, string detail) => new(StatusCodes.Status409Conflict, code, detail);
}
