using System.CommandLine;
using Lazaret.Workflows;

namespace Lazaret.Cli.Runs;

/// <summary><c>lazaret init</c>.</summary>
internal sealed class InitCommand : ICommand
{
    private readonly SharedOptions shared = SharedOptions.ForFile("scenario.toml");
    private readonly Argument<string?> example =
        new("EXAMPLE") { Description = "The example to start from. The demo by default.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> list = Options.Flag("--list", "List the built-in examples.");

    public string Description => "Write a commented scenario to start from.";

    public string Example => "lazaret init demo --out my-town.toml";

    public IEnumerable<Symbol> Symbols => [example, list, shared.Out, shared.Overwrite];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new InitRequest
        {
            Example = arguments.GetValue(example),
            List = arguments.GetValue(list),
            Out = arguments.GetValue(shared.Out),
            Overwrite = arguments.GetValue(shared.Overwrite),
        };
        return InitJob.Run(request, sink, cancellation);
    }
}
