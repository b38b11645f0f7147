using Lazaret.Formats.Results;
using Lazaret.Settings;

namespace Lazaret.Workflows.Jobs;

/// <summary>Decides where results go.</summary>
internal static class OutputPaths
{
    /// <summary>The folder for results of this name, where the request gives none.</summary>
    public static string FolderFor(string name) =>
        Path.Combine("results", Path.GetFileName(name).Trim('.') is { Length: > 0 } plain ? plain : "run");

    /// <summary>The one file that a job writes, if it may be written. A name without an ending is a folder.</summary>
    public static string FileAt(string? wanted, string usualName, bool overwrite)
    {
        string unwritable = $"No file can be written here. Choose another with {Mention.Option("out")}.";
        string path = wanted ?? usualName;
        path = Directory.Exists(path) || !Path.HasExtension(path) ? Path.Combine(path, usualName) : path;
        SettingsCheck.Require(
            !Directory.Exists(path) && !File.Exists(Path.GetDirectoryName(path)),
            path,
            unwritable,
            Codes.CannotWrite);
        SettingsCheck.Require(
            overwrite || !File.Exists(path),
            path,
            $"This file exists. Add {Mention.Option("overwrite")} to replace it, or choose another with {Mention.Option("out")}.",
            Codes.ResultsExist);
        try
        {
            // A download should not have to finish for this to show.
            new AtomicFile(path).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Codes.CannotWrite, path, unwritable, error);
        }

        return path;
    }
}
