using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows.Slurm;

/// <summary>The shell script that each task of a job array runs, and the files that it leaves.</summary>
/// <param name="Folder">The full path of the folder that holds the shards and their logs.</param>
internal sealed record TaskScript(string Folder)
{
    private const string Task = "\"$SLURM_ARRAY_TASK_ID\"";
    private const string Cores = "\"${SLURM_CPUS_PER_TASK:-1}\"";

    public string Path => System.IO.Path.Combine(Folder, "task.sh");

    /// <summary>
    /// Where Slurm's own remarks go, such as that time ran out. Slurm reads % and \ in a path as patterns, so with
    /// those only the task's own output is kept.
    /// </summary>
    public string[] LogOptions =>
        ["--open-mode=append", Folder.AsSpan().ContainsAny('%', '\\') ? "--output=/dev/null" : $"--output={Prefix}%a.log"];

    /// <summary>Whether any task has begun.</summary>
    public bool HasShards => Directory.EnumerateDirectories(Folder).Any();

    private string Prefix => System.IO.Path.Combine(Folder, "shard-");

    public string ShardFolder(int task) => $"{Prefix}{task}";

    public string Log(int task) => $"{Prefix}{task}.log";

    /// <summary>The file that says a task refused its input, which no second try would mend.</summary>
    public string RefusedMark(int task) => $"{Prefix}{task}.refused";

    /// <param name="command">The program, and the arguments that run the scenario.</param>
    /// <param name="tasks">The number of shards.</param>
    /// <param name="threads">The threads of each, or null for the cores that Slurm gives it.</param>
    public string Text(IEnumerable<string> command, int tasks, int? threads) => $$"""
        #!/bin/sh
        shard={{Shell.Quote(Prefix)}}{{Task}}
        exec >>"$shard.log" 2>&1
        cd {{Shell.Quote(Environment.CurrentDirectory)}} || exit 1
        {{Shell.Join(command)}} \
          --shard {{Task}}/{{tasks}} --out "$shard" --resume --threads {{(threads is null ? Cores : $"{threads}")}}
        code=$?
        if [ "$code" -eq 2 ]; then : >"$shard.refused"; fi
        exit "$code"

        """.ReplaceLineEndings("\n");
}
