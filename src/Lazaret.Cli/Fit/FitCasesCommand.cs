using System.CommandLine;
using Lazaret.Cli.Inspect;
using Lazaret.Inference.ParticleFilters;
using Lazaret.Workflows;

namespace Lazaret.Cli.Fit;

/// <summary><c>lazaret fit cases</c>.</summary>
internal sealed class FitCasesCommand : ICommand
{
    private static readonly FitCasesRequest Usual = new("");

    private readonly SharedOptions shared = new();
    private readonly CovariateOptions covariates = new();
    private readonly CaseFileOptions caseFile = new();
    private readonly Argument<string> file =
        new("FILE") { Description = "Cases by day or week, in any layout that 'inspect cases' reads." };

    private readonly Option<int?> population = Options.Count("--population", "The number of people.");
    private readonly Option<int?> exposed =
        Options.Count("--exposed", "People exposed at the start; 10 unless --infectious is given.");
    private readonly Option<int?> infectious = Options.Count("--infectious", "People infectious at the start.");
    private readonly Option<int?> immune = Options.Count("--immune", "People immune at the start.");
    private readonly Option<int?> steps = Options.Count("--steps-per-day", "Binomial steps in a day; 1 by default.");
    private readonly Option<bool> noLatent =
        Options.Flag("--no-latent", "Leave out the latent stage, which makes the model SIR.");
    private readonly Option<Counted?> observe =
        Options.Choice<Counted>("--observe", "What is reported; onsets by default, or the infectious for a prevalence.");
    private readonly Option<ReportingNoise?> reporting =
        Options.Choice<ReportingNoise>("--reporting", "The noise of reports; negative-binomial by default.");
    private readonly Option<string[]> fix = Options.Repeatable(
        "--fix", "NAME=VALUE", "Hold a parameter. By default sigma=0.26 and gamma=0.6 per day, rho=1 and size=10.");
    private readonly Option<string[]> estimate = Options.Repeatable(
        "--estimate",
        "NAME[=LOW:HIGH]",
        "Estimate a parameter, starting in a range. Those of transmission are estimated by default.");
    private readonly Option<string?> contacts = Options.Text(
        "--contacts", "FILE", "The contacts of a sample of infectious people. Without them, beta is one parameter.");
    private readonly Option<string?> from =
        Options.Text("--from", "DAY", "The first simulated day; by default the first of the counts.");
    private readonly Option<string?> to = Options.Text("--to", "DAY", "The last day to fit.");

    private readonly Option<int?> starts = Options.Count("--starts", $"Independent searches; {Usual.Starts} by default.");
    private readonly Option<int?> particles =
        Options.Count("--particles", $"Particles in a filter; {Usual.Particles} by default.");
    private readonly Option<int?> iterations =
        Options.Count("--iterations", $"Passes of each search; {Usual.Iterations} by default.");
    private readonly Option<int?> filters =
        Options.Count("--filters", $"Filters that score each result; {Usual.Filters} by default.");
    private readonly Option<double?> stepSd =
        Options.Number("--step-sd", "The random walk's step on the log scale; by default 0.05, and less for over 25 counts.");
    private readonly Option<double?> cooling =
        Options.Number("--cooling", $"The share of the step left after 50 iterations; {Usual.Cooling} by default.");
    private readonly Option<bool> noProfiles = Options.Flag("--no-profiles", "Skip the profile intervals.");

    public string Description => "Fit a stochastic SEIR model to case counts by iterated filtering.";

    public string Example => "lazaret fit cases cases.csv --population 9205 --contacts contacts.csv --to 20 --out fit";

    public IEnumerable<Symbol> Symbols =>
    [
        file, population, exposed, infectious, immune, steps, noLatent, observe, reporting, fix, estimate,
        .. caseFile.All, contacts, from, to,
        starts, particles, iterations, filters, stepSd, cooling, noProfiles,
        shared.Seed, shared.Threads, .. covariates.All, .. shared.Output,
    ];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new FitCasesRequest(arguments.GetRequiredValue(file))
        {
            Reading = caseFile.From(arguments),
            From = arguments.GetValue(from),
            To = arguments.GetValue(to),
            Population = arguments.GetValue(population),
            Exposed = arguments.GetValue(exposed),
            Infectious = arguments.GetValue(infectious),
            Immune = arguments.GetValue(immune),
            StepsPerDay = arguments.GetValue(steps),
            NoLatent = arguments.GetValue(noLatent),
            Observe = arguments.GetValue(observe),
            Reporting = arguments.GetValue(reporting),
            Fix = arguments.GetValue(fix) ?? [],
            Estimate = arguments.GetValue(estimate) ?? [],
            Contacts = arguments.GetValue(contacts),
            Starts = arguments.GetValue(starts) ?? Usual.Starts,
            Particles = arguments.GetValue(particles) ?? Usual.Particles,
            Iterations = arguments.GetValue(iterations) ?? Usual.Iterations,
            Filters = arguments.GetValue(filters) ?? Usual.Filters,
            StepSd = arguments.GetValue(stepSd),
            Cooling = arguments.GetValue(cooling) ?? Usual.Cooling,
            NoProfiles = arguments.GetValue(noProfiles),
            Seed = arguments.GetValue(shared.Seed),
            Threads = arguments.GetValue(shared.Threads),
            Susceptibility = covariates.Susceptibility(arguments),
            Transmissibility = covariates.Transmissibility(arguments),
        };
        return FitCasesJob.Run(shared.WithOutput(request, arguments, "fit-cases"), sink, cancellation);
    }

    public void Close(JobResult result, Terminal terminal) => terminal.ShowPaths(result);
}
