using System.CommandLine;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Formats;
using Lazaret.Formats.Calibration;
using Lazaret.Formats.Scenarios;
using Lazaret.Formats.Toml;

namespace Lazaret.Cli.Runs;

/// <summary><c>lazaret check</c>. What it prints is itself TOML.</summary>
internal sealed class CheckCommand : ICommand
{
    private readonly ScenarioOptions scenario = new();

    public string Description => "Validate a scenario and print what it resolves to, with every default.";

    public string Example => "lazaret check scenario.toml";

    public void Define(Command command) => scenario.AddTo(command);

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var run = new ScenarioRun(scenario.Load(arguments, terminal));
        int threads = MemoryBudget.Here(run).Threads(arguments.GetValue(scenario.Shared.Threads), terminal.Warn);
        var cache = new SetUpCache(threads, cancellation) { OnlyChecks = true };
        PreparedArm[] arms = run.SetUp(cache);
        CalibrationSetUp? calibration = run.Document.Root[ScenarioDocument.CalibrationKey] is { IsOff: false }
            ? new CalibrationSetUp(run.Document, cache.Parallelism, terminal.Warn)
            : null;
        TomlTable[] resolved = [.. run.Arms.Select(arm => run.Document.Resolved(arm.Arm.Scenario))];
        terminal.Output.Write(TomlText.Document(resolved[0]));
        for (int i = 0; i < arms.Length; i++)
        {
            terminal.Output.WriteLine();
            IEnumerable<string> notes = [.. Notes(run.Arms[i], arms[i].Simulation, i == 0 ? null : arms[0].Simulation),
                .. Changes(resolved[0], resolved[i], "")];
            foreach (string note in notes.Select((line, number) => number == 0 ? line : $"  {line}"))
            {
                terminal.Output.WriteLine($"# {note}");
            }
        }

        terminal.Output.WriteLine();
        if (calibration is not null)
        {
            terminal.Output.WriteLine(
                $"# [calibration] fits {Plural.Count(calibration.Problem.Parameters.Count, "parameter")}.");
        }

        terminal.Output.WriteLine(
            $"# The scenario is valid: {Plural.Count(arms.Length, "arm")}, {Plural.Count(run.Rollouts, "rollout")} in all.");
    }

    private static IEnumerable<string> Notes(BoundArm arm, Simulation simulation, Simulation? first)
    {
        string sites = ScenarioRun.RegionOf(simulation) is { } region ? $", {Plural.Count(region.Sites.Count, "site")}" : "";
        IWorld built = simulation.Setting.World;
        string world = $"{built.Name.Replace('\r', ' ').Replace('\n', ' ')}, {Plural.People(built.People.Count)}{sites}";
        yield return $"Arm {TomlText.Quote(arm.Arm.Name)} ({world}), {(first is null ? "as above." : "differs in:")}";
        foreach (string key in arm.DrawnKeys)
        {
            yield return $"{key} is drawn anew for each rollout";
        }

        foreach ((string name, double value) in simulation.Findings)
        {
            if (first is null || !first.Findings.TryGetValue(name, out double same) || !same.Equals(value))
            {
                yield return $"{name}: {value:G6}";
            }
        }
    }

    private static IEnumerable<string> Changes(TomlNode? first, TomlNode? own, string key) => (first, own) switch
    {
        (TomlTable before, TomlTable after) => after.Entries.Keys.Union(before.Entries.Keys)
            .SelectMany(name => Changes(before[name], after[name], $"{key}.{TomlText.Key(name)}".TrimStart('.'))),
        (_, null) => [$"{key} is off"],
        _ => first is not null && TomlText.Inline(first) == TomlText.Inline(own) ? [] : [$"{key} = {TomlText.Inline(own)}"],
    };
}
