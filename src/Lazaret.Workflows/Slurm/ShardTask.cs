using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;

namespace Lazaret.Workflows.Slurm;

/// <summary>One shard of a job array, as its folder shows it to the command that watches.</summary>
internal sealed class ShardTask(TaskScript script, Shard shard, int runRollouts)
{
    private long journalOffset;
    private int? rolloutsWhenSubmitted;
    private int fruitlessBefore;

    public int Number => shard.Number;

    /// <summary>The rollouts that it had finished at the last <see cref="Refresh"/>.</summary>
    public int Rollouts { get; private set; }

    /// <summary>Whether this command has submitted it.</summary>
    public bool WasSubmitted => rolloutsWhenSubmitted is not null;

    /// <summary>The latest tries in a row that added no rollout. A task that is preempted but gets on has none.</summary>
    public int FruitlessTries => Rollouts <= rolloutsWhenSubmitted ? fruitlessBefore + 1 : 0;

    public bool IsFinished => ResultFolder.HoldsResults(Folder) && !ResultFolder.HoldsUnfinished(Folder);

    public bool RefusedItsInput => WasSubmitted && File.Exists(script.RefusedMark(Number));

    private string Folder => script.ShardFolder(Number);

    public void Refresh()
    {
        try
        {
            Rollouts = IsFinished
                ? shard.ShareOf(runRollouts)
                : Rollouts + Journal.CountNew(ResultFolder.CheckpointIn(Folder, Journal.FileName), ref journalOffset);
        }
        catch (IOException)
        {
            // The task has not begun its journal yet, or has just moved it.
        }
    }

    public void ClearRefusal() => File.Delete(script.RefusedMark(Number));

    public void CountTry()
    {
        fruitlessBefore = FruitlessTries;
        rolloutsWhenSubmitted = Rollouts;
    }
}
