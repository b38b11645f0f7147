using Lazaret.Cli.Tests.Runs;
using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Workflows.Jobs;
using Lazaret.Workflows.Slurm;

namespace Lazaret.Cli.Tests.Slurm;

/// <summary>The watch against a pretended controller, whose tasks do their work at once.</summary>
public sealed class JobArrayTests : RunFolder
{
    private static readonly SlurmAnswer Timeout = new(1, "", "error: Socket timed out on send/recv operation");
    private static readonly SlurmAnswer EmptyQueue = new(0, "", "");

    private readonly List<string> arrays = [];

    private TaskScript Script => new(Directory.CreateDirectory(Temp["slurm"]).FullName);

    [Fact]
    public void Timeouts_of_either_program_pass_and_are_no_tries()
    {
        int polls = 0;

        Watch(2, () => arrays.Count switch
        {
            1 => Finish(1),
            < 7 => Timeout,
            _ => Finish(2),
        },
        () => ++polls <= 12 ? Timeout : EmptyQueue);

        Assert.Equal(["1-2", "2", "2", "2", "2", "2", "2"], arrays);
    }

    [Fact]
    public void A_silence_that_lasts_ends_the_watch_and_is_remembered()
    {
        Assert.Throws<SlurmSilence>(() => Watch(1, () => Timeout, () => EmptyQueue, patience: TimeSpan.FromMilliseconds(20)));

        Assert.True(File.Exists(Temp["slurm/unanswered"]));
    }

    [Fact]
    public void A_job_that_has_a_number_is_kept_though_sbatch_failed()
    {
        Watch(1, () => Finish(1) with { ExitCode = 1 }, () => EmptyQueue);

        Assert.Equal("101", Assert.Single(JobArray.JobsOf(Script)).Id);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(7, 10)]
    public void Only_tries_in_a_row_without_progress_count(int fruitful, int tries)
    {
        Run("whole", "--shard", "1/1").Succeeds();
        using var whole = Journal.Open(Temp[$"whole/{Journal.FileName}"]);
        string journal = ResultFolder.CheckpointIn(Script.ShardFolder(1), Journal.FileName);
        SlurmAnswer Preempted()
        {
            whole.CopyTo(journal, whole.Plan, Enumerable.Range(0, Math.Min(arrays.Count, fruitful)));
            return Accepted();
        }

        IOException error = Assert.Throws<IOException>(() => Watch(1, Preempted, () => EmptyQueue));

        Assert.Equal(tries, arrays.Count);
        Assert.Contains("added no rollout", error.Message);
    }

    [Fact]
    public void A_resubmission_takes_only_the_room_that_the_throttle_leaves()
    {
        // Task 1 is lost at once. The others wait, run and finish.
        Queue<string> queue = new(["2 RUNNING\n3 RUNNING\n4 PENDING", "3 RUNNING\n4 RUNNING", "4 RUNNING"]);
        int linesLeftAtResubmission = -1;
        SlurmAnswer Submit()
        {
            linesLeftAtResubmission = queue.Count;
            return arrays.Count == 1 ? Finish(2, 3, 4) : Finish(1);
        }

        Watch(4, Submit, () => new SlurmAnswer(0, queue.TryDequeue(out string? lines) ? lines : "", ""), throttle: 2);

        Assert.Equal(["1-4%2", "1%1"], arrays);
        Assert.Equal(0, linesLeftAtResubmission);
    }

    private SlurmAnswer Accepted() => new(0, $"{100 + arrays.Count}\n", "");

    private SlurmAnswer Finish(params int[] tasks)
    {
        Array.ForEach(tasks, task => Temp.Write($"slurm/shard-{task}/run.json", "{}"));
        return Accepted();
    }

    private void Watch(
        int shards, Func<SlurmAnswer> sbatch, Func<SlurmAnswer> squeue, TimeSpan? patience = null, int? throttle = null)
    {
        SlurmAnswer Call(string program, string[] arguments)
        {
            if (program == "squeue")
            {
                return squeue();
            }

            arrays.Add(arguments[^2]["--array=".Length..]);
            return sbatch();
        }

        Job.Do(Script, null, (script, job) =>
        {
            var array = new JobArray(script, shards, rollouts: 10, job)
            {
                Slurm = new SlurmClient(Call),
                Pause = TimeSpan.Zero,
                Patience = patience ?? TimeSpan.FromMinutes(1),
                Throttle = throttle,
            };
            array.Await((_, _) => { });
            return job.Result("");
        },
        CancellationToken.None);
    }
}
