using System.CommandLine;
using Lazaret.Experiments;
using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Settings;

namespace Lazaret.Cli.Runs;

/// <summary><c>lazaret merge</c>.</summary>
internal sealed class MergeCommand : ICommand
{
    private readonly SharedOptions shared = new();
    private readonly Argument<string[]> folders = new("DIR")
    {
        Description = "The folders of all shards of one run, or a folder that holds them.",
        Arity = ArgumentArity.OneOrMore,
    };

    public string Description => "Join the shards of a run into the results that a single run gives.";

    public string Example => "lazaret merge part-1 part-2 part-3 --out results/whole";

    public void Define(Command command)
    {
        command.Add(folders);
        Array.ForEach<Option>([shared.Out, shared.Threads, shared.NoReport, shared.Overwrite], command.Add);
    }

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        using ShardSet shards = ShardSet.Open(arguments.GetValue(folders)!, cancellation);
        string path = arguments.GetValue(shared.Out) ?? RunCommand.DefaultOut($"{shards.Plan.Record["name"]}");
        SettingsCheck.Require(
            !File.Exists(Path.Combine(path, Journal.FileName)), path, "This folder holds a shard. Choose another with --out.");

        // The shards of a Slurm run are its checkpoints, so merging them by hand is a way to resume it.
        bool resume = shards.Folders.Any(shard => ResultFolder.IsAmongCheckpoints(shard, path));
        ExperimentSummary summary;
        using (var folder = ResultFolder.Create(path, RunPlan.Kind, arguments.GetValue(shared.Overwrite), resume))
        {
            int threads = shared.ThreadCount(arguments);
            summary = terminal.WithProgress(
                "Merging", report => shards.WriteTo(folder, threads, share => report(share), cancellation));
            shards.Dispose();
            folder.Commit();
        }

        Closing.Table(shards.Plan, summary, terminal);
        Closing.Paths(path, !arguments.GetValue(shared.NoReport), terminal);
    }
}
