using System.Diagnostics;
using Lazaret.Cli.Tests.Runs;
using Lazaret.Formats.Results;
using Lazaret.Workflows.Slurm;

namespace Lazaret.Cli.Tests.Slurm;

public sealed class SlurmTests(OneNodeCluster cluster) : RunFolder, IClassFixture<OneNodeCluster>
{
    [Fact]
    public void A_task_cancelled_midway_is_resubmitted_and_the_result_is_whole()
    {
        const string Out = "it's \"100%a\" $(touch oops) `touch oops`";
        string[] options = ["--rollouts", "300", "--set", "arms.1.name=a 'b' ; touch oops"];
        string secondShard = ResultFolder.CheckpointIn(Temp[Out], "slurm/shard-2");
        using Process process = Start(Out, ["--slurm", "2", "--sbatch", "--comment=two words", .. options]);

        WaitUntil(() => process.HasExited || Journalled(secondShard) > 0, "the second task is under way");
        string[] job = cluster.Call("squeue", "--noheader", "--format=%F|%k").Split('\n')[0].Split('|');
        cluster.Call("scancel", $"{job[0]}_2");
        ToolResult result = process.Finish().Succeeds();

        Assert.Equal("two words", job[1]);
        Assert.Contains("Resubmitted lost shard 2 as job", result.Error);
        Run("single", options).Succeeds();
        AssertSameResults("single", Out);
        Assert.Equal(
            [Temp[Out], Temp["single"], Scenario], Directory.GetFileSystemEntries(Temp.Path).Order(StringComparer.Ordinal));
        Assert.Empty(Directory.GetDirectories(Temp[Out]));
    }

    [Fact]
    public void An_interrupted_command_can_reattach_and_queued_tasks_ignore_edits_to_the_scenario()
    {
        using Process first = Start("a", "--slurm", "1", "--sbatch=--hold");
        string job = first.StandardError.ReadLine()!.TrimEnd('.').Split(' ')[^1];
        Process.Start(Needs.Program("kill"), [$"{first.Id}"]).WaitForExit();
        string advice = first.Finish().Error;
        Assert.Contains("--resume", advice);
        Assert.Contains($"scancel {job}", advice);

        Start("a", "--overwrite").Finish().Refuses("still at work", $"scancel {job}");
        Run("a", "--resume").Refuses("--slurm");

        File.WriteAllText(Scenario, "days = 'half-typed");
        cluster.Call("scontrol", "release", job);
        WaitUntil(() => cluster.Call("squeue", "--noheader").Length == 0, "the task ends");
        File.WriteAllText(Scenario, Small);
        ToolResult second = Start("a", "--slurm", "1", "--resume").Finish().Succeeds();

        Assert.DoesNotContain("ubmitted", second.Error);
        Run("single").Succeeds();
        AssertSameResults("single", "a");
    }

    [Fact]
    public void A_task_that_is_always_lost_is_tried_three_times()
    {
        using Process process = Start("a", "--slurm", "1", "--sbatch=--partition=closed");
        List<string> lines = [];
        while (process.StandardError.ReadLine() is { } line)
        {
            lines.Add(line);
            cluster.Call("scancel", "--partition=closed");
        }

        Assert.Equal(1, process.Finish().ExitCode);
        Assert.Equal(JobArray.MostFruitlessTries, lines.Count(line => line.Contains("as job", StringComparison.Ordinal)));
        Assert.Contains("Shard 1 of 1 added no rollout in 3 tries", lines[^1]);
        Assert.Contains(lines, line => line.Contains("To reattach", StringComparison.Ordinal));
        Assert.Empty(Directory.GetFiles(Temp["a"]));
    }

    [Fact]
    public void A_job_whose_sbatch_timed_out_is_found_in_the_queue_and_throttled()
    {
        // The real sbatch takes the job, and its answer is lost.
        string wrapper = Temp.Write("bin/sbatch", $"""
            #!/bin/sh
            {Needs.Program("sbatch")} "$@" >/dev/null
            {Needs.Program("scontrol")} show job >>"$0.jobs"
            echo "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation" >&2
            exit 1
            """);
        Process.Start(Needs.Program("chmod"), ["+x", wrapper]).WaitForExit();
        Dictionary<string, string> environment = new(cluster.Environment)
        {
            ["PATH"] = $"{Temp["bin"]}:{Environment.GetEnvironmentVariable("PATH")}",
            ["SBATCH_WAIT"] = "1",
        };

        ToolResult result = Tool.Start(Temp.Path, RunArguments("a", "--slurm", "2", "--throttle", "1"), environment).Finish();

        Assert.Single(result.Succeeds().Error.Split('\n'), line => line.Contains("as job", StringComparison.Ordinal));
        Assert.Contains("ArrayTaskThrottle=1", File.ReadAllText($"{wrapper}.jobs"));
        Assert.Contains("JobState=PENDING", File.ReadAllText($"{wrapper}.jobs"));
        Run("single").Succeeds();
        AssertSameResults("single", "a");
    }

    [Fact]
    public void What_sbatch_refuses_is_passed_on()
    {
        Start("a", "--slurm", "2", "--sbatch=--partition=nowhere")
            .Finish().Refuses("sbatch did not take the job", "nvalid partition");

        Assert.False(Path.Exists(Temp["a"]));
    }

    [Fact]
    public void Without_Slurm_the_message_points_to_shards() => Tool.Start(
        Temp.Path, RunArguments("a", "--slurm", "2"), new Dictionary<string, string> { ["PATH"] = Temp.Path })
        .Finish().Refuses("sbatch is not on the PATH", "--shard");

    [Fact]
    public void Without_Slurm_an_unfinished_array_can_be_overwritten()
    {
        Temp.Write(ResultFolder.CheckpointIn(Temp["a"], "slurm/jobs.txt"), "17\n");
        Dictionary<string, string> environment = new() { ["PATH"] = Temp.Path };

        ToolResult result = Tool.Start(Temp.Path, RunArguments("a", "--overwrite"), environment).Finish().Succeeds();

        Assert.Contains("scancel 17", result.Error);
    }

    [Fact]
    public void Jobs_and_task_numbers_are_written_as_Slurm_writes_them()
    {
        Assert.Equal("1-3,5,7-8", SlurmClient.Ranges([1, 2, 3, 5, 7, 8]));
        Assert.Equal("scancel --clusters=east 12 15",
            SlurmClient.CancelCommand([SlurmJob.Parse("12;east\n")!, SlurmJob.Parse("15;east")!]));
        Assert.Null(SlurmJob.Parse("Your quota is nearly full"));
    }

    private Process Start(string folder, params string[] options) =>
        Tool.Start(Temp.Path, RunArguments(folder, options), cluster.Environment);
}
