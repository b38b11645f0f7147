using System.Diagnostics;
using Lazaret.Formats.Results;

namespace Lazaret.Cli.Tests.Runs;

public sealed class InterruptionTests : RunFolder
{
    private static readonly string[] Long = ["--rollouts", "150", "--threads", "2"];

    [Fact]
    public void Ctrl_C_leaves_no_results_and_says_how_to_continue()
    {
        string kill = Needs.Program("kill");

        // A job that a shell starts in the background inherits an ignored SIGINT.
        using Process process = Process.Start(new ProcessStartInfo(
            Needs.Program("env"), ["--default-signal=INT", "dotnet", typeof(Commands).Assembly.Location,
                .. RunArguments("a", "--rollouts", "500000")])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        WaitUntil(() => Journalled(Temp["a"]) > 0, "a rollout ends");
        Process.Start(kill, ["-INT", $"{process.Id}"]).WaitForExit();
        ToolResult result = process.Finish();

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(
            $"{Journalled(Temp["a"]):N0} of 1,000,000 rollouts are kept. To continue, repeat the command with --resume.",
            result.Error);
        Assert.Empty(Directory.GetFiles(Temp["a"]));
        Run("a").Refuses("unfinished run", "--resume", "--overwrite");
        Run("a", "--resume").Refuses("rollouts is 5, not 500000");
        Tool.Run("merge", Temp["a"]).Refuses("has not finished");
        Run("a", "--overwrite").Succeeds();
    }

    [Fact]
    public void Killed_at_random_moments_a_run_spares_earlier_results_and_resumes_to_the_same_bytes()
    {
        Run("whole", Long).Succeeds();
        Run("a").Succeeds();
        SortedDictionary<string, string> earlier = Contents(Temp["a"]);
        var random = new Random(1);

        // The last kill comes while the files are being written.
        foreach (int target in new[] { random.Next(1, 100), random.Next(100, 250), 300 })
        {
            int kept = Journalled(Temp["a"]);
            using Process process = Tool.Start(Temp.Path, RunArguments("a", [.. Long, "--resume", "--overwrite"]));
            WaitUntil(() => process.HasExited || Journalled(Temp["a"]) >= target, "the run gets on");
            Thread.Sleep(random.Next(20));
            process.Kill();
            process.WaitForExit();

            ResultFolder.FinishCommit(Temp["a"]);
            bool isUnfinished = ResultFolder.HoldsUnfinished(Temp["a"]);
            Assert.Equal(isUnfinished ? earlier : Contents(Temp["whole"]), Contents(Temp["a"]));
            Assert.True(!isUnfinished || Journalled(Temp["a"]) >= Math.Max(kept, target));
        }

        Run("a", [.. Long, "--resume"]).Succeeds();

        AssertSameResults("whole", "a");
        Assert.True((int)RunRecord.Read(Temp["a"])["timing"]!["resumed_rollouts"]! > 0);
    }

    [Fact]
    public void Resume_starts_a_new_run_and_accepts_only_its_own_finished_one()
    {
        Run("a", "--resume").Succeeds();

        Assert.Contains("finished already", Run("a", "--resume").Succeeds().Error);
        Run("a", "--resume", "--seed", "9").Refuses("seed is 9, not 1", "--overwrite");
        Run("a", "--resume", "--shard", "1/2").Refuses("it holds a run");
        Run("a", "--resume", "--seed", "9", "--overwrite").Succeeds();
        Assert.Equal(9, (int)RunRecord.Read(Temp["a"])["seed"]!);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.2)]
    public void A_full_disk_leaves_nothing_that_looks_whole(double roomPerJournalByte)
    {
        string unshare = Needs.Program("unshare");
        var probe = new ProcessStartInfo(unshare, ["-rm", "true"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Needs.That(Process.Start(probe)!.Finish().ExitCode == 0, "mount namespaces are not allowed");
        Run("whole", "--rollouts", "40").Succeeds();
        Run("shard", "--rollouts", "40", "--shard", "1/1").Succeeds();
        long room = (long)(roomPerJournalByte * new FileInfo(Temp["shard/rollouts.journal"]).Length);
        Directory.CreateDirectory(Temp["disk"]);

        // The small disk exists only for this one command, so what is left on it is copied out.
        const string Script = "mount -t tmpfs -o size=$0 tmpfs disk || exit 9; \"$@\"; code=$?; cp -r disk/a left; exit $code";
        ToolResult result = Process.Start(new ProcessStartInfo(
            unshare, ["-rm", "sh", "-c", Script, $"{room}", "dotnet", typeof(Commands).Assembly.Location,
                .. RunArguments("disk/a", "--rollouts", "40")])
        {
            WorkingDirectory = Temp.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!.Finish();

        Assert.Equal(1, result.ExitCode);
        Assert.Matches("--resume.\nerror: No space left on device[^\n]*\n$", result.Error);
        Assert.Equal(["lock", "rollouts.journal"],
            Directory.GetFiles(Temp["left"], "*", SearchOption.AllDirectories).Select(Path.GetFileName).Order());
        Run("left", "--rollouts", "40", "--resume").Succeeds();
        AssertSameResults("whole", "left");
    }
}
