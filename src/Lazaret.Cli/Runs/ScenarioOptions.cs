using System.CommandLine;
using Lazaret.Formats.Scenarios;

namespace Lazaret.Cli.Runs;

/// <summary>The argument and options that together say which scenario is meant.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string?> scenario = new("SCENARIO")
    {
        Description = "A scenario file, or the name of a built-in example. The demo by default.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public SharedOptions Shared { get; } = new();

    public void AddTo(Command command)
    {
        command.Add(scenario);
        Array.ForEach<Option>([Shared.Set, Shared.Seed, Shared.Rollouts, Shared.Threads], command.Add);
    }

    public ScenarioDocument Load(ParseResult arguments, Terminal terminal, string? copy = null) =>
        ScenarioDocument.Load(arguments.GetValue(scenario), terminal.Warn, copy)
            .WithOptions(arguments.GetValue(Shared.Set), arguments.GetValue(Shared.Seed), arguments.GetValue(Shared.Rollouts));

    /// <summary>The arguments that give another process, in the same working directory, the same scenario.</summary>
    public List<string> Repeat(ParseResult arguments)
    {
        List<string> words = arguments.GetValue(scenario) is { } name ? [name] : [];
        words.AddRange((arguments.GetValue(Shared.Set) ?? []).SelectMany(set => new[] { Shared.Set.Name, set }));
        words.AddRange(arguments.GetValue(Shared.Seed) is { } seed ? [$"{Shared.Seed.Name}={seed}"] : []);
        words.AddRange(arguments.GetValue(Shared.Rollouts) is { } rollouts ? [$"{Shared.Rollouts.Name}={rollouts}"] : []);
        return words;
    }
}
