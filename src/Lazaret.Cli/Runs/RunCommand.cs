using System.CommandLine;
using System.Runtime.InteropServices;
using Lazaret.Workflows;

namespace Lazaret.Cli.Runs;

/// <summary><c>lazaret run</c>.</summary>
internal sealed class RunCommand : ICommand
{
    private readonly SharedOptions shared = new();
    private readonly Argument<string?> scenario = ScenarioArgument();
    private readonly Option<string?> shard = Options.Text("--shard", "I/N", "Run part I of N, for 'lazaret merge'.");
    private readonly Option<int?> slurm = Options.Count("--slurm", "Run as a Slurm job array of N shards, and merge them.");
    private readonly Option<int?> throttle = Options.Count("--throttle", "Run at most N tasks of the job array at once.");
    private readonly Option<string[]> sbatch =
        Options.Repeatable("--sbatch", "OPTION", "One option for sbatch, such as --sbatch=--time=30.");

    // Slurm's tasks read the scenario as it was when they were submitted.
    private readonly Option<string?> copy = new("--scenario-copy") { Hidden = true };
    private bool isShard;

    public string Description => "Simulate every arm of a scenario, and write the results and a report.";

    public string Example => "lazaret run scenario.toml --rollouts 100 --out results/first";

    public IEnumerable<Symbol> Symbols =>
    [
        scenario, shared.Set, shared.Seed, shared.Rollouts, shared.Threads, .. shared.Output, shared.Resume,
        shard, slurm, throttle, sbatch, copy,
    ];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new RunRequest
        {
            Resume = arguments.GetValue(shared.Resume),
            Shard = arguments.GetValue(shard),
            Slurm = arguments.GetValue(slurm),
            Throttle = arguments.GetValue(throttle),
            Sbatch = arguments.GetValue(sbatch) ?? [],
            NodeCommand = ThisProgram(),
        };
        isShard = request.Shard is not null;
        request = shared.WithScenario(request, arguments, Scenario(arguments));
        return RunJob.Run(shared.WithOutput(request, arguments), sink, cancellation);
    }

    public void Close(JobResult result, Terminal terminal)
    {
        // A shard that has just been run names its folder in its text.
        if (!isShard || result.Text == "")
        {
            terminal.ShowPaths(result);
        }
    }

    public static Argument<string?> ScenarioArgument() => new("SCENARIO")
    {
        Description = "A scenario file, or the name of a built-in example. The demo by default.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    // The runtime that runs this process, by its full path, because a compute node's PATH may lack it.
    private static string[] ThisProgram()
    {
        string host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
        string assembly = typeof(RunCommand).Assembly.Location;
        return File.Exists(host) && assembly.Length > 0 ? [host, assembly] : [Environment.ProcessPath!];
    }

    private Input? Scenario(ParseResult arguments)
    {
        string? name = arguments.GetValue(scenario);
        if (name is null || arguments.GetValue(copy) is not { } path)
        {
            return name;
        }

        using FileStream stream = File.OpenRead(path);
        return Input.FromStream(name, stream);
    }
}
