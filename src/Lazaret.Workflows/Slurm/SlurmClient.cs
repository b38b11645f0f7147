using System.ComponentModel;
using System.Diagnostics;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows.Slurm;

/// <summary>A submitted job array.</summary>
/// <param name="Id">Its number.</param>
/// <param name="Cluster">The cluster that took it, where there are several.</param>
internal sealed record SlurmJob(string Id, string? Cluster)
{
    public string[] ClusterOption => Cluster is null ? [] : [$"--clusters={Cluster}"];

    /// <summary>Reads what <c>sbatch --parsable</c> prints: the number, and perhaps a semicolon and the cluster.</summary>
    public static SlurmJob? Parse(string line) => line.Trim().Split(';', 2) is [{ Length: > 0 } id, .. var rest]
        && id.All(char.IsAsciiDigit)
        ? new SlurmJob(id, rest.FirstOrDefault())
        : null;

    public override string ToString() => Cluster is null ? Id : $"{Id};{Cluster}";
}

/// <summary>Calls <c>sbatch</c> and <c>squeue</c>. No shell stands between, so every argument stays one word.</summary>
internal static class SlurmClient
{
    private static readonly string[] Ended = ["BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL",
        "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"];

    /// <summary>Submits a script once for each of these task numbers.</summary>
    public static SlurmJob Submit(string script, IEnumerable<int> tasks, IEnumerable<string> options)
    {
        (int code, string output, string error) = Call("sbatch", [.. options, "--parsable", $"--array={Ranges(tasks)}", script]);
        return code == 0 && output.Split('\n').Select(SlurmJob.Parse).LastOrDefault(job => job is not null) is { } job
            ? job
            : throw new InputException(
                Mention.Option("slurm"),
                $"sbatch did not take the job. Check the options, each in an {Mention.Option("sbatch")} of its own. "
                    + $"It said: {(error + output).Trim()}");
    }

    /// <summary>
    /// The state of each task that is waiting or running. Throws <see cref="IOException"/> if Slurm does not answer.
    /// </summary>
    public static Dictionary<int, string> LiveTasks(IEnumerable<SlurmJob> jobs)
    {
        Dictionary<int, string> live = [];
        foreach (SlurmJob job in jobs)
        {
            (int code, string output, string error) = Call("squeue",
                [.. job.ClusterOption, "--noheader", "--all", "--array", "--states=all", $"--jobs={job.Id}", "--format=%K %T"]);

            // Slurm forgets a job a few minutes after it ends.
            if (code != 0 && !error.Contains("Invalid job id", StringComparison.Ordinal))
            {
                throw new IOException($"squeue failed: {error.Trim()}");
            }

            foreach (string line in output.Split('\n'))
            {
                if (line.Trim().Split(' ') is [var task, var state] && int.TryParse(task, out int number)
                    && !Ended.Contains(state))
                {
                    live[number] = state;
                }
            }
        }

        return live;
    }

    /// <summary>The commands that a user types to cancel these jobs.</summary>
    public static string CancelCommand(IEnumerable<SlurmJob> jobs) => string.Join("; ",
        jobs.GroupBy(job => job.Cluster)
            .Select(cluster => Shell.Join(["scancel", .. cluster.First().ClusterOption, .. cluster.Select(job => job.Id)])));

    /// <summary>Ascending numbers as <c>1-4,7</c>.</summary>
    public static string Ranges(IEnumerable<int> numbers) => string.Join(',', numbers.Index()
        .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    private static (int Code, string Output, string Error) Call(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's own filters for squeue would make live tasks look lost.
        start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal))
            .ToList().ForEach(name => start.Environment.Remove(name));
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output, error.Result);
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
}
