using System.Diagnostics;
using Lazaret.Formats;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Ilm;
using Lazaret.Inference.ParticleFilters;
using Lazaret.Settings;
using Lazaret.Workflows.Fits;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows;

/// <summary><c>lazaret fit cases</c>.</summary>
public static class FitCasesJob
{
    /// <summary>Fits a stochastic SEIR model by iterated filtering. Its tables include <c>estimates</c> and <c>fit</c>.</summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Run(FitCasesRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, Do, cancellation);

    private static JobResult Do(FitCasesRequest request, Job job)
    {
        var clock = Stopwatch.StartNew();
        Source source = request.Cases.Source;
        SearchSettings settings = Search(request, job);
        RequestedModel.CheckRanges(request);
        using var output = new Output(request, FitResults.CasesKind);
        CaseSeries reports = CaseFile.Read(source, Reading.Cases(request.Reading), job.Warn);
        CountSeries series = CountSeries.Of(reports, source.Name, request.From, request.To, job.Warn);
        ContactSample? sample = Sample(request, series, job);
        SeirModel model = RequestedModel.Of(request, series, reports.Counts == CaseCounts.Prevalence, sample);

        CaseFit fit = job.Stage("Fitting", report => new CaseFit(model, settings, series.Name, report.Invoke));
        job.WarnOf(fit.Warnings());
        output.AddInputs(source, request.Contacts?.Source);
        output.Record["file"] = Path.GetFileName(source.Name);
        job.RecordWarnings(output);
        FitResults.Write(output, fit, series, settings);
        output.Time("fit_seconds", clock.Elapsed);
        output.Commit();
        return output.Result(job, FitDigest.Of([.. fit.Estimates()], fit.Models, fit.Findings()));
    }

    private static SearchSettings Search(FitCasesRequest request, Job job)
    {
        Ranges.Whole(request.Starts, "starts", 1, 10_000);
        Ranges.Whole(request.Particles, "particles", 1, 1_000_000);
        Ranges.Whole(request.Iterations, "iterations", 1, 1000);
        Ranges.Whole(request.Filters, "filters", 2, 1000);
        Ranges.Number(request.StepSd, "step-sd", 1e-6, 1);
        Ranges.Number(request.Cooling, "cooling", 1e-6, 1);
        return new SearchSettings
        {
            Starts = request.Starts,
            Particles = request.Particles,
            Iterations = request.Iterations,
            Filters = request.Filters,
            StepSd = request.StepSd,
            Cooling = request.Cooling,
            Profiles = !request.NoProfiles,
            Seed = request.Seed ?? SearchSettings.Usual.Seed,
            Parallelism = job.Parallelism(request.Threads),
        };
    }

    private static ContactSample? Sample(FitCasesRequest request, CountSeries series, Job job)
    {
        var covariates = new CovariateChoice
        {
            Susceptibility = request.Susceptibility,
            Transmissibility = request.Transmissibility,
        };
        SettingsCheck.Require(
            request.Contacts is not null || covariates == new CovariateChoice(),
            Mention.Option("contacts"),
            "Covariates are columns of the contacts. Name their file.",
            Codes.MissingSetting);
        return request.Contacts is { } contacts ? ContactSampleFile.Read(contacts.Source, series, covariates, job.Warn) : null;
    }
}
