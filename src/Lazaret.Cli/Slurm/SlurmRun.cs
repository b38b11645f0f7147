using System.Text.Json.Nodes;
using Lazaret.Cli.Runs;
using Lazaret.Experiments;
using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Formats.Scenarios;
using Lazaret.Settings;

namespace Lazaret.Cli.Slurm;

/// <summary>A run as a Slurm job array. Its state is in the result folder, so another command can take over the watch.</summary>
internal sealed class SlurmRun(ScenarioRun run, RunRequest request, Terminal terminal, CancellationToken cancellation)
{
    private const string StateName = "slurm";
    private const long MostBytesToSetUpHere = 1_000_000_000;

    private static readonly string[] OwnOptions = ["--array", "--wrap", "--wait", "--test-only", "-a", "-W"];

    /// <param name="shards">How many tasks to ask for.</param>
    /// <param name="scenario">The arguments that give a task the same scenario.</param>
    /// <param name="sbatchOptions">The user's options for <c>sbatch</c>.</param>
    public void Run(int shards, List<string> scenario, string[] sbatchOptions)
    {
        string? taken = sbatchOptions.FirstOrDefault(option => OwnOptions.Contains(
            option.StartsWith("--", StringComparison.Ordinal) ? option.Split('=')[0] : option[..Math.Min(2, option.Length)]));
        SettingsCheck.Require(
            taken is null, $"--sbatch {taken}", "Lazaret submits and watches the array itself. Remove this option.");
        shards = Math.Min(shards, run.Rollouts);
        ExperimentSummary summary;
        RunPlan plan;
        using (var folder = ResultFolder.Create(request.Out, RunPlan.Kind, request.Overwrite, request.Resume))
        {
            folder.AddInputs(run.Document.InputPaths);
            folder.RequireReplaceable(RunFiles.UsualNames(run.Format));
            folder.RequireOwnCheckpoint(StateName);
            JsonObject description = run.Describe();
            var script = new TaskScript(Path.GetFullPath(folder.CheckpointPath(StateName)));
            Prepare(script, description, scenario, shards);
            string[] threads = request.Threads is { } count ? [$"--cpus-per-task={count}"] : [];
            string[] options = [$"--job-name=lazaret-{run.Document.Name}", .. script.LogOptions, .. threads, .. sbatchOptions];
            Watch(new JobArray(script, shards, run.Rollouts, options, terminal), script);

            using (ShardSet set = ShardSet.Open(Enumerable.Range(1, shards).Select(script.ShardFolder), cancellation))
            {
                plan = set.Plan;
                RequireSame(RunPlan.Difference(plan.Record, description), "An input changed while the tasks waited");
                plan.Record["inputs"] = description["inputs"]!.DeepClone();

                // A login node is shared, so the merge keeps to one of its cores.
                summary = terminal.WithProgress(
                    "Merging", report => set.WriteTo(folder, threads: 1, share => report(share), cancellation));
            }

            folder.Commit();
        }

        Closing.Table(plan, summary, terminal);
        Closing.Paths(request.Out, request.Report, terminal);
    }

    /// <summary>Refuses to clear a folder that the tasks of an earlier command may still write to.</summary>
    public static void RequireNoLiveTasks(string folder)
    {
        List<SlurmJob> jobs = JobArray.JobsOf(new TaskScript(ResultFolder.CheckpointIn(folder, StateName)));
        SettingsCheck.Require(
            SlurmClient.LiveTasks(jobs).Count == 0,
            folder,
            "Slurm tasks are still at work here. "
            + $"Reattach with --resume, or first cancel them: {SlurmClient.CancelCommand(jobs)}");
    }

    private void RequireSame(string? difference, string what) => SettingsCheck.Require(
        difference is null,
        request.Out,
        $"{what}: {difference}. Resume with the same scenario and options, or start again with --overwrite alone.");

    private void Prepare(TaskScript script, JsonObject description, List<string> scenario, int shards)
    {
        string state = Path.Combine(script.Folder, "submitted.json"), copy = Path.Combine(script.Folder, "scenario.toml");
        if (File.Exists(state))
        {
            JsonObject earlier = RunRecord.Parse(File.ReadAllBytes(state), state);
            string? difference = $"{earlier["shards"]}" == $"{shards}"
                ? RunPlan.Difference(description, earlier)
                : $"it has --slurm {earlier["shards"]}";
            RequireSame(difference, "The unfinished run here is another one");
        }
        else
        {
            // A mistake should show now and not after a night in the queue, but a login node is no place for a large world.
            var memory = MemoryBudget.Here(run);
            if (memory.NeededBytes(1) <= Math.Min(memory.AvailableBytes, MostBytesToSetUpHere))
            {
                run.SetUp(new SetUpCache(1, cancellation) { OnlyChecks = true });
            }

            if (run.Document.Path is { } path)
            {
                AtomicFile.Write(copy, stream => stream.Write(File.ReadAllBytes(path)));
            }

            var record = (JsonObject)description.DeepClone();
            record["shards"] = shards;
            AtomicFile.WriteText(state, RunRecord.Text(record));
        }

        AtomicFile.WriteText(script.Path,
            script.Text(File.Exists(copy) ? [.. scenario, RunCommand.CopyOption, copy] : scenario, shards, request.Threads));
    }

    private void Watch(JobArray array, TaskScript script)
    {
        try
        {
            terminal.WithProgress("Slurm", report =>
            {
                array.Await(report, cancellation);
                return true;
            });
        }
        catch (Exception) when (array.Jobs.Count == 0)
        {
            Directory.Delete(script.Folder, recursive: true);
            throw;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("The tasks go on without this command.");
            terminal.Error.WriteLine("  To reattach, repeat the command with --resume.");
            terminal.Error.WriteLine($"  To cancel them: {SlurmClient.CancelCommand(array.Jobs)}");
            throw;
        }
    }
}
