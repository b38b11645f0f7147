using System.CommandLine;
using Lazaret.Formats.Ilm;
using Lazaret.Formats.Results;
using Lazaret.Inference.Likelihood;
using Lazaret.Risk.Ilm;

namespace Lazaret.Cli.Fit;

internal sealed class FitContactsCommand : ICommand
{
    private readonly FitOptions options = new();
    private readonly Argument<string> file = new("FILE")
    {
        Description = "One row for each contact of an infectious with a susceptible person, with a column 'infected'.",
    };
    private readonly Option<InfectionKernel?> kernel = SharedOptions.Choice<InfectionKernel>(
        "--kernel", "The weight of a contact; by default the first that the columns allow.");
    private readonly Option<string?> area =
        new("--area") { Description = "The susceptible person's area; each gets a term in susceptibility.", HelpName = "COLUMN" };
    private readonly Option<bool> pool = new("--pool")
    {
        Description = "Take a person's contacts of one day as one trial, if it is not known which infected.",
    };
    private readonly Option<bool> sparks = new("--sparks")
    {
        Description = "Estimate a hazard that every trial has besides its contacts.",
    };

    public string Description => "Estimate how covariates change transmission from contacts with known outcomes.";

    public string Example => "lazaret fit contacts results/covariates/contacts.csv --out fit";

    public void Define(Command command)
    {
        command.Add(file);

        // The fit is exact and quick. These two are taken so that a script can pass them to every command.
        options.Shared.Seed.Hidden = options.Shared.Threads.Hidden = true;
        options.AddTo(command, kernel, area, pool, sparks, options.Shared.Seed, options.Shared.Threads);
    }

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        string path = arguments.GetRequiredValue(file);
        using ResultFolder folder = options.CreateFolder(arguments, FitResults.ContactsKind);
        var warnings = new WarningLog(terminal);
        var reading = new OutcomeOptions
        {
            Covariates = options.Covariates(arguments) with { Area = arguments.GetValue(area) },
            Kernel = arguments.GetValue(kernel),
            Pool = arguments.GetValue(pool),
            Sparks = arguments.GetValue(sparks),
        };
        ContactOutcomes outcomes = ContactOutcomeFile.Read(path, reading, warnings.Add);
        var fit = new ContactFit(outcomes, reading.Sparks);
        cancellation.ThrowIfCancellationRequested();
        warnings.AddRange(fit.Warnings());

        folder.AddInputs(path);
        folder.Record["file"] = Path.GetFileName(path);
        folder.Record["pooled"] = reading.Pool;
        warnings.RecordIn(folder);
        FitResults.Write(folder, fit, outcomes);
        options.Finish(arguments, terminal, folder, fit.Estimates, fit.Models, fit.Findings());
    }
}
