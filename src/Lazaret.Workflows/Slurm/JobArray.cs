using Lazaret.Formats;
using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows.Slurm;

/// <summary>Sees every shard of a run through Slurm: submits it, watches it, and submits it again if it is lost.</summary>
internal sealed class JobArray(TaskScript script, int tasks, int rollouts, string[] sbatchOptions, Job job)
{
    public const int MostTries = 3;

    private const int MostSilentPolls = 10;
    private const int LogLinesShown = 5;

    private readonly int[] tries = new int[tasks + 1];
    private readonly long[] journalOffsets = new long[tasks + 1];
    private readonly int[] finishedRollouts = new int[tasks + 1];
    private readonly List<int> unfinished = [.. Enumerable.Range(1, tasks)];

    /// <summary>The jobs submitted for this run, also by earlier commands.</summary>
    public List<SlurmJob> Jobs { get; } = JobsOf(script);

    public static List<SlurmJob> JobsOf(TaskScript script) =>
        File.Exists(JobsPath(script)) ? [.. File.ReadLines(JobsPath(script)).Select(SlurmJob.Parse).OfType<SlurmJob>()] : [];

    /// <summary>Returns when every shard has finished.</summary>
    public void Await(ProgressReport report, CancellationToken cancellation)
    {
        long start = Environment.TickCount64;
        for (int silentPolls = 0; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            Dictionary<int, string>? live = null;
            try
            {
                live = SlurmClient.LiveTasks(Jobs);
                silentPolls = 0;
            }
            catch (IOException) when (++silentPolls < MostSilentPolls)
            {
                // A busy controller times out now and then. The tasks go on, so ask again.
            }

            // The queue is read before the folders: a task that ends in between then counts as finished, not as lost.
            if (live is not null && Advance(live, report, cancellation))
            {
                return;
            }

            // Short runs are noticed quickly, and long ones ask the shared controller only twice a minute.
            cancellation.WaitHandle.WaitOne(
                (int)Math.Clamp((Environment.TickCount64 - start) / 20, silentPolls > 0 ? 2000 : 250, 30_000));
        }
    }

    private static string JobsPath(TaskScript script) => Path.Combine(script.Folder, "jobs.txt");

    private bool Advance(Dictionary<int, string> live, ProgressReport report, CancellationToken cancellation)
    {
        unfinished.ForEach(CountRollouts);

        // A task still writes to its folder for a moment after its results are whole, so it must have left the queue too.
        unfinished.RemoveAll(task => !live.ContainsKey(task) && ResultFolder.HoldsResults(script.ShardFolder(task)));
        int[] lost = [.. unfinished.Where(task => !live.ContainsKey(task))];
        int[] retried =
            [.. lost.Where(task => tries[task] == 0 || (tries[task] < MostTries && !File.Exists(script.RefusedMark(task))))];
        if (retried.Length > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            Submit(retried);
        }
        else if (lost.Length > 0 && lost.Length == unfinished.Count)
        {
            throw Failure(lost);
        }

        int running = live.Values.Count(state => state != "PENDING");
        report(
            (double)finishedRollouts.Sum() / rollouts, $"{tasks - unfinished.Count} of {tasks} shards done, {running} running");
        return unfinished.Count == 0;
    }

    private void Submit(int[] numbers)
    {
        foreach (int task in numbers)
        {
            File.Delete(script.RefusedMark(task));
            tries[task]++;
        }

        SlurmJob array = SlurmClient.Submit(script.Path, numbers, sbatchOptions);
        string which = $"{Plural.Noun(numbers.Length, "shard")} {SlurmClient.Ranges(numbers)}";
        job.Note(
            Jobs.Count == 0 ? $"Submitted {which} as job {array.Id}." : $"Resubmitted lost {which} as job {array.Id}.");
        Jobs.Add(array);
        AtomicFile.WriteText(JobsPath(script), string.Concat(Jobs.Select(known => $"{known}\n")));
    }

    private void CountRollouts(int task)
    {
        try
        {
            finishedRollouts[task] = ResultFolder.HoldsResults(script.ShardFolder(task))
                ? new Shard(task, tasks).ShareOf(rollouts)
                : finishedRollouts[task]
                    + Journal.CountNew(
                        ResultFolder.CheckpointIn(script.ShardFolder(task), Journal.FileName), ref journalOffsets[task]);
        }
        catch (IOException)
        {
            // The task has not begun its journal yet, or has just moved it.
        }
    }

    private Exception Failure(int[] failed)
    {
        string log = script.Log(failed[0]);
        string end = File.Exists(log)
            ? $"The log {log} ends:\n  {string.Join("\n  ", File.ReadLines(log).TakeLast(LogLinesShown))}"
            : $"There is no log {log}. Check that the compute nodes can reach this folder.";
        string which = $"{Plural.Noun(failed.Length, "Shard")} {SlurmClient.Ranges(failed)} of {tasks}";
        string advice = $"Finished rollouts are kept: mend the cause, then repeat the command with {Mention.Option("resume")}.";
        return File.Exists(script.RefusedMark(failed[0]))
            ? new InputException(Mention.Option("slurm"), $"{which} refused the input. {advice} {end}")
            : new IOException(job.Word($"{which} did not finish in {MostTries} tries. {advice} {end}"));
    }
}
