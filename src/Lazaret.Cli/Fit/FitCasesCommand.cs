using System.CommandLine;
using Lazaret.Cli.Inspect;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Ilm;
using Lazaret.Formats.Results;
using Lazaret.Inference.ParticleFilters;
using Lazaret.Settings;

namespace Lazaret.Cli.Fit;

internal sealed class FitCasesCommand : ICommand
{
    private static readonly SearchSettings Usual = new();

    private readonly FitOptions options = new();
    private readonly SeirOptions modelOptions = new();
    private readonly CaseFileOptions caseOptions = new();
    private readonly Argument<string> file = new("FILE")
    {
        Description = "Cases by day or week, in any layout that 'inspect cases' reads.",
    };
    private readonly Option<string?> contacts = new("--contacts")
    {
        Description = "The contacts of a sample of infectious people. Without them, beta is one parameter.",
        HelpName = "FILE",
    };
    private readonly Option<string?> from =
        new("--from") { Description = "The first simulated day; by default the first of the counts.", HelpName = "DAY" };
    private readonly Option<string?> to = new("--to") { Description = "The last day to fit.", HelpName = "DAY" };
    private readonly Option<int?> starts = SharedOptions.Count(
        "--starts", $"Independent searches; {Usual.Starts} by default.", 10_000);
    private readonly Option<int?> particles = SharedOptions.Count(
        "--particles", $"Particles in a filter; {Usual.Particles} by default.", 1_000_000);
    private readonly Option<int?> iterations = SharedOptions.Count(
        "--iterations", $"Passes of each search; {Usual.Iterations} by default.", 1000);
    private readonly Option<int?> filters = SharedOptions.Count(
        "--filters", $"Filters that score each result; {Usual.Filters} by default.", 1000, least: 2);
    private readonly Option<double> stepSd = SharedOptions.Number(
        "--step-sd", "The random walk's step on the log scale; by default less for over 25 counts.", 0.05, 1e-6, 1);
    private readonly Option<double> cooling = SharedOptions.Number(
        "--cooling", "The share of the step left after 50 iterations.", Usual.Cooling, 1e-6, 1);
    private readonly Option<bool> noProfiles = new("--no-profiles") { Description = "Skip the profile intervals." };

    public string Description => "Fit a stochastic SEIR model to case counts by iterated filtering.";

    public string Example => "lazaret fit cases cases.csv --population 9205 --contacts contacts.csv --to 20 --out fit";

    public void Define(Command command)
    {
        command.Add(file);
        options.AddTo(
            command,
            [
                .. modelOptions.All, .. caseOptions.All, contacts, from, to,
                starts, particles, iterations, filters, stepSd, cooling, noProfiles, options.Shared.Seed, options.Shared.Threads,
            ]);
    }

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        string path = arguments.GetRequiredValue(file);
        SearchSettings settings = Search(arguments, cancellation);
        using ResultFolder folder = options.CreateFolder(arguments, FitResults.CasesKind);
        var warnings = new WarningLog(terminal);

        CaseSeries reports = CaseFile.Read(path, caseOptions.From(arguments), warnings.Add);
        CountSeries series = CountSeries.Of(reports, path, arguments.GetValue(from), arguments.GetValue(to), warnings.Add);
        CovariateChoice covariates = options.Covariates(arguments);
        string? samplePath = arguments.GetValue(contacts);
        SettingsCheck.Require(
            samplePath is not null || covariates == new CovariateChoice(),
            "--contacts",
            "Covariates are columns of the contacts. Name their file.");
        ContactSample? sample = samplePath is null ? null : ContactSampleFile.Read(samplePath, series, covariates, warnings.Add);
        SeirModel model = modelOptions.Model(arguments, series, reports.Counts == CaseCounts.Prevalence, sample);

        CaseFit fit = terminal.WithProgress(
            "Fitting", report => new CaseFit(model, settings, series.Name, (share, status) => report(share, status)));
        warnings.AddRange(fit.Warnings());
        folder.AddInputs(samplePath is null ? [path] : [path, samplePath]);
        folder.Record["file"] = Path.GetFileName(path);
        warnings.RecordIn(folder);
        FitResults.Write(folder, fit, series, settings);
        options.Finish(arguments, terminal, folder, fit.Estimates(), fit.Models, fit.Findings());
    }

    private SearchSettings Search(ParseResult arguments, CancellationToken cancellation)
    {
        int threads = options.Shared.ThreadCount(arguments);
        return new SearchSettings
        {
            Starts = arguments.GetValue(starts) ?? Usual.Starts,
            Particles = arguments.GetValue(particles) ?? Usual.Particles,
            Iterations = arguments.GetValue(iterations) ?? Usual.Iterations,
            Filters = arguments.GetValue(filters) ?? Usual.Filters,
            StepSd = arguments.GetResult(stepSd) is { Implicit: false } ? arguments.GetValue(stepSd) : null,
            Cooling = arguments.GetValue(cooling),
            Profiles = !arguments.GetValue(noProfiles),
            Seed = arguments.GetValue(options.Shared.Seed) ?? Usual.Seed,
            Parallelism = new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
        };
    }
}
