using System.Text.Json.Nodes;

namespace Lazaret.Formats.Results.Runs;

/// <summary>
/// The build behind each rollout of a run or shard. Arms are compared rollout by rollout on shared random numbers, so all
/// arms of one rollout must come from one build.
/// </summary>
/// <param name="Main">The build of every rollout that is not listed.</param>
/// <param name="Others">Rollouts of other builds, by number.</param>
internal sealed record Provenance(Build Main, IReadOnlyDictionary<int, Build> Others)
{
    private const string RolloutsKey = "rollouts";

    public Build this[int rollout] => Others.GetValueOrDefault(rollout, Main);

    public static Provenance Of(JsonObject record)
    {
        Dictionary<int, Build> others = [];
        foreach (JsonNode? entry in record[Build.OthersKey] as JsonArray ?? [])
        {
            Build build = Build.Of(entry!);
            foreach (JsonNode? rollout in entry![RolloutsKey]!.AsArray())
            {
                others[(int)rollout!] = build;
            }
        }

        return new Provenance(Build.Of(record), others);
    }

    public void WriteTo(JsonObject record)
    {
        Main.WriteTo(record);
        record.Remove(Build.OthersKey);
        if (Others.Count > 0)
        {
            record[Build.OthersKey] = new JsonArray([.. Others.GroupBy(entry => entry.Value, entry => entry.Key).Select(Entry)]);
        }
    }

    /// <summary>What users should know if more than one build took part, or else null.</summary>
    public Notice? Warning()
    {
        IEnumerable<string> parts = Others.Values.CountBy(build => build)
            .Select(count => $"{Plural.Count(count.Value, "rollout")} from {count.Key}");
        return Others.Count == 0 ? null : new Notice(
            Codes.MixedVersions,
            null,
            $"These results hold {string.Join(" and ", parts)}, and the rest from {Main}. All arms of a rollout come from "
                + "one version, so they compare fairly, but no single version repeats the whole run.");
    }

    private static JsonObject Entry(IGrouping<Build, int> rollouts)
    {
        JsonObject entry = rollouts.Key.WriteTo([]);
        entry[RolloutsKey] = new JsonArray([.. rollouts.Order().Select(rollout => (JsonNode)rollout)]);
        return entry;
    }
}
