using System.CommandLine;
using Lazaret.Workflows;

namespace Lazaret.Cli.Analyze;

/// <summary><c>lazaret analyze offspring</c>.</summary>
internal sealed class AnalyzeOffspring : ICommand
{
    private readonly SharedOptions shared = SharedOptions.ForAnalysis();
    private readonly Argument<string> file =
        new("FILE") { Description = "Each case's secondary cases, or a line list of case and infector." };
    private readonly Option<string?> column = Options.Text("--column", "NAME", "The column of secondary cases.");

    public string Description => "Fit r and k of a negative binomial to secondary cases, and test them against Poisson.";

    public string Example => "lazaret analyze offspring secondary-cases.csv --out offspring";

    public IEnumerable<Symbol> Symbols => [file, column, .. shared.Output];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new AnalyzeOffspringRequest(arguments.GetRequiredValue(file)) { Column = arguments.GetValue(column) };
        return AnalyzeOffspringJob.Run(shared.WithOutput(request, arguments), sink, cancellation);
    }

    public void Close(JobResult result, Terminal terminal) => terminal.ShowPathsAside(result);
}
