using System.Diagnostics;
using Lazaret.Formats;
using Lazaret.Formats.Ilm;
using Lazaret.Inference.Likelihood;
using Lazaret.Risk.Ilm;
using Lazaret.Workflows.Fits;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows;

/// <summary>Contacts with known outcomes, and the model to fit to them.</summary>
/// <param name="Contacts">A row for each contact of an infectious with a susceptible person, with <c>infected</c>.</param>
public sealed record FitContactsRequest(Input Contacts) : JobRequest
{
    /// <summary>The susceptible person's covariates, or <c>none</c>; by default the columns x, x1, … and x_NAME.</summary>
    public IReadOnlyList<string>? Susceptibility { get; init; }

    /// <summary>The infectious person's covariates, or <c>none</c>; by default the columns y, y1, … and y_NAME.</summary>
    public IReadOnlyList<string>? Transmissibility { get; init; }

    /// <summary>The weight of a contact; by default the first that the columns allow.</summary>
    public InfectionKernel? Kernel { get; init; }

    /// <summary>The column of the susceptible person's area. Each area gets a term in susceptibility.</summary>
    public string? Area { get; init; }

    /// <summary>Whether a person's contacts of one day are one trial, because it is not known which infected.</summary>
    public bool Pool { get; init; }

    /// <summary>Whether to estimate a hazard that every trial has besides its contacts.</summary>
    public bool Sparks { get; init; }
}

/// <summary><c>lazaret fit contacts</c>.</summary>
public static class FitContactsJob
{
    /// <summary>Estimates how covariates change transmission. Its tables include <c>estimates</c>.</summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Run(
        FitContactsRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, Do, cancellation);

    private static JobResult Do(FitContactsRequest request, Job job)
    {
        var clock = Stopwatch.StartNew();
        Source source = request.Contacts.Source;
        using var output = new Output(request, FitResults.ContactsKind);
        var reading = new OutcomeOptions
        {
            Covariates = new CovariateChoice
            {
                Susceptibility = request.Susceptibility,
                Transmissibility = request.Transmissibility,
                Area = request.Area,
            },
            Kernel = Ranges.Choice(request.Kernel, "kernel"),
            Pool = request.Pool,
            Sparks = request.Sparks,
        };
        ContactOutcomes outcomes = ContactOutcomeFile.Read(source, reading, job.Warn);
        var fit = new ContactFit(outcomes, reading.Sparks);
        job.Cancellation.ThrowIfCancellationRequested();
        job.WarnOf(fit.Warnings());

        output.AddInputs(source);
        output.Record["file"] = Path.GetFileName(source.Name);
        output.Record["pooled"] = reading.Pool;
        job.RecordWarnings(output);
        FitResults.Write(output, fit, outcomes);
        output.Time("fit_seconds", clock.Elapsed);
        output.Commit();
        return output.Result(job, FitDigest.Of([.. fit.Estimates], fit.Models, fit.Findings()));
    }
}
