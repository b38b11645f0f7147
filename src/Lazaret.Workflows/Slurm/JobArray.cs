using System.Diagnostics;
using Lazaret.Formats;
using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows.Slurm;

/// <summary>Sees every shard of a run through Slurm: submits it, watches it, and submits it again if it is lost.</summary>
internal sealed class JobArray(TaskScript script, int shards, int rollouts, Job job)
{
    public const int MostFruitlessTries = 3;

    private const int LogLinesShown = 5;

    private readonly ShardTask[] tasks =
        [.. Enumerable.Range(1, shards).Select(number => new ShardTask(script, new Shard(number, shards), rollouts))];
    private readonly HashSet<ShardTask> finished = [];

    // Those whose submission got no answer, until the queue has been searched for them.
    private ShardTask[]? unanswered;

    public SlurmClient Slurm { get; init; } = SlurmClient.OnPath;

    public IReadOnlyList<string> SbatchOptions { get; init; } = [];

    /// <summary>The most tasks that may run at once, if there is a limit.</summary>
    public int? Throttle { get; init; }

    /// <summary>How long Slurm may go without answering.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(15);

    /// <summary>The shortest wait between two questions to Slurm.</summary>
    public TimeSpan Pause { get; init; } = TimeSpan.FromMilliseconds(250);

    /// <summary>The jobs submitted for this run, also by earlier commands.</summary>
    public List<SlurmJob> Jobs { get; } = JobsOf(script);

    /// <summary>Whether Slurm may hold tasks of this run that are not among <see cref="Jobs"/>.</summary>
    public bool MayHaveUnknownJobs => File.Exists(UnansweredMark);

    // It outlives this command, so that one which reattaches also looks for the job.
    private string UnansweredMark => Path.Combine(script.Folder, "unanswered");

    public static List<SlurmJob> JobsOf(TaskScript script) =>
        File.Exists(JobsPath(script)) ? [.. File.ReadLines(JobsPath(script)).Select(SlurmJob.Parse).OfType<SlurmJob>()] : [];

    /// <summary>Returns when every shard has finished.</summary>
    public void Await(ProgressReport report) => Poll(() => Advance(report));

    /// <summary>Returns when no task is waiting or running, and submits none.</summary>
    public void AwaitIdle() => Poll(() => Slurm.LiveTasks(Jobs).Count == 0);

    private static string JobsPath(TaskScript script) => Path.Combine(script.Folder, "jobs.txt");

    private static string Named(ShardTask[] some) =>
        $"{Plural.Noun(some.Length, "shard")} {SlurmClient.Ranges(some.Select(task => task.Number))}";

    private void Poll(Func<bool> isDone)
    {
        var watching = Stopwatch.StartNew();
        var silence = new Stopwatch();
        while (true)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            try
            {
                if (isDone())
                {
                    return;
                }

                silence.Reset();
            }
            catch (SlurmSilence error) when (silence.Elapsed < Patience)
            {
                if (!silence.IsRunning)
                {
                    job.Note($"{error.Message}. Asking again for up to {Patience.TotalMinutes:0} minutes.");
                    silence.Start();
                }
            }

            // Short runs are noticed quickly. Long ones, and a controller that struggles, are asked only twice a minute.
            double seconds = silence.IsRunning
                ? (8 * Pause.TotalSeconds) + (silence.Elapsed.TotalSeconds / 4)
                : Math.Max(Pause.TotalSeconds, watching.Elapsed.TotalSeconds / 20);
            job.Cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Min(seconds, 30)));
        }
    }

    private bool Advance(ProgressReport report)
    {
        if (MayHaveUnknownJobs && (unanswered is not null || !tasks.Any(task => task.WasSubmitted)))
        {
            AdoptUnknownJobs();
        }

        // The queue is read before the folders: a task that ends in between then counts as finished, not as lost.
        Dictionary<int, string> live = Slurm.LiveTasks(Jobs);
        ShardTask[] open = [.. tasks.Except(finished)];
        Array.ForEach(open, task => task.Refresh());

        // A task still writes to its folder for a moment after its results are whole, so it must have left the queue too.
        ShardTask[] gone = [.. open.Where(task => !live.ContainsKey(task.Number))];
        finished.UnionWith(gone.Where(task => task.IsFinished));
        ShardTask[] lost = [.. gone.Except(finished)];
        if (lost.Where(DeservesATry).ToArray() is [_, ..] retried)
        {
            Submit(retried, live);
        }
        else if (lost.Length > 0 && lost.Length + finished.Count == shards)
        {
            throw Failure(lost);
        }

        int running = live.Values.Count(state => state != "PENDING");
        double share = (double)tasks.Sum(task => task.Rollouts) / rollouts;
        report(share, $"{finished.Count} of {shards} shards done, {running} running");
        return finished.Count == shards;
    }

    // A task also refuses a folder in which its unknown twin is at work.
    private bool DeservesATry(ShardTask task) =>
        task.FruitlessTries < MostFruitlessTries && (!task.RefusedItsInput || MayHaveUnknownJobs);

    private void Submit(ShardTask[] some, Dictionary<int, string> live)
    {
        // Each array has a throttle of its own, so a further one takes only the room that the others have left for good.
        int? room = Throttle - live.Count;
        if (room <= 0 || (room is not null && live.ContainsValue("PENDING")))
        {
            return;
        }

        job.Cancellation.ThrowIfCancellationRequested();
        Array.ForEach(some, task => task.ClearRefusal());
        try
        {
            Record(Slurm.Submit(script.Path, some.Select(task => task.Number), room, SbatchOptions), some);
        }
        catch (SlurmSilence)
        {
            unanswered = some;
            File.WriteAllBytes(UnansweredMark, []);
            throw;
        }
    }

    private void AdoptUnknownJobs()
    {
        foreach (SlurmJob found in Slurm.JobsRunning(script.Path).ExceptBy(Jobs.Select(known => known.Id), other => other.Id))
        {
            Record(found, unanswered ?? []);
            unanswered = null;
            File.Delete(UnansweredMark);
        }

        unanswered = null;
    }

    private void Record(SlurmJob array, ShardTask[] some)
    {
        job.Note(some.Length == 0 ? $"Found job {array.Id} of this run."
            : Jobs.Count == 0 ? $"Submitted {Named(some)} as job {array.Id}."
            : $"Resubmitted lost {Named(some)} as job {array.Id}.");
        Array.ForEach(some, task => task.CountTry());
        Jobs.Add(array);
        AtomicFile.WriteText(JobsPath(script), string.Concat(Jobs.Select(known => $"{known}\n")));
    }

    private Exception Failure(ShardTask[] failed)
    {
        string log = script.Log(failed[0].Number);
        string end = File.Exists(log)
            ? $"The log {log} ends:\n  {string.Join("\n  ", File.ReadLines(log).TakeLast(LogLinesShown))}"
            : $"There is no log {log}. Check that the compute nodes can reach this folder.";
        string which = $"S{Named(failed)[1..]} of {shards}";
        const string Advice = "Finished rollouts are kept; mend the cause before you reattach.";
        return failed[0].RefusedItsInput
            ? new InputException(Mention.Option("slurm"), $"{which} refused the input. {Advice} {end}")
            : new IOException($"{which} added no rollout in {MostFruitlessTries} tries. {Advice} {end}");
    }
}
