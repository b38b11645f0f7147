using System.CommandLine;
using Lazaret.Workflows;

namespace Lazaret.Cli.Inspect;

/// <summary><c>lazaret inspect cases</c>.</summary>
internal sealed class InspectCases : ICommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A table of case counts." };
    private readonly CaseFileOptions caseFile = new();

    public string Description => "Print a case series as it was read. Dates without a count are left out.";

    public string Example => "lazaret inspect cases owid-covid-data.csv --where location=Germany";

    public IEnumerable<Symbol> Symbols => [file, .. caseFile.All];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation) =>
        InspectJob.Cases(arguments.GetRequiredValue(file), caseFile.From(arguments), sink, cancellation);
}
