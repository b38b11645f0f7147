using System.CommandLine;
using Lazaret.Workflows;

namespace Lazaret.Cli.Inspect;

/// <summary><c>lazaret inspect region</c>.</summary>
internal sealed class InspectRegion : ICommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "A region folder." };

    public string Description => "Print a region's people, and its sites in all and by type.";

    public string Example => "lazaret inspect region my-town";

    public IEnumerable<Symbol> Symbols => [folder];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation) =>
        InspectJob.Region(arguments.GetRequiredValue(folder), sink, cancellation);
}
