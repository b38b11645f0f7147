using System.CommandLine;
using Lazaret.Workflows;

namespace Lazaret.Cli.Runs;

/// <summary><c>lazaret merge</c>.</summary>
internal sealed class MergeCommand : ICommand
{
    private readonly SharedOptions shared = new();
    private readonly Argument<string[]> folders = new("DIR")
    {
        Description = "The folders of all shards of one run, or a folder that holds them.",
        Arity = ArgumentArity.OneOrMore,
    };

    public string Description => "Join the shards of a run into the results that a single run gives.";

    public string Example => "lazaret merge part-1 part-2 part-3 --out results/whole";

    public IEnumerable<Symbol> Symbols => [folders, .. shared.Output, shared.Threads];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new MergeRequest(arguments.GetRequiredValue(folders)) { Threads = arguments.GetValue(shared.Threads) };
        return MergeJob.Run(shared.WithOutput(request, arguments), sink, cancellation);
    }

    public void Close(JobResult result, Terminal terminal) => terminal.ShowPaths(result);
}
