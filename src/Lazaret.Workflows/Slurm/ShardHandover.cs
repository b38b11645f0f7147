using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows.Slurm;

/// <summary>
/// Hands all the shards of a job array over to this build together. A rollout's arms can lie in several shards, so no task
/// could tell alone which of its rollouts are whole.
/// </summary>
internal static class ShardHandover
{
    /// <summary>Call it when no task is live. It can be repeated after a kill.</summary>
    public static void Apply(TaskScript script, int shards, Job job)
    {
        string[] folders = [.. Enumerable.Range(1, shards).Select(script.ShardFolder)];
        if (folders.All(folder => ResultFolder.FinishedRecord(folder) is not null))
        {
            return;
        }

        RunPlan? plan = null;
        Dictionary<string, Journal> journals = [];
        foreach (string folder in folders)
        {
            string[] places = [ResultFolder.CheckpointIn(folder, Journal.FileName), Path.Combine(folder, Journal.FileName)];
            if (places.FirstOrDefault(File.Exists) is { } path)
            {
                // Closed at once, since there may be more journals than a process can hold open.
                using var journal = Journal.Open(path, own => plan ??= own);
                journals[places[0]] = journal;
            }
        }

        if (journals.Values.Any(Handover.IsNeeded))
        {
            var handover = new Handover([.. journals.Values]);
            foreach ((string checkpoint, Journal journal) in journals)
            {
                handover.Rewrite(journal, journal.Plan, checkpoint);
            }

            job.Note(handover.Note);
        }
    }
}
