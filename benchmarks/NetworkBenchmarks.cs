using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Risk;
using Lazaret.Risk.Ensemble;
using Lazaret.Settings;

namespace Lazaret.Benchmarks;

internal sealed class NetworkWorldBenchmark : IBenchmark
{
    /// <summary>The free epidemic of Schneider et al. at their size.</summary>
    public static Scenario Paper { get; } = new()
    {
        Model = Model.Network,
        Days = 127,
        Network = new NetworkSettings { People = 97_942 },
        Seeds = new SeedSettings { InfectiousShare = 0.0016 },
    };

    public string Name => "network";

    public string Description => "127 days on 97,942 people, against drawing every edge's contacts on every day";

    public void Run(string[] arguments)
    {
        Simulation simulation = null!;
        double setUp = Timing.ProcessorSeconds(() => simulation = new Simulation(Paper));
        int rollout = 0;
        double seconds = Timing.MedianProcessorSeconds(3, () => simulation.Run(rollout++));
        double everyEdge = Paper.Days * simulation.Inspect(0, epidemic =>
        {
            void DrawOneDay() => epidemic.Contacts.MeetingsOn(0, epidemic.Workspace.List<Meeting>("all"));
            return Timing.MedianProcessorSeconds(3, DrawOneDay);
        });
        Console.WriteLine(
            $"set-up {setUp:0.00} s; rollout {seconds:0.00} s; every edge {everyEdge:0.0} s; ratio {everyEdge / seconds:0.0}");
    }
}

internal sealed class EstimatorBenchmark : IBenchmark
{
    private const int Days = 24, WarmDays = 14;

    public string Name => "estimator";

    public string Description => "[METHOD | schneider-2022] one estimator on 97,942 people with 5% tested daily";

    public void Run(string[] arguments)
    {
        Scenario scenario = NetworkWorldBenchmark.Paper with
        {
            Days = Days + 1,
            Testing = new TestingSettings
            {
                Symptomatic = false,
                RandomSharePerDay = 0.05,
                Sensitivity = 0.88,
                Specificity = 0.99,
                DelayHours = 0,
                Isolate = false,
            },
        };
        var simulation = new Simulation(scenario);
        var usual = new RiskSettings();
        string name = arguments.FirstOrDefault("message-passing");
        if (((IHasPresets)usual.Ensemble).Presets.GetValueOrDefault(name) is EnsembleSettings preset)
        {
            Compare(simulation, name, RiskMethod.EnsembleKalman, usual with { Ensemble = preset }, RiskMethod.EnsembleKalman);
            return;
        }

        RiskMethod[] methods = Enum.GetValues<RiskMethod>();
        string[] names = [.. methods.Select(choice => SettingKeys.NameOf(choice))];
        Compare(simulation, name, methods[Names.Find(names, name, "method", "METHOD")], usual, RiskMethod.Exposure);
    }

    private static void Compare(Simulation simulation, string name, RiskMethod method, RiskSettings settings, RiskMethod baseline)
    {
        double seconds = PerPersonDay(simulation, method, settings);
        double megabytes = Timing.PeakMegabytes();
        double ratio = seconds / PerPersonDay(simulation, baseline, new RiskSettings());
        Console.WriteLine(
            $"{name}: {seconds * 1e6:0.00} µs a person-day, {ratio:0.0} times {SettingKeys.NameOf(baseline)}; "
            + $"peak {megabytes:0} MB with the world");
    }

    private static double PerPersonDay(Simulation world, RiskMethod method, RiskSettings settings) => world.Inspect(0, epidemic =>
    {
        EvidenceFeed feed = epidemic.Observe(new EvidenceFeed(epidemic.View, settings));
        IRiskEstimator estimator = new RiskWatch(epidemic, settings, feed).Factory().Create(method);
        Stopwatch watch = epidemic.Add(new Stopwatch(feed, estimator, epidemic.People.Count));
        epidemic.Run();
        return watch.Seconds.Skip(WarmDays).Order().ElementAt((Days - WarmDays) / 2) / epidemic.People.Count;
    });

    private sealed class Stopwatch(EvidenceFeed feed, IRiskEstimator estimator, int people) : Intervention
    {
        private readonly float[] risk = new float[people];

        public List<double> Seconds { get; } = [];

        public override void AfterMidnightTests(int day)
        {
            if (day > 0 && feed.Close(day - 1) is var evidence)
            {
                double advancing = Timing.ProcessorSeconds(() => estimator.Advance(evidence));
                double scoring = Timing.ProcessorSeconds(() => estimator.Score(risk));
                Seconds.Add(advancing + scoring);
            }
        }
    }
}
