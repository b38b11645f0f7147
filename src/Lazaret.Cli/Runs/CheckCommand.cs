using System.CommandLine;
using Lazaret.Workflows;

namespace Lazaret.Cli.Runs;

/// <summary><c>lazaret check</c>.</summary>
internal sealed class CheckCommand : ICommand
{
    private readonly SharedOptions shared = new();
    private readonly Argument<string?> scenario = RunCommand.ScenarioArgument();

    public string Description => "Validate a scenario and print what it resolves to, with every default.";

    public string Example => "lazaret check scenario.toml";

    public IEnumerable<Symbol> Symbols => [scenario, shared.Set, shared.Seed, shared.Rollouts, shared.Threads];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation) =>
        CheckJob.Run(shared.WithScenario(new RunRequest(), arguments, arguments.GetValue(scenario)), sink, cancellation);
}
