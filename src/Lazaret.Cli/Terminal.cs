using Lazaret.Workflows;

namespace Lazaret.Cli;

/// <summary>Where a command speaks: results on <paramref name="Output"/>, all else on <paramref name="Error"/>.</summary>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a terminal that can redraw a line.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive)
{
    /// <summary>Ends a command whose results are a folder.</summary>
    public void ShowPaths(JobResult result)
    {
        Output.WriteLine($"Results: {Path.GetFullPath(result.Folder!)}");
        if (result.Report is { } report)
        {
            Output.WriteLine($"Report:  {report}");
        }
    }

    /// <summary>Ends a command whose standard output is CSV, and so must hold nothing else.</summary>
    public void ShowPathsAside(JobResult result) => Error.WriteLine(result switch
    {
        { Folder: null } => "Add --out DIR for result files and a report.",
        { Report: null } => $"Results: {result.Folder}",
        _ => $"Report: {Path.Combine(result.Folder, Path.GetFileName(result.Report))}",
    });
}
