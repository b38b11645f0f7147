using System.CommandLine;
using Lazaret.Risk.Ilm;
using Lazaret.Workflows;

namespace Lazaret.Cli.Fit;

/// <summary><c>lazaret fit contacts</c>.</summary>
internal sealed class FitContactsCommand : ICommand
{
    // The fit is exact and quick. It takes a seed and threads so that a script can pass them to every command.
    private readonly SharedOptions shared = new() { Seed = { Hidden = true }, Threads = { Hidden = true } };
    private readonly CovariateOptions covariates = new();
    private readonly Argument<string> file = new("FILE")
    {
        Description = "One row for each contact of an infectious with a susceptible person, with a column 'infected'.",
    };

    private readonly Option<InfectionKernel?> kernel =
        Options.Choice<InfectionKernel>("--kernel", "The weight of a contact; by default the first that the columns allow.");
    private readonly Option<string?> area =
        Options.Text("--area", "COLUMN", "The susceptible person's area; each gets a term in susceptibility.");
    private readonly Option<bool> pool =
        Options.Flag("--pool", "Take a person's contacts of one day as one trial, if it is not known which infected.");
    private readonly Option<bool> sparks =
        Options.Flag("--sparks", "Estimate a hazard that every trial has besides its contacts.");

    public string Description => "Estimate how covariates change transmission from contacts with known outcomes.";

    public string Example => "lazaret fit contacts results/covariates/contacts.csv --out fit";

    public IEnumerable<Symbol> Symbols =>
        [file, kernel, area, pool, sparks, shared.Seed, shared.Threads, .. covariates.All, .. shared.Output];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new FitContactsRequest(arguments.GetRequiredValue(file))
        {
            Susceptibility = covariates.Susceptibility(arguments),
            Transmissibility = covariates.Transmissibility(arguments),
            Kernel = arguments.GetValue(kernel),
            Area = arguments.GetValue(area),
            Pool = arguments.GetValue(pool),
            Sparks = arguments.GetValue(sparks),
        };
        return FitContactsJob.Run(shared.WithOutput(request, arguments, "fit-contacts"), sink, cancellation);
    }

    public void Close(JobResult result, Terminal terminal) => terminal.ShowPaths(result);
}
