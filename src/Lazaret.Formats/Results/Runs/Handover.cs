namespace Lazaret.Formats.Results.Runs;

/// <summary>
/// Lets this build continue the journals of another. A rollout is kept if all its arms are finished and from one build.
/// The others are left to be done again, since this build could not finish them on the same random numbers.
/// </summary>
internal sealed class Handover
{
    private readonly Dictionary<int, Build> kept = [];

    /// <param name="journals">Those of the run's journals that are at hand. An arm in any other counts as unfinished.</param>
    public Handover(IReadOnlyList<Journal> journals)
    {
        RunPlan plan = journals[0].Plan;
        int shards = journals[0].Shard.Count;
        Dictionary<int, Journal> byPosition = journals.ToDictionary(journal => journal.Shard.Number - 1);
        Build? BuildOf(int task, int rollout) =>
            byPosition.GetValueOrDefault(Shard.Owner(task, shards)) is { } owner && owner.Has(task)
                ? owner.Provenance[rollout]
                : null;

        for (int rollout = 0; rollout < plan.MostRollouts; rollout++)
        {
            Build?[] builds = [.. plan.TasksOf(rollout).Select(task => BuildOf(task, rollout))];
            if (builds[0] is { } first && builds.All(build => build?.Matches(first) == true))
            {
                kept[rollout] = first;
            }
        }

        Build earlier = journals.Select(journal => journal.Provenance.Main).First(build => !build.Matches(Build.Current));
        Note = $"{earlier} began this run. Rollouts that it finished in every arm are kept: {kept.Count:N0} of "
            + $"{plan.MostRollouts:N0}. This version does the rest.";
    }

    /// <summary>What happens to the earlier work, in words.</summary>
    public string Note { get; }

    public static bool IsNeeded(Journal journal) => !journal.Provenance.Main.Matches(Build.Current);

    /// <summary>Writes the kept rollouts as a journal that this build can add to. It may replace the old one.</summary>
    /// <param name="journal">One of the journals.</param>
    /// <param name="plan">The plan to head the new one. Its record is changed to name the builds.</param>
    /// <param name="path">Where to write.</param>
    public void Rewrite(Journal journal, RunPlan plan, string path)
    {
        // Stored daily counts are copied as they are, so a build that adds one must widen them here.
        if (!journal.Plan.DailyColumns.SequenceEqual(RolloutCodec.DailyColumns))
        {
            throw new InputException(
                Codes.RunMismatch,
                path,
                $"{journal.Provenance.Main} began this run with other daily columns. Finish it with that.");
        }

        Dictionary<int, Build> others = kept.Where(entry => !entry.Value.Matches(Build.Current)).ToDictionary();
        new Provenance(Build.Current, others).WriteTo(plan.Record);
        journal.CopyTo(path, plan, kept.Keys.Order().SelectMany(plan.TasksOf).Where(journal.Has));
    }
}
