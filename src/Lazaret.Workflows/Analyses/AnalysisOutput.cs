using System.Diagnostics;
using Lazaret.Formats;
using Lazaret.Formats.Results;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows.Analyses;

/// <summary>A table of an analysis.</summary>
internal sealed record AnalysisTable(string FileName, string[] Columns, IEnumerable<object?[]> Rows);

/// <summary>The beginning and end that all analyses of users' data share.</summary>
internal static class AnalysisOutput
{
    /// <param name="request">Where the results go.</param>
    /// <param name="kind">The kind of results, which selects their report.</param>
    /// <param name="inputs">What is analysed, the main input first.</param>
    /// <param name="job">The job.</param>
    /// <param name="analyze">Records its settings and returns its tables, of which the first is also the digest.</param>
    public static JobResult Of(JobRequest request, string kind, Source?[] inputs, Job job, Func<Output, AnalysisTable[]> analyze)
    {
        var clock = Stopwatch.StartNew();
        using var output = new Output(request, kind);
        output.Record["source"] = Path.GetFileName(inputs[0]!.Name);
        AnalysisTable[] tables = analyze(output);
        job.Cancellation.ThrowIfCancellationRequested();
        output.AddInputs(inputs);
        Array.ForEach(tables, table => output.WriteTable(table.FileName, table.Columns, table.Rows));
        output.Time("analysis_seconds", clock.Elapsed);
        output.Commit();
        return output.Result(job, new Digest().Csv(tables[0].Columns, tables[0].Rows));
    }
}
