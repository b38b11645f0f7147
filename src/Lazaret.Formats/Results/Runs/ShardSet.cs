using System.Text.Json.Nodes;
using Lazaret.Experiments;
using Lazaret.Settings;

namespace Lazaret.Formats.Results.Runs;

/// <summary>All the shards of one run, each whole and each once.</summary>
internal sealed class ShardSet : IDisposable
{
    private const int MostListed = 20;

    private readonly SortedList<int, (string Folder, JsonObject Record, Journal Journal)> shards = [];

    private ShardSet()
    {
    }

    public RunPlan Plan => shards.GetValueAtIndex(0).Journal.Plan;

    public IEnumerable<string> Folders => shards.Values.Select(shard => shard.Folder);

    /// <summary>
    /// Opens the folders of shards, or folders that hold those. Refuses any that is missing, repeated, damaged or of
    /// another run.
    /// </summary>
    public static ShardSet Open(IEnumerable<string> folders, CancellationToken cancellation)
    {
        var set = new ShardSet();
        foreach (string folder in folders.SelectMany(Expand))
        {
            cancellation.ThrowIfCancellationRequested();
            set.Add(folder);
        }

        int count = set.shards.GetValueAtIndex(0).Journal.Shard.Count;
        string[] missing = [.. Enumerable.Range(1, count)
            .Where(number => !set.shards.ContainsKey(number)).Select(number => $"{number}/{count}")];
        string listed = string.Join(", ", missing.Take(MostListed))
            + (missing.Length > MostListed ? $" and {missing.Length - MostListed:N0} more" : "");
        return missing.Length == 0 ? set.WithProvenance() : throw new InputException(
            Codes.MissingShard,
            "merge",
            missing.Length == 1
                ? $"Shard {listed} is missing. Name its folder too, or run it with {Mention.Option("shard", listed)}."
                : $"Shards {listed} are missing. Name their folders too, or run them with {Mention.Option("shard")}.");
    }

    /// <summary>Writes the files that a single run would have, with the shards' times added up. The caller commits.</summary>
    public ExperimentSummary WriteTo(ResultFolder folder, int threads, Action<double> progress, CancellationToken cancellation)
    {
        foreach (string clock in (string[])["set_up_seconds", "rollout_seconds"])
        {
            folder.Timing[clock] = shards.Values.Sum(
                shard => (shard.Record["timing"] as JsonObject)?[clock] is JsonValue time && time.TryGetValue(out double seconds)
                    ? seconds
                    : 0);
        }

        folder.Timing["shards"] = shards.Count;
        return RunFiles.Write([.. shards.Values.Select(shard => shard.Journal)], folder, threads, progress, cancellation);
    }

    public void Dispose()
    {
        foreach ((_, _, Journal journal) in shards.Values)
        {
            journal.Dispose();
        }
    }

    private static bool IsShard(string folder) => File.Exists(Path.Combine(folder, Journal.FileName));

    private static string[] Expand(string folder) => !IsShard(folder) && Directory.Exists(folder)
        && Directory.GetDirectories(folder).Where(IsShard).Order(StringComparer.Ordinal).ToArray() is [_, ..] inside
        ? inside
        : [folder];

    private void Add(string folder)
    {
        JsonObject record = RunRecord.Read(folder);
        SettingsCheck.Require(
            $"{record["kind"]}" == RunPlan.ShardKind,
            folder,
            $"These results are not a shard. Name only folders written with {Mention.Option("shard")}.",
            Codes.NoResults);
        SettingsCheck.Require(
            IsShard(folder),
            folder,
            $"The shard has lost its {Journal.FileName}. "
            + $"Copy the whole folder, or run it again with {Mention.Option("overwrite")}.",
            Codes.DamagedFile);
        using Journal journal =
            Journal.Open(Path.Combine(folder, Journal.FileName), plan => shards.Count == 0 ? plan : Matching(plan, folder));
        Shard shard = journal.Shard;
        if (shards.Count > 0 && shards.GetValueAtIndex(0) is var first && first.Journal.Shard.Count != shard.Count)
        {
            throw new InputException(
                Codes.RunMismatch,
                folder,
                $"This is shard {shard}, but {first.Folder} is shard {first.Journal.Shard}. Merge shards with the same N.");
        }

        SettingsCheck.Require(
            journal.Count == journal.Expected,
            folder,
            $"Shard {shard} is damaged: only {journal.Count:N0} of its {journal.Expected:N0} rollouts can be read. "
            + $"Copy it again, or run it again with {Mention.Option("overwrite")}.",
            Codes.DamagedFile);
        if (!shards.TryAdd(shard.Number, (folder, new JsonObject { ["timing"] = record["timing"]?.DeepClone() }, journal)))
        {
            throw new InputException(
                Codes.Duplicate,
                folder,
                $"Shard {shard} is a duplicate: {shards[shard.Number].Folder} holds it too. Name each shard once.");
        }
    }

    /// <summary>Records which build made each rollout, and refuses shards that split a rollout's arms between builds.</summary>
    private ShardSet WithProvenance()
    {
        Provenance[] parts = [.. shards.Values.Select(shard => shard.Journal.Provenance)];
        Build main = parts.Select(part => part.Main).FirstOrDefault(Build.Current.Matches) ?? parts[0].Main;
        if (parts.All(part => part.Others.Count == 0 && part.Main.Matches(main)))
        {
            return this;
        }

        Dictionary<int, Build> others = [];
        for (int rollout = 0; rollout < Plan.MostRollouts; rollout++)
        {
            int[] owners = [.. Plan.TasksOf(rollout).Select(task => Shard.Owner(task, parts.Length))];
            Build build = parts[owners[0]][rollout];
            if (owners.Any(owner => !parts[owner][rollout].Matches(build)))
            {
                int old = owners.First(owner => !parts[owner][rollout].Matches(Build.Current));
                throw new InputException(
                    Codes.RunMismatch,
                    shards.GetValueAtIndex(old).Folder,
                    $"This shard has an arm of rollout {rollout} from {parts[old][rollout]}, and another shard has one from "
                        + "another version, so the two cannot be compared. "
                        + $"Run this shard again with {Mention.Option("overwrite")} and without {Mention.Option("resume")}.");
            }

            if (!build.Matches(main))
            {
                others[rollout] = build;
            }
        }

        new Provenance(main, others).WriteTo(Plan.Record);
        return this;
    }

    private RunPlan Matching(RunPlan plan, string folder)
    {
        string? difference = RunPlan.Difference(plan.Record, Plan.Record)
            ?? (plan.DailyColumns.SequenceEqual(Plan.DailyColumns) ? null : "its daily columns differ");
        SettingsCheck.Require(
            difference is null,
            folder,
            $"This shard does not match {Folders.First()}: {difference}. "
            + "Run every shard with the same scenario, inputs and options.",
            Codes.RunMismatch);
        return Plan;
    }
}
