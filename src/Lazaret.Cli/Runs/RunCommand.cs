using System.CommandLine;
using System.Diagnostics;
using Lazaret.Cli.Slurm;
using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Formats.Scenarios;
using Lazaret.Settings;

namespace Lazaret.Cli.Runs;

/// <summary>What the options of <c>lazaret run</c> ask for.</summary>
/// <param name="Out">The folder for the results.</param>
/// <param name="Threads">The threads to use, if the user said.</param>
/// <param name="Overwrite">Whether earlier results may be replaced.</param>
/// <param name="Resume">Whether to continue an unfinished run.</param>
/// <param name="Report">Whether to write the report.</param>
internal sealed record RunRequest(string Out, int? Threads, bool Overwrite, bool Resume, bool Report);

/// <summary><c>lazaret run</c>.</summary>
internal sealed class RunCommand : ICommand
{
    public const string CopyOption = "--scenario-copy";

    private readonly ScenarioOptions scenario = new();
    private readonly Option<string?> shard =
        new("--shard") { Description = "Run part I of N, for 'lazaret merge'.", HelpName = "I/N" };
    private readonly Option<int?> slurm =
        SharedOptions.Count("--slurm", "Run as a Slurm job array of N shards, and merge them.", Shard.Most);
    private readonly Option<string?> copy = new(CopyOption) { Hidden = true };
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        Description = "One option for sbatch, such as --sbatch=--time=30. Repeatable.",
        HelpName = "OPTION",
    };

    public string Description => "Simulate every arm of a scenario, and write the results and a report.";

    public string Example => "lazaret run scenario.toml --rollouts 100 --out results/first";

    private SharedOptions Shared => scenario.Shared;

    /// <summary>The folder for results when <c>--out</c> is not given.</summary>
    public static string DefaultOut(string name) =>
        Path.Combine("results", Path.GetFileName(name).Trim('.') is { Length: > 0 } plain ? plain : "run");

    public void Define(Command command)
    {
        scenario.AddTo(command);
        Array.ForEach<Option>(
            [Shared.Out, Shared.NoReport, Shared.Overwrite, Shared.Resume, shard, slurm, sbatch, copy], command.Add);
    }

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        Shard? part = arguments.GetValue(shard) is { } text ? Shard.Parse(text) : null;
        (int? jobs, string[] sbatchOptions) = (arguments.GetValue(slurm), arguments.GetValue(sbatch) ?? []);
        SettingsCheck.Require(part is null || jobs is null, "--shard", "--slurm makes the shards itself. Give one of the two.");
        SettingsCheck.Require(
            jobs is not null || sbatchOptions.Length == 0, "--sbatch", "This applies only to a job array. Add --slurm N.");

        long started = Stopwatch.GetTimestamp();
        var run = new ScenarioRun(scenario.Load(arguments, terminal, arguments.GetValue(copy)));
        if (run.Arms.FirstOrDefault(arm => arm.Arm.Scenario.Seeds.FromCases) is { } unseeded)
        {
            throw unseeded.Written.Document.Error("seeds.from_cases",
                "Only 'lazaret calibrate' derives seeds. Run the fitted scenario that it writes, or give the seeds as numbers.");
        }

        var request = new RunRequest(
            arguments.GetValue(Shared.Out)
                ?? DefaultOut(run.Document.Name + (part is { } own ? $"-shard-{own.Number}-of-{own.Count}" : "")),
            arguments.GetValue(Shared.Threads), arguments.GetValue(Shared.Overwrite), arguments.GetValue(Shared.Resume),
            !arguments.GetValue(Shared.NoReport));
        if (request is { Overwrite: true, Resume: false })
        {
            SlurmRun.RequireNoLiveTasks(request.Out);
        }

        if (request.Resume && IsFinished(run, request, part))
        {
            terminal.Error.WriteLine("This run has finished already.");
            Closing.Paths(request.Out, request.Report && part is null, terminal);
        }
        else if (jobs is { } count)
        {
            new SlurmRun(run, request, terminal, cancellation).Run(count, scenario.Repeat(arguments), sbatchOptions);
        }
        else
        {
            new LocalRun(run, request, terminal, cancellation).Run(part, started);
        }
    }

    // A scheduler may start a task again after it has ended, so resuming a finished run succeeds.
    private static bool IsFinished(ScenarioRun run, RunRequest request, Shard? part)
    {
        if (ResultFolder.FinishedRecord(request.Out) is not { } record)
        {
            return false;
        }

        string kind = part is null ? RunPlan.Kind : RunPlan.ShardKind;
        string? difference = $"{record["kind"]}" == kind && $"{record["shard"]}" == $"{part}"
            ? RunPlan.Difference(run.Describe(), record)
            : $"it holds a {record["kind"]} {record["shard"]}".TrimEnd();
        SettingsCheck.Require(difference is null || request.Overwrite, request.Out,
            $"The finished results here are of another run: {difference}. "
                + "Add --overwrite to replace them, or choose another folder with --out.");
        return difference is null;
    }
}
