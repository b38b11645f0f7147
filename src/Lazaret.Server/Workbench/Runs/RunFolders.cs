using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lazaret.Server.Hosting;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Workbench.Runs;

/// <summary>A finished run in a list.</summary>
/// <param name="Name">Its folder's name.</param>
/// <param name="Kind">The kind of results, such as <c>forecast</c>.</param>
/// <param name="Finished">When it ended.</param>
/// <param name="Arms">The names of its arms, if it has any.</param>
/// <param name="Question">The question that it answers, if the workbench made it.</param>
/// <param name="Command">The command that repeats it, if the workbench made it.</param>
internal sealed record RunSummary(
    string Name, string Kind, DateTime Finished, string[] Arms, Question? Question, string? Command);

/// <summary>A file of a run, by its path within the run's folder.</summary>
internal sealed record RunFile(string Name, long Bytes);

/// <summary>The folders in <c>results</c>, whether the workbench or the command line made them.</summary>
internal sealed class RunFolders(WorkingDirectory folder)
{
    public const string Folder = "results";
    public const string DraftFile = "workbench.json";

    private const string RecordFile = "run.json";

    // Links are left out, so that a download holds nothing from elsewhere.
    private static readonly EnumerationOptions PlainFiles = new()
    {
        RecurseSubdirectories = true,
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
    };

    /// <summary>What the files of a draft's runs are called.</summary>
    public static string Stem(string name) => FileNames.Safe(name.Replace('.', ' '), "run");

    /// <summary>The newest first.</summary>
    public RunSummary[] List() => Directory.Exists(folder[Folder])
        ? [.. Directory.GetDirectories(folder[Folder])
            .Select(path => Summary(Path.GetFileName(path)))
            .OfType<RunSummary>()
            .OrderByDescending(run => run.Finished)]
        : [];

    public RunSummary Find(string name) => Summary(name) ?? throw Missing("run");

    public StoredDraft DraftOf(string name) =>
        StoredDraft.Read(folder, $"{Folder}/{Find(name).Name}/{DraftFile}") ?? throw Missing("draft");

    public RunFile[] FilesOf(string name)
    {
        var run = new DirectoryInfo(folder[Folder, Find(name).Name]);
        return [.. run.EnumerateFiles("*", PlainFiles)
            .Select(file => new RunFile(Path.GetRelativePath(run.FullName, file.FullName).Replace('\\', '/'), file.Length))
            .OrderBy(file => file.Name, StringComparer.Ordinal)];
    }

    /// <summary>Opens one of the files that <see cref="FilesOf"/> lists.</summary>
    public FileStream Open(string name, string file) =>
        FilesOf(name).Any(listed => listed.Name == file) ? File.OpenRead(folder[Folder, name, file]) : throw Missing("file");

    /// <summary>Writes a zip archive that unpacks to the run's path, where its command works.</summary>
    public void Pack(string name, Stream target)
    {
        using var archive = new ZipArchive(target, ZipArchiveMode.Create, leaveOpen: true);
        foreach (RunFile file in FilesOf(name))
        {
            archive.CreateEntryFromFile(
                folder[Folder, name, file.Name], $"{Folder}/{name}/{file.Name}", CompressionLevel.Fastest);
        }
    }

    /// <summary>Makes a new folder, and returns its name.</summary>
    public string Create(string wanted)
    {
        string name = FileNames.Numbered(Stem(wanted)).First(IsFree);
        Directory.CreateDirectory(folder[Folder, name]);
        return name;
    }

    /// <summary>Removes a folder from <see cref="Create"/> unless it has results. If it cannot, that is never listed.</summary>
    public void RemoveUnfinished(string name)
    {
        try
        {
            if (!File.Exists(folder[Folder, name, RecordFile]))
            {
                Directory.Delete(folder[Folder, name], recursive: true);
            }
        }
        catch (Exception error) when (IsUnreachable(error))
        {
            // The run's own end is what the user needs to hear of.
        }
    }

    private static ProblemException Missing(string what) =>
        new(StatusCodes.Status404NotFound, "not-found", $"There is no such {what} in the working directory.");

    private static bool IsUnreachable(Exception error) => error is IOException or UnauthorizedAccessException or ProblemException;

    private bool IsFree(string name) => !Path.Exists(Path.Combine(folder[Folder], name));

    // Null for a folder that holds no results, cannot be read, or leads elsewhere.
    private RunSummary? Summary(string name)
    {
        try
        {
            if (name != Path.GetFileName(name) || name.StartsWith('.') || !File.Exists(folder[Folder, name, RecordFile]))
            {
                return null;
            }

            string path = folder[Folder, name, RecordFile];
            JsonNode? record = JsonNode.Parse(File.ReadAllText(path));
            string[] arms = [.. (record?["arms"] as JsonArray ?? []).Select(arm => $"{arm?["name"]}")];
            var run = new RunSummary(name, $"{record?["kind"]}", File.GetLastWriteTimeUtc(path), arms, null, null);
            return WithCommand(run);
        }
        catch (Exception error)
            when (IsUnreachable(error) || error is JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    private RunSummary WithCommand(RunSummary run)
    {
        try
        {
            if (StoredDraft.Read(folder, $"{Folder}/{run.Name}/{DraftFile}") is not { Command: { } words } stored)
            {
                return run;
            }

            string again = FileNames.Numbered($"{Stem(run.Name)}-again").First(IsFree);
            string command = ShellWords.Join(["lazaret", .. words, "--out", $"{Folder}/{again}"]);
            return run with { Question = stored.Question, Command = command };
        }
        catch (ProblemException)
        {
            // The results open without it.
            return run;
        }
    }
}
