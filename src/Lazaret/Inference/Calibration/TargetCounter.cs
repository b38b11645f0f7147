using Lazaret.Experiments;

namespace Lazaret.Inference.Calibration;

/// <summary>Counts one rollout as a target's data were counted: without the days that no report covers.</summary>
internal sealed class TargetCounter(Target target)
{
    private int yesterday;
    private int uncounted;

    /// <summary>The count to compare on a simulated day. Call it for every day, in order.</summary>
    public int Next(int day, in DailyCounts counts)
    {
        int today = target.CountIn(counts);

        // What is simulated before the shift has passed belongs to the first day of the data.
        if (target.UncountedDays.Contains(Math.Max(0, day - target.ShiftDays)))
        {
            uncounted += today - yesterday;
        }

        yesterday = today;
        return today - uncounted;
    }
}
