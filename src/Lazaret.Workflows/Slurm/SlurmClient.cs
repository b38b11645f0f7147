using System.ComponentModel;
using System.Diagnostics;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows.Slurm;

/// <summary>What one of Slurm's programs returned and printed.</summary>
internal sealed record SlurmAnswer(int ExitCode, string Output, string Error);

/// <summary>Slurm did not answer, which may pass.</summary>
internal sealed class SlurmSilence(string message) : IOException(message);

/// <summary>Calls <c>sbatch</c> and <c>squeue</c>. No shell stands between, so every argument stays one word.</summary>
/// <param name="call">Runs a program with its arguments.</param>
internal sealed class SlurmClient(Func<string, string[], SlurmAnswer> call)
{
    private static readonly string[] Ended =
    [
        "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED",
        "TIMEOUT",
    ];

    // From Slurm's table of errors: those of a busy, restarting or unreachable controller.
    private static readonly string[] Passing =
    [
        "timed out", "Unable to contact slurm controller", "standby mode", "temporarily", "Zero Bytes were transmitted",
        "Communication connection failure", "Communication shutdown failure", "Message send failure",
        "Message receive failure", "Connection refused", "Connection reset", "Transport endpoint is not connected",
    ];

    public static SlurmClient OnPath { get; } = new(Start);

    /// <summary>The commands that a user types to cancel these jobs.</summary>
    public static string CancelCommand(IEnumerable<SlurmJob> jobs) => string.Join("; ", jobs
        .GroupBy(job => job.Cluster)
        .Select(cluster => Shell.Join(["scancel", .. cluster.First().ClusterOption, .. cluster.Select(job => job.Id)])));

    /// <summary>Ascending numbers as <c>1-4,7</c>.</summary>
    public static string Ranges(IEnumerable<int> numbers) => string.Join(',', numbers.Index()
        .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    /// <summary>Submits a script once for each of these task numbers.</summary>
    /// <exception cref="SlurmSilence">No answer came. The controller may have taken the job all the same.</exception>
    public SlurmJob Submit(string script, IEnumerable<int> tasks, int? mostAtOnce, IEnumerable<string> options)
    {
        string array = $"--array={Ranges(tasks)}" + (mostAtOnce is null ? "" : $"%{mostAtOnce}");
        SlurmAnswer answer = call("sbatch", [.. options, "--parsable", array, script]);

        // A job that has a number exists, whatever went wrong afterwards.
        if (answer.Output.Split('\n').Select(SlurmJob.Parse).LastOrDefault(job => job is not null) is { } job)
        {
            return job;
        }

        string said = (answer.Error + answer.Output).Trim();
        throw Passing.Any(phrase => said.Contains(phrase, StringComparison.OrdinalIgnoreCase))
            ? new SlurmSilence($"sbatch failed: {said}")
            : new InputException(
                Mention.Option("slurm"),
                $"sbatch did not take the job. Check the options, each in an {Mention.Option("sbatch")} of its own. "
                    + $"It said: {said}");
    }

    /// <summary>The state of each task that is waiting or running.</summary>
    /// <exception cref="SlurmSilence">No answer came.</exception>
    public Dictionary<int, string> LiveTasks(IEnumerable<SlurmJob> jobs)
    {
        Dictionary<int, string> live = [];
        foreach (SlurmJob job in jobs)
        {
            foreach (string line in Queue([.. job.ClusterOption, "--array", $"--jobs={job.Id}", "--format=%K %T"]))
            {
                if (line.Split(' ') is [var task, var state] && int.TryParse(task, out int number) && !Ended.Contains(state))
                {
                    live[number] = state;
                }
            }
        }

        return live;
    }

    /// <summary>This user's jobs that run a script, among which is one whose number <c>sbatch</c> never heard.</summary>
    /// <exception cref="SlurmSilence">No answer came.</exception>
    public SlurmJob[] JobsRunning(string script) => [.. Queue([$"--user={Environment.UserName}", "--format=%F %o"])
        .Select(line => line.Split(' ', 2) is [var id, var command] && command == script ? SlurmJob.Parse(id) : null)
        .OfType<SlurmJob>()
        .Distinct()];

    private static SlurmAnswer Start(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's own filters for squeue would make live tasks look lost, and sbatch must not wait for its tasks.
        start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal) || name == "SBATCH_WAIT")
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new SlurmAnswer(process.ExitCode, output, error.Result);
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                Mention.Option("slurm"),
                $"{program} is not on the PATH. Run this on a Slurm login node, "
                    + $"or use {Mention.Option("shard")} under another scheduler.",
                error);
        }
    }

    private string[] Queue(string[] options)
    {
        SlurmAnswer answer = call("squeue", ["--noheader", "--all", "--states=all", .. options]);

        // Slurm forgets a job a few minutes after it ends.
        return answer.ExitCode == 0 || answer.Error.Contains("Invalid job id", StringComparison.Ordinal)
            ? answer.Output.Split('\n', StringSplitOptions.TrimEntries)
            : throw new SlurmSilence($"squeue failed: {answer.Error.Trim()}");
    }
}
