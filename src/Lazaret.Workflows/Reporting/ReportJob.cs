using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows;

/// <summary>Which results to report on.</summary>
/// <param name="Folder">A folder that any job of any release wrote.</param>
public sealed record ReportRequest(string Folder);

/// <summary><c>lazaret report</c>.</summary>
public static class ReportJob
{
    /// <summary>Writes a folder's <c>report.html</c> anew, and returns the folder's tables.</summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Run(ReportRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, Do, cancellation);

    private static JobResult Do(ReportRequest request, Job job) => job.ResultIn(request.Folder, "", withReport: true);
}
