using Lazaret.Experiments;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Results;
using Lazaret.Formats.Scenarios;
using Lazaret.Formats.Toml;
using Lazaret.Workflows.Jobs;
using Lazaret.Workflows.Runs;

namespace Lazaret.Workflows.Previews;

/// <summary>A few rollouts of one scenario after another, each built on what the last one left. Not thread-safe.</summary>
internal sealed class RoughRun
{
    // As many as the reports have colours.
    private const int MostArms = 8;
    private const int MostRollouts = 40;
    private const int MostPeople = 1_000_000;

    // Four rollouts of three arms in a town of 20,000 over 120 days, which two cores do in well under a second.
    private const double PersonDays = 4 * 3 * 20_000 * 120;

    private SetUpCache? lastSetUp;

    // By the arm's resolved settings and the number of rollouts.
    private Dictionary<string, IReadOnlyList<DailyCounts>[]> lastRollouts = [];

    public static JobResult Inputs(RunRequest request, Job job)
    {
        IReadOnlyList<string> paths = Bind(request, job).Scenario.Document.Files.Paths;
        IEnumerable<string> streets = paths.Where(path => Path.GetFileName(path) == RegionFolder.FileName)
            .Select(path => Path.Combine(Path.GetDirectoryName(path)!, StreetMap.FileName))
            .Where(File.Exists);
        using var output = new Output();
        output.WriteTable("inputs", ["path"], paths.Concat(streets).Select(object?[] (path) => [path]));
        return output.Result(job, new Digest());
    }

    public JobResult Run(RunRequest request, Job job)
    {
        (BoundScenario scenario, int threads) = Bind(request, job);
        RequireSmall(scenario);
        var cache = new SetUpCache(threads, job.Cancellation);
        PreparedRun run = cache.Reusing(lastSetUp, () => new PreparedRun(scenario, cache, MostArms));
        lastSetUp = cache;

        IReadOnlyList<DailyCounts>[][] rollouts = Simulate(scenario, run, threads, job.Cancellation);
        using var output = new Output();
        IEnumerable<int> arms = Enumerable.Range(0, run.Arms.Count);
        output.WriteTable("arms", ["arm", "people", "rollouts"], arms.Select(object?[] (i) =>
            [scenario.Arms[i].Arm.Name, PeopleOf(run.Arms[i]), rollouts[i].Length]));
        output.WriteTable(
            "curves", RoughCurves.Columns, arms.SelectMany(i => RoughCurves.Rows(scenario.Arms[i].Arm, rollouts[i])));
        IEnumerable<string> siteTypes = run.Arms[0].Simulation.Setting.World.Region?.SiteTypeNames ?? [];
        output.WriteTable("site_types", ["type"], siteTypes.Select(object?[] (type) => [type]));
        if (scenario.Arms.Count > MostArms)
        {
            job.Warn(new Notice(
                Codes.TooLarge, null, $"The preview shows the first {MostArms} of {scenario.Arms.Count:N0} arms."));
        }

        return output.Result(job, new Digest().Line(Settings(scenario, 0)));
    }

    private static (BoundScenario Scenario, int Threads) Bind(RunRequest request, Job job)
    {
        var scenario = new BoundScenario(request.Load(job));
        RunJob.RequireSeeds(scenario);
        return (scenario, MemoryBudget.Here(scenario).Threads(request.Threads, job.Warn));
    }

    private static void RequireSmall(BoundScenario scenario)
    {
        if (scenario.Arms.Take(MostArms).Any(arm => Simulation.EstimatePeople(arm.Arm.Scenario) > MostPeople))
        {
            throw new InputException(new Notice(
                Codes.TooLarge, null, $"A preview has at most {MostPeople:N0} people. Run it in full, or try fewer first."));
        }
    }

    private static int PeopleOf(PreparedArm arm) => arm.Simulation.Setting.World.People.Count;

    private static string Settings(BoundScenario scenario, int arm) =>
        TomlText.Document(scenario.Document.Resolved(scenario.Arms[arm].Arm.Scenario));

    private IReadOnlyList<DailyCounts>[][] Simulate(
        BoundScenario scenario, PreparedRun run, int threads, CancellationToken cancellation)
    {
        double oneOfEach = run.Arms.Sum(arm => (double)PeopleOf(arm) * arm.Simulation.Scenario.Days);
        int affordable = (int)Math.Clamp(Math.Round(PersonDays / oneOfEach), 1, MostRollouts);
        int[] counts = [.. run.Arms.Select(arm => Math.Min(affordable, arm.Simulation.Scenario.Rollouts))];
        string[] keys = [.. counts.Select((count, arm) => $"{count}\n{Settings(scenario, arm)}")];

        // A file may have changed under its name.
        bool readsFiles = scenario.Document.Files.Paths.Count > 0;
        IReadOnlyList<DailyCounts>[][] rollouts = [.. keys.Select((key, arm) =>
            (readsFiles ? null : lastRollouts.GetValueOrDefault(key)) ?? new IReadOnlyList<DailyCounts>[counts[arm]])];
        lastRollouts = keys.Zip(rollouts).DistinctBy(arm => arm.First).ToDictionary();

        // What a cancelled preview finished stays in place for the next.
        (int Arm, int Rollout)[] missing =
        [
            .. from arm in Enumerable.Range(0, counts.Length)
               from rollout in Enumerable.Range(0, counts[arm])
               where rollouts[arm][rollout] is null
               select (arm, rollout),
        ];
        Workers.Each(missing, Run, threads, cancellation);
        return rollouts;

        void Run((int Arm, int Rollout) task, CancellationToken stop)
        {
            var options = new RolloutOptions { CountsOnly = true, Cancellation = stop };
            rollouts[task.Arm][task.Rollout] = scenario.Arms[task.Arm].DocumentOf(task.Rollout)
                .Placed(() => run.Arms[task.Arm].Run(options, task.Rollout).Daily.ToArray());
        }
    }
}
