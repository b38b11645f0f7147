using System.Diagnostics;
using System.Text.Json.Nodes;
using Lazaret.Experiments;
using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Formats.Scenarios;
using Lazaret.Settings;

namespace Lazaret.Cli.Runs;

/// <summary>A run, or one shard of it, on this machine: set up, simulate into a journal, derive the files.</summary>
internal sealed class LocalRun(ScenarioRun run, RunRequest request, Terminal terminal, CancellationToken cancellation)
{
    private const long MillisecondsBetweenUpdates = 50;

    private readonly int threads = MemoryBudget.Here(run).Threads(request.Threads, terminal.Warn);

    /// <param name="shard">The part to run, or null for all.</param>
    /// <param name="started">When reading the scenario began, which counts as set-up.</param>
    public void Run(Shard? shard, long started)
    {
        ExperimentSummary? summary;
        RunPlan plan;
        string kind = shard is null ? RunPlan.Kind : RunPlan.ShardKind;
        using (var folder = ResultFolder.Create(request.Out, kind, request.Overwrite, request.Resume))
        {
            folder.AddInputs(run.Document.InputPaths);
            folder.RequireReplaceable(shard is null ? RunFiles.UsualNames(run.Format) : [Journal.FileName]);
            folder.RequireOwnCheckpoint(Journal.FileName);

            // Set-up leaves a core idle for much of its time, in which the inputs are hashed.
            Task<JsonObject> description = Task.Run(run.Describe, CancellationToken.None);
            PreparedArm[] arms = terminal.WithProgress("Setting up", _ => run.SetUp(new SetUpCache(threads, cancellation)));
            folder.Timing["set_up_seconds"] = Stopwatch.GetElapsedTime(started).TotalSeconds;
            plan = ScenarioRun.Plan(description.GetAwaiter().GetResult(), arms);
            summary = Complete(folder, arms, plan, shard);
            folder.Commit();
        }

        if (summary is null)
        {
            terminal.Output.WriteLine(
                $"Shard {shard} is in {request.Out}. When all have finished, join them with 'lazaret merge'.");
            return;
        }

        Closing.Table(plan, summary, terminal);
        Closing.Paths(request.Out, request.Report, terminal);
    }

    private ExperimentSummary? Complete(ResultFolder folder, PreparedArm[] arms, RunPlan plan, Shard? shard)
    {
        string path = folder.CheckpointPath(Journal.FileName);
        using Journal journal = File.Exists(path) ? Journal.Continue(path) : Journal.Create(path, plan, shard ?? Shard.Whole);
        string? difference = journal.Shard == (shard ?? Shard.Whole)
            ? RunPlan.Difference(plan.Record, journal.Plan.Record)
            : $"it is shard {journal.Shard}";
        SettingsCheck.Require(
            difference is null,
            request.Out,
            $"The unfinished run here is another one: {difference}. "
            + "Resume with its scenario and options, or start again with --overwrite alone.");

        try
        {
            Simulate(folder, arms, journal);
            if (shard is null)
            {
                long start = Stopwatch.GetTimestamp();
                ExperimentSummary summary = terminal.WithProgress("Writing results", report =>
                    RunFiles.Write([journal], folder, threads, share => report(share), cancellation));
                folder.Timing["write_seconds"] = Stopwatch.GetElapsedTime(start).TotalSeconds;
                return summary;
            }

            // A copy, because the journal must stay where --resume looks until the commit.
            journal.Dispose();
            using FileStream source = File.OpenRead(path);
            AtomicFile.Write(folder.PathOf(Journal.FileName), source.CopyTo);
            folder.Record["shard"] = $"{shard}";
            plan.Describe(folder);
            return null;
        }
        catch (Exception error)
        {
            journal.Dispose();
            if (journal.Count == 0)
            {
                File.Delete(path);
            }
            else if (error is OperationCanceledException or IOException)
            {
                terminal.Error.WriteLine($"{journal.Count:N0} of {journal.Expected:N0} rollouts are kept. "
                    + "To continue, repeat the command with --resume.");
            }

            throw;
        }
    }

    private void Simulate(ResultFolder folder, PreparedArm[] arms, Journal journal)
    {
        int resumed = journal.Count;
        if (resumed > 0)
        {
            terminal.Error.WriteLine($"Resuming after {resumed:N0} of {journal.Expected:N0} rollouts.");
        }

        folder.Timing["rollout_seconds"] = terminal.WithProgress("Simulating", report =>
        {
            long start = Stopwatch.GetTimestamp(), nextUpdate = 0;
            run.Simulate(arms, journal, threads, Update, cancellation);
            return Stopwatch.GetElapsedTime(start).TotalSeconds;

            void Update()
            {
                if (Environment.TickCount64 >= Volatile.Read(ref nextUpdate))
                {
                    Volatile.Write(ref nextUpdate, Environment.TickCount64 + MillisecondsBetweenUpdates);
                    report((double)journal.Count / journal.Expected, $"{journal.Count:N0} of {journal.Expected:N0} rollouts");
                }
            }
        });
        folder.Timing["threads"] = threads;
        folder.Timing["resumed_rollouts"] = resumed;
    }
}
