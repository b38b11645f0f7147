using System.Collections.Concurrent;
using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Randomness;
using Lazaret.Regions;
using Lazaret.Settings;
using Lazaret.SiteWorld;

namespace Lazaret.Experiments;

/// <summary>How much of a rollout is wanted.</summary>
internal sealed record RolloutOptions
{
    /// <summary>Skip the analyses: no tables, and only the metrics that every world has.</summary>
    public bool CountsOnly { get; init; }

    /// <summary>Skip only the analyses of who infected whom and where, which can take longer than a small outbreak.</summary>
    public bool WithoutAnalyses { get; init; }

    /// <summary>Ends the rollout after the first day, given with its counts, of which this is true.</summary>
    public Func<int, DailyCounts, bool>? StopAfter { get; init; }

    /// <summary>Adds to the rollout, after the parts that its scenario asks for and before its first day.</summary>
    public Action<Epidemic>? Extend { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>One scenario, checked and set up, that runs any rollout on any thread.</summary>
internal sealed class Simulation
{
    // Idle buffers, shared with the cache's other simulations of as many people. A rollout that throws returns none.
    private readonly ConcurrentBag<Workspace> workspaces;

    /// <summary>Throws <see cref="InputException"/>, placed at a key, if the scenario cannot run.</summary>
    public Simulation(Scenario scenario, SetUpCache? cache = null)
    {
        cache ??= new SetUpCache();
        SettingsCheck.Check(scenario);
        Setting = SetUp(scenario, cache);
        workspaces = cache.Workspaces(Setting.World.People.Count);

        // Building a rollout resolves every name in the interventions, so their mistakes show before anything runs.
        Inspect(0, _ => true);
        Notices = [.. Setting.World.Notices, .. Setting.Selections.Notices];
        if (new RateSetUp(scenario, cache, SetUp).Find() is { } spread)
        {
            Setting = Setting with { RateScale = spread.RateScale, HouseholdScale = spread.HouseholdScale };
            RateSetUp.Describe(spread, Findings, Notices);
        }

        Setting.World.Describe(Findings, Setting.RateScale, Setting.HouseholdScale);
    }

    public Setting Setting { get; }

    public Scenario Scenario => Setting.Scenario;

    /// <summary>What set-up found, by name, for <c>check</c>, <c>run.json</c> and the report.</summary>
    public OrderedDictionary<string, double> Findings { get; } = [];

    /// <summary>What set-up had to add, borrow or hold back.</summary>
    public List<Notice> Notices { get; }

    /// <summary>
    /// Roughly the most memory that a scenario needs on this many threads, were nearly everyone infected once. Files
    /// that are already read, such as recordings and edge lists, do not count, and neither do exports.
    /// </summary>
    public static long EstimateBytes(Scenario scenario, int threads)
    {
        const long BytesPerHabit = 8, SharedBytes = 50, PostBytes = 60, GraphBytes = 250, ThreadBytes = 400, RiskBytes = 3000;
        bool onNetwork = scenario.Model == Model.Network;
        long habits = scenario.Mobility.IsRecorded
            ? 0
            : (scenario.Region?.SiteTypes ?? Profile.Switzerland.SiteTypes)
                .Sum(type => (scenario.HasSociety ? Errands.TypeCalled(type.Name) ?? type : type).UsualSites);
        long perThread = ThreadBytes + (scenario.Risk is null ? 0 : RiskBytes);
        long shared = SharedBytes + (onNetwork ? GraphBytes : habits * BytesPerHabit) + (scenario.HasSociety ? PostBytes : 0);
        return EstimatePeople(scenario) * (shared + (Math.Min(threads, scenario.Rollouts) * perThread));
    }

    /// <summary>Roughly how many people a scenario has, without those of recordings and edge lists.</summary>
    public static long EstimatePeople(Scenario scenario)
    {
        long unlisted = scenario.Mobility.IsRecorded ? 0 : (2 * scenario.Institution?.Members) ?? SyntheticTown.DefaultPopulation;
        return scenario.Model == Model.Network
            ? scenario.Network?.People ?? 0
            : scenario.Population ?? scenario.Region?.Population ?? unlisted;
    }

    public RolloutResult Run(int rollout, RolloutOptions? options = null) => Inspect(rollout, epidemic =>
    {
        options?.Extend?.Invoke(epidemic);
        epidemic.Run(options?.StopAfter, options?.Cancellation ?? default);
        var report = new RolloutReport { WithoutAnalyses = options?.WithoutAnalyses ?? false };
        AddTotals(epidemic, report.Metrics);
        if (options is not { CountsOnly: true })
        {
            epidemic.Report(report);
        }

        return new RolloutResult { Rollout = rollout, Daily = epidemic.Daily, Metrics = report.Metrics, Tables = report.Tables };
    });

    /// <summary>Builds a rollout and lends it, not yet run, to <paramref name="use"/>.</summary>
    public T Inspect<T>(int rollout, Func<Epidemic, T> use)
    {
        Workspace workspace = workspaces.TryTake(out Workspace? idle) ? idle : new Workspace();
        T result = use(RolloutBuilder.Build(Setting, rollout, workspace));
        workspaces.Add(workspace);
        return result;
    }

    private static Setting SetUp(Scenario scenario, SetUpCache cache)
    {
        IWorld world = scenario.Model == Model.Network ? new ContactNetworkWorld(scenario, cache) : new Town(scenario, cache);
        var runKey = RandomKey.FromSeed(scenario.Seed);
        var covariates = new ItemsOf<Covariate>(scenario.Covariates);
        Hosts hosts = cache.Get(
            (world.People, world.Disease.Susceptibility, covariates, scenario.Immunity, scenario.Seed),
            () => new Hosts(world.People, world.Disease.Susceptibility, scenario.Covariates, scenario.Immunity, runKey));
        var selections = new Selections(scenario, world, hosts, cache);
        return new Setting(scenario, world, hosts, new Pathogen(world.Disease, scenario), selections);
    }

    private static void AddTotals(Epidemic epidemic, OrderedDictionary<string, double> metrics)
    {
        DailyCounts last = epidemic.Daily[^1];
        metrics["infected"] = last.CumulativeInfected;
        metrics["positive"] = last.CumulativePositive;
        metrics["hospitalized"] = last.CumulativeHospitalized;
        metrics["dead"] = last.Dead;
        CaseRegister? register = epidemic.Find<CaseRegister>();
        long unqueued = register?.ScreeningTests + register?.ConfirmingTests ?? 0;
        metrics["tests"] = (epidemic.Find<TestQueue>()?.SamplesTaken ?? 0) + unqueued;
        metrics["peak_infectious"] = epidemic.Daily.Max(day => day.Infectious);
        metrics["peak_hospitalized"] = epidemic.Daily.Max(day => day.Hospitalized);
        metrics["isolated_person_days"] = Math.Round(epidemic.Confinement.PersonHours / Clock.HoursPerDay, 3);
        metrics["peak_intensive_care"] = epidemic.Daily.Max(day => day.IntensiveCare);
        metrics["doses"] = last.CumulativeDoses;
        metrics["screening_tests"] = register?.ScreeningTests ?? 0;
        metrics["false_positives"] = register?.FalsePositives ?? 0;
    }
}
