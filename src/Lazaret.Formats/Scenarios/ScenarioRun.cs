using System.Text.Json.Nodes;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Formats.Toml;
using Lazaret.Regions;
using Lazaret.SiteWorld;

namespace Lazaret.Formats.Scenarios;

/// <summary>An arm of a scenario file, bound and checked.</summary>
/// <param name="Written">The arm as the file gives it.</param>
/// <param name="Arm">What it simulates. With draws, its scenario is that of rollout 0.</param>
/// <param name="DrawnKeys">The keys whose values come from the draws.</param>
/// <param name="DocumentOf">The document behind each rollout, to place errors.</param>
internal sealed record BoundArm(
    ScenarioArm Written, Arm Arm, IReadOnlyList<string> DrawnKeys, Func<int, ScenarioDocument> DocumentOf);

/// <summary>All arms of a scenario file, with their files read and their ranges and rules checked.</summary>
internal sealed class ScenarioRun
{
    public const int MostRollouts = 100_000_000;

    private readonly Dictionary<string, ScenarioDraws> draws = [];

    public ScenarioRun(ScenarioDocument document)
    {
        Document = document;
        Arms = [.. ScenarioArms.Of(document).Select(Bind)];
        long rollouts = Arms.Sum(arm => (long)arm.Arm.Scenario.Rollouts);
        if (rollouts > MostRollouts)
        {
            throw document.Error(
                "rollouts", $"The arms have {rollouts:N0} rollouts together. Keep to {MostRollouts:N0}.", Codes.TooLarge);
        }

        if (Arms.FirstOrDefault(arm => arm.Arm.Scenario.Output.Format != Format) is { } odd)
        {
            throw odd.Written.Document.Error(
                "output.format",
                "All arms share their files. Give the format once, outside the arms.",
                Codes.ConflictingSettings);
        }

        ScenarioWarnings.Of(this).ForEach(document.Files.Warn);
    }

    public ScenarioDocument Document { get; }

    public IReadOnlyList<BoundArm> Arms { get; }

    public TableFormat Format => Arms[0].Arm.Scenario.Output.Format;

    public int Rollouts => Arms.Sum(arm => arm.Arm.Scenario.Rollouts);

    /// <summary>The region of a site world, generated or not.</summary>
    public static Region? RegionOf(Simulation simulation) => (simulation.Setting.World as Town)?.Region;

    /// <summary>Builds the worlds, which finds the mistakes that depend on them, such as an unknown site type.</summary>
    public PreparedArm[] SetUp(SetUpCache cache) => [.. Arms.Select(arm =>
    {
        cache.Parallelism.CancellationToken.ThrowIfCancellationRequested();
        return arm.DocumentOf(0).Placed(() => new PreparedArm(arm.Arm, cache));
    })];

    /// <summary>The part of <c>run.json</c> that says which run this is. It hashes the inputs.</summary>
    public JsonObject Describe()
    {
        JsonObject record = RunRecord.Create(RunPlan.Kind);
        record["name"] = Document.Name;
        record["scenario_file"] = Document.Path;
        record["seed"] = Arms[0].Arm.Scenario.Seed;
        record["scenario"] = Resolved(Arms[0]);
        record["arms"] = new JsonArray([.. Arms.Select(arm => new JsonObject
        {
            ["name"] = arm.Arm.Name,
            ["group"] = arm.Written.Group,
            ["sweep"] = TomlText.Json(arm.Written.Coordinates),
            ["draws"] = new JsonArray([.. arm.DrawnKeys.Select(key => JsonValue.Create(key))]),
            ["scenario"] = Resolved(arm),
        })]);
        record["inputs"] = RunRecord.Hashes(Document.InputPaths);
        return record;
    }

    /// <summary>Adds what set-up found to a description.</summary>
    public static RunPlan Plan(JsonObject description, IReadOnlyList<PreparedArm> arms)
    {
        Dictionary<object, ResultTable> siteLists = new(ReferenceEqualityComparer.Instance);
        List<ResultTable?> sites = [];
        foreach ((JsonNode? entry, PreparedArm arm) in description["arms"]!.AsArray().Zip(arms))
        {
            (IWorld world, Region? region) = (arm.Simulation.Setting.World, RegionOf(arm.Simulation));
            entry!["world"] = new JsonObject
            {
                ["name"] = world.Name,
                ["population"] = world.People.Count,
                ["synthetic"] = region?.IsSynthetic ?? false,
                ["attribution"] = region?.Attribution,
            };
            entry["findings"] = new JsonObject(
                arm.Simulation.Findings.Select(finding => KeyValuePair.Create(finding.Key, RunRecord.Number(finding.Value))));
            sites.Add(region is null
                ? null
                : siteLists[region.Sites] = siteLists.GetValueOrDefault(region.Sites) ?? SitesFile.ListOf(region));
        }

        description["world"] = description["arms"]![0]!["world"]!.DeepClone();
        return new RunPlan(description, RolloutCodec.DailyColumns, sites);
    }

    /// <summary>Runs the rollouts that a journal lacks, and adds each as soon as it ends.</summary>
    public void Simulate(
        IReadOnlyList<PreparedArm> arms, Journal journal, int threads, Action afterEach, CancellationToken cancellation)
    {
        int[] firstTasks = [.. journal.Plan.Arms.Select(arm => arm.FirstTask)];
        Workers.Each(journal.Missing, Run, Math.Clamp(journal.Expected - journal.Count, 1, threads), cancellation);

        void Run(int task, CancellationToken stop)
        {
            int found = Array.BinarySearch(firstTasks, task), arm = found >= 0 ? found : ~found - 1;
            int rollout = task - firstTasks[arm];
            try
            {
                journal.Append(task, arms[arm].Run(rollout, stop));
            }
            catch (InputException error)
            {
                throw Arms[arm].DocumentOf(rollout).Placed(error);
            }

            afterEach();
        }
    }

    private JsonNode Resolved(BoundArm arm) => TomlText.Json(Document.Resolved(arm.Arm.Scenario));

    private BoundArm Bind(ScenarioArm arm)
    {
        if (arm.Document.Root[ScenarioDocument.DrawsKey] is not { IsOff: false } node)
        {
            return new BoundArm(arm, new Arm(arm.Name, arm.Document.BindChecked()), [], _ => arm.Document);
        }

        string path = Document.Files.Use(node, ScenarioDocument.DrawsKey);
        ScenarioDraws table = draws[path] = draws.GetValueOrDefault(path) ?? new ScenarioDraws(path);

        // Draws stand in for the base scenario's values, so what an arm, a sweep or --set says still holds.
        bool isShared = node == Document.Root[ScenarioDocument.DrawsKey];
        bool IsSet(string key) => Document.Overridden.Any(set => Covers(ScenarioDraws.Normal(set, node.Origin), key));
        string[] kept = [.. table.Keys.Where(key => IsSet(key) || (isShared && arm.Changes(Document, key)))];
        ScenarioDocument DocumentOf(int rollout) => table.Apply(arm.Document, rollout, kept);
        Scenario first = DocumentOf(0).BindChecked();
        for (int rollout = 1; rollout < Math.Min(table.Count, first.Rollouts); rollout++)
        {
            DocumentOf(rollout).BindChecked();
        }

        return new BoundArm(arm, new Arm(arm.Name, first) { Draw = rollout => DocumentOf(rollout).Bind() },
            [.. table.Keys.Except(kept)], DocumentOf);
    }

    private static bool Covers(string outer, string key) => $"{key}.".StartsWith($"{outer}.", StringComparison.Ordinal);
}
