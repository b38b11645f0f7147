using Lazaret.Formats.Results;
using Lazaret.Risk.Records;

namespace Lazaret.Formats.Risk;

/// <summary>
/// The file that a state will be saved to. It is opened before the work and filled before the results are committed, so
/// that a place which cannot take it stops a run that can simply be repeated.
/// </summary>
internal sealed class StateTarget : IDisposable
{
    // The random names that release 0.1.0 gave its temporary files.
    private const string EarlierLeftovers = ".????????.???.partial";

    private readonly string path;
    private AtomicFile? file;

    public StateTarget(string path)
    {
        this.path = path;

        // A slip must not destroy an input.
        if (Directory.Exists(path) || path.Length == 0 || (File.Exists(path) && !RiskState.IsState(path)))
        {
            throw new InputException(
                Codes.CannotWrite, Place, "This is a folder, or a file that is no saved state. Name a new file.");
        }

        Try(() => file = new AtomicFile(path, isPrivate: true));
    }

    private string Place => $"{Mention.Option("save-state")} {path}";

    public void Write(Assessment assessment, double latestSeconds) => Try(() =>
    {
        RiskState.Write(file!.Stream, assessment, latestSeconds);
        file.Flush();
    });

    public void Commit()
    {
        Try(file!.Commit);
        try
        {
            string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
            Directory.EnumerateFiles(folder, EarlierLeftovers).Where(RiskState.IsState).ToList().ForEach(File.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            // It belongs to someone else, or is still being written.
        }
    }

    public void Dispose() => file?.Dispose();

    private void Try(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error is IOException ? error.Message.Split(" : ")[0].TrimEnd('.') : "Permission denied";
            throw new InputException(
                Codes.CannotWrite,
                Place,
                $"This file cannot be written ({reason}), so the state was not saved and any earlier one is unchanged. "
                + "Choose another place, or make room.",
                error);
        }
    }
}
