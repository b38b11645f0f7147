using System.Text.Json.Nodes;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Formats.Results;
using Lazaret.Formats.Results.Runs;
using Lazaret.Formats.Scenarios;
using Lazaret.Regions;

namespace Lazaret.Workflows.Runs;

/// <summary>The arms of a scenario file with their worlds built, ready for rollouts.</summary>
internal sealed class PreparedRun
{
    /// <summary>What <c>run.json</c> has in place of a country's name, where visits follow the papers' model.</summary>
    public const string PapersSociety = "papers";

    private readonly BoundScenario scenario;

    /// <summary>Builds the worlds, which finds the mistakes that depend on them, such as an unknown site type.</summary>
    public PreparedRun(BoundScenario scenario, SetUpCache cache, int mostArms = int.MaxValue)
    {
        PreparedArm Prepare(BoundArm arm)
        {
            cache.Parallelism.CancellationToken.ThrowIfCancellationRequested();
            return arm.DocumentOf(0).Placed(() => new PreparedArm(arm.Arm, cache));
        }

        this.scenario = scenario;
        Arms = [.. scenario.Arms.Take(mostArms).Select(Prepare)];
        foreach (Notice notice in Arms.SelectMany(arm => arm.Simulation.Notices).DistinctBy(notice => notice.Text))
        {
            scenario.Document.Files.Warn(notice);
        }
    }

    public IReadOnlyList<PreparedArm> Arms { get; }

    /// <summary>If set, it runs each rollout, given by the numbers of its arm and itself, in place of the arm.</summary>
    public Func<int, int, CancellationToken, RolloutResult>? Runner { get; set; }

    /// <summary>Adds what set-up found to the scenario's description.</summary>
    public RunPlan Plan(JsonObject description)
    {
        Dictionary<object, ResultTable> siteLists = new(ReferenceEqualityComparer.Instance);
        ResultTable SitesOf(Region region) =>
            siteLists[region.Sites] = siteLists.GetValueOrDefault(region.Sites) ?? SitesFile.ListOf(region);

        List<ResultTable?> sites = [];
        foreach ((JsonNode? entry, PreparedArm arm) in description["arms"]!.AsArray().Zip(Arms))
        {
            IWorld world = arm.Simulation.Setting.World;
            entry!["world"] = new JsonObject
            {
                ["name"] = world.Name,
                ["population"] = world.People.Count,
                ["society"] = SocietyOf(arm.Simulation.Scenario),
                ["synthetic"] = world.Region?.IsSynthetic ?? false,
                ["attribution"] = world.Region?.Attribution,
            };
            if (world.Region?.Streets is { } streets)
            {
                entry["world"]!["streets"] = RunPlan.AddStreets(description, streets);
            }

            entry["findings"] = new JsonObject(
                arm.Simulation.Findings.Select(finding => KeyValuePair.Create(finding.Key, RunRecord.Number(finding.Value))));
            sites.Add(world.Region is { } region ? SitesOf(region) : null);
        }

        description["world"] = description["arms"]![0]!["world"]!.DeepClone();
        return new RunPlan(description, RolloutCodec.DailyColumns, sites);
    }

    /// <summary>Runs the rollouts that a journal lacks, and adds each as soon as it ends.</summary>
    public void Simulate(Journal journal, int threads, Action afterEach, CancellationToken cancellation)
    {
        int[] firstTasks = [.. journal.Plan.Arms.Select(arm => arm.FirstTask)];
        Workers.Each(journal.Missing, Run, Math.Clamp(journal.Expected - journal.Count, 1, threads), cancellation);

        void Run(int task, CancellationToken stop)
        {
            int found = Array.BinarySearch(firstTasks, task);
            int arm = found >= 0 ? found : ~found - 1;
            int rollout = task - firstTasks[arm];
            try
            {
                journal.Append(task, Runner?.Invoke(arm, rollout, stop) ?? Arms[arm].Run(rollout, stop));
            }
            catch (InputException error)
            {
                throw scenario.Arms[arm].DocumentOf(rollout).Placed(error);
            }

            afterEach();
        }
    }

    // Null for a network, a recording or an institution.
    private static string? SocietyOf(Scenario scenario) =>
        scenario.CountryInUse is { } country ? CountryTable.Find(country, "country").Names[0]
        : scenario is { Model: Model.Sites, Institution: null, Mobility.IsRecorded: false } ? PapersSociety
        : null;
}
