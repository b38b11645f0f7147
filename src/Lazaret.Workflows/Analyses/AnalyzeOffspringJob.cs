using Lazaret.Analysis;
using Lazaret.Formats.Analyses;
using Lazaret.Inference;
using Lazaret.Reports;
using Lazaret.Reports.Analyses;
using Lazaret.Workflows.Analyses;
using Lazaret.Workflows.Jobs;
using Lazaret.Workflows.Reporting;

namespace Lazaret.Workflows;

/// <summary>Who infected how many.</summary>
/// <param name="Cases">Each case's secondary cases, or a line list of case and infector.</param>
public sealed record AnalyzeOffspringRequest(Input Cases) : JobRequest
{
    /// <summary>The column of secondary cases.</summary>
    public string? Column { get; init; }
}

/// <summary><c>lazaret analyze offspring</c>.</summary>
public static class AnalyzeOffspringJob
{
    /// <summary>Fits r and k of a negative binomial, in the tables <c>estimates</c>, <c>tests</c> and <c>offspring</c>.</summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Run(
        AnalyzeOffspringRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, Do, cancellation);

    private static JobResult Do(AnalyzeOffspringRequest request, Job job) =>
        AnalysisOutput.Of(request, OffspringReport.ResultKind, [request.Cases.Source], job, _ => Analyze(request, job));

    private static AnalysisTable[] Analyze(AnalyzeOffspringRequest request, Job job)
    {
        (OffspringCounts counts, string reading) = OffspringFile.Read(request.Cases.Source, request.Column, job.Warn);
        Offspring offspring = PooledEstimates.Fit(counts);
        job.Note($"Read {counts.Observations:N0} cases with {counts.SecondaryCases:N0} secondary cases from {reading}.");
        job.Note(offspring.Finding());
        job.Note($"p against Poisson: {Words.PValue(offspring.GoodnessOfFit.PValue)} (chi-squared test), "
            + $"{Words.PValue(offspring.Variance.PValue)} (variance test).");

        object?[][] estimates = [Row("r", offspring.Fit.R), Row("k", offspring.Fit.K)];
        object?[][] tests = [Row("chi_squared", offspring.GoodnessOfFit), Row("variance", offspring.Variance)];
        IEnumerable<object?[]> frequencies = counts.Frequencies.ToArray().Index()
            .Where(row => row.Item > 0)
            .Select(object?[] (row) => [row.Index, row.Item]);
        return
        [
            new(EstimatesFile.Name, EstimatesFile.Columns, estimates),
            new("tests.csv", ["test", "statistic", "degrees_of_freedom", "p_value"], tests),
            new("offspring.csv", ["secondary_cases", "count"], frequencies),
        ];
    }

    private static object?[] Row(string name, IntervalEstimate fit) =>
        EstimatesFile.Cells(new Estimate(name, "", fit.Value) { Low = fit.Low, High = fit.High });

    private static object?[] Row(string name, ChiSquaredTest test) => [name, test.Statistic, test.DegreesOfFreedom, test.PValue];
}
