using Lazaret.Diseases;
using Lazaret.Experiments;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Risk;
using Lazaret.Risk.Ensemble;
using Lazaret.Tests.NetworkWorld;

namespace Lazaret.Tests.Risk;

public class ClosedLoopTests
{
    private static readonly RiskSettings Isolating = new() { IsolateBy = RiskMethod.MessagePassing, From = 5, Threshold = 0.03 };

    private static readonly RiskSettings Everything = new()
    {
        Methods = [RiskMethod.MessagePassing, RiskMethod.EnsembleKalman, RiskMethod.Tracing],
        ScoreOn = [9],
        IsolateBy = RiskMethod.MessagePassing,
        TestBy = RiskMethod.MessagePassing,
        TestSharePerDay = 0.05,
        Threshold = 0.05,
        Sensors = new SensorSettings(),
        Serology = new SerologySettings { SharePerDay = 0.2 },
        Ensemble = new EnsembleSettings { Members = 8 },
    };

    private static readonly Dictionary<string, RiskSettings> Changed = new()
    {
        ["threshold"] = Everything with { Threshold = 0.1 },
        ["isolation_days"] = Everything with { IsolationDays = 1 },
        ["compliance"] = Everything with { Compliance = 0.5 },
        ["test_share_per_day"] = Everything with { TestSharePerDay = 0.1 },
        ["retest_days"] = Everything with { RetestDays = 8 },
        ["window_days"] = Everything with { WindowDays = 2 },
        ["passes_per_day"] = Everything with { PassesPerDay = 2 },
        ["trace_days"] = Everything with { TraceDays = 1 },
        ["trace_minutes"] = Everything with { TraceMinutes = 15 },
        ["flag_days"] = Everything with { FlagDays = 5 },
        ["prevalence"] = Everything with { Prevalence = 0.1 },
        ["background_per_day"] = Everything with { BackgroundPerDay = 0.01 },
        ["assumed_rate_factor"] = Everything with { AssumedRateFactor = 2 },
        ["symptom_report_share"] = Everything with { SymptomReportShare = 0.5 },
        ["sensors.share"] = Everything with { Sensors = new() { Share = 0.2 } },
        ["sensors.sensitivity"] = Everything with { Sensors = new() { Sensitivity = 0.9 } },
        ["sensors.specificity"] = Everything with { Sensors = new() { Specificity = 0.8 } },
        ["serology.share_per_day"] = Everything with { Serology = new() },
        ["serology.sensitivity"] = Everything with { Serology = Everything.Serology! with { Sensitivity = 0.4 } },
        ["serology.specificity"] = Everything with { Serology = Everything.Serology! with { Specificity = 0.7 } },
        ["ensemble.members"] = Everything with { Ensemble = new() { Members = 12 } },
        ["ensemble.adjustment"] = Everything with { Ensemble = Everything.Ensemble with { Adjustment = Adjustment.Rotating } },
        ["ensemble.same_day"] = Everything with { Ensemble = Everything.Ensemble with { SameDay = false } },
        ["ensemble.spin_up_days"] = Everything with { Ensemble = Everything.Ensemble with { SpinUpDays = 5 } },
        ["ensemble.closure"] = Everything with { Ensemble = Everything.Ensemble with { Closure = Closure.Ensemble } },
        ["ensemble.test_regularization"] = Everything with { Ensemble = Everything.Ensemble with { TestRegularization = 0 } },
        ["ensemble.record_regularization"] = Everything with { Ensemble = Everything.Ensemble with { RecordRegularization = 0 } },
        ["ensemble.inflation"] = Everything with { Ensemble = Everything.Ensemble with { Inflation = 1 } },
        ["ensemble.record_inflation"] = Everything with { Ensemble = Everything.Ensemble with { RecordInflation = 2 } },
        ["ensemble.inflation_noise"] = Everything with { Ensemble = Everything.Ensemble with { InflationNoise = 0.5 } },
        ["ensemble.exact_observations"] = Everything with { Ensemble = Everything.Ensemble with { ExactObservations = false } },
        ["ensemble.negative_readings"] = Everything with { Ensemble = Everything.Ensemble with { NegativeReadings = true } },
        ["ensemble.learn_parameters"] = Everything with { Ensemble = Everything.Ensemble with { LearnParameters = false } },
        ["ensemble.member_rates"] = Everything with { Ensemble = Everything.Ensemble with { MemberRates = true } },
        ["ensemble.renormalize"] = Everything with { Ensemble = Everything.Ensemble with { Renormalize = false } },
    };

    private static readonly Lazy<double[]> Unchanged = new(() => Fingerprint(Everything));

    public static TheoryData<string> Keys => [.. Changed.Keys];

    [Fact]
    public void Watching_changes_nothing_and_message_passing_beats_the_baselines()
    {
        Scenario scenario = SmallNetwork.Tested with { Network = new NetworkSettings { People = 1500 } };
        RolloutResult watched = (scenario with
        {
            Risk = new RiskSettings
            {
                Methods = [RiskMethod.TestOnly, RiskMethod.Tracing, RiskMethod.MessagePassing],
                ScoreOn = [20],
            },
        }).Run();
        double[] auc = watched.Column("scores", "auc");

        Assert.Equal(scenario.Run().Daily, watched.Daily);
        Assert.True(auc[0] > 0.5 && auc[2] > auc[1] + 0.05 && auc[2] > auc[0] + 0.05, string.Join(", ", auc));
        Assert.Equal(watched.Daily[19].Infectious / 1500.0, watched.Column("scores", "prevalence")[0], 1e-6);
    }

    [Fact]
    public void Isolation_by_risk_prevents_infections()
    {
        double Infected(RiskSettings? risk) =>
            Enumerable.Range(0, 3).Sum(rollout => (SmallNetwork.Tested with { Risk = risk }).Run(rollout).Metrics["infected"]);

        Assert.InRange(Infected(Isolating) / Infected(null), 0.05, 0.6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Isolation_lasts_from_the_first_flag_to_five_days_after_the_last(int delayDays)
    {
        RolloutResult result = (SmallNetwork.Tested with { Risk = Isolating with { To = 10, DelayDays = delayDays } }).Run();

        Assert.Equal(Enumerable.Range(5 + delayDays, 10), Enumerable.Range(0, 24).Where(day => result.Daily[day].Isolated > 0));
    }

    [Fact]
    public void A_budget_is_used_and_never_exceeded() => Assert.Equal(15,
        (SmallNetwork.Tested with
        {
            Users = new UserSettings { Share = 0.5 },
            Risk = Isolating with { Threshold = 0, IsolationBudget = 0.05 },
        }).Run().Daily.Max(day => day.Isolated));

    [Fact]
    public void Aimed_tests_find_more_cases_than_as_many_random_ones()
    {
        TestingSettings perfect = SmallNetwork.Tested.Testing! with { Specificity = 1, RandomSharePerDay = 0.05 };
        RolloutResult[] Runs(Scenario scenario) => [.. Enumerable.Range(0, 4).Select(rollout => scenario.Run(rollout))];
        RolloutResult[] random = Runs(SmallNetwork.Free with { Testing = perfect });
        RolloutResult[] aimed = Runs(SmallNetwork.Free with
        {
            Testing = perfect with { RandomSharePerDay = 0 },
            Risk = new RiskSettings { TestBy = RiskMethod.MessagePassing, TestSharePerDay = 0.05 },
        });

        Assert.InRange(aimed[0].Metrics["tests"], 0.85 * random[0].Metrics["tests"], random[0].Metrics["tests"]);
        Assert.True(aimed.Sum(run => run.Metrics["positive"]) > 1.5 * random.Sum(run => run.Metrics["positive"]));
    }

    [Fact]
    public void The_loop_closes_in_the_site_world_too()
    {
        var town = new Scenario
        {
            Population = 1500,
            Days = 20,
            R0 = 4,
            Seeds = new SeedSettings { Exposed = 25 },
            Testing = new TestingSettings { DelayHours = 24 },
        };
        RolloutResult free = (town with { Risk = new RiskSettings { ScoreOn = [15] } }).Run(),
            controlled = (town with { Risk = Isolating with { From = 0 } }).Run();

        Assert.InRange(free.Column("scores", "auc")[0], 0.75, 1);
        Assert.InRange(free.Column("scores", "mean_risk")[0] / free.Column("scores", "prevalence")[0], 0.5, 2);
        Assert.True(controlled.Metrics["infected"] < 0.8 * free.Metrics["infected"]);
    }

    [Theory]
    [MemberData(nameof(Keys))]
    public void Each_setting_changes_a_result(string key) => Assert.NotEqual(Unchanged.Value, Fingerprint(Changed[key]));

    [Fact]
    public void Settings_that_cannot_work_are_refused_at_their_key()
    {
        static string Refused(Scenario scenario) => Assert.Throws<InputException>(() => new Simulation(scenario)).Place;

        Assert.Equal("risk.score_on[2]", Refused(SmallNetwork.Free with { Risk = new RiskSettings { ScoreOn = [3, 24] } }));
        Assert.Equal(
            "risk.test_by", Refused(SmallNetwork.Free with { Risk = new RiskSettings { TestBy = RiskMethod.Exposure } }));
        Assert.Equal(
            "risk.isolation_budget", Refused(SmallNetwork.Free with { Risk = new RiskSettings { IsolationBudget = 0.1 } }));
        Assert.Equal(
            "users.share", Refused(SmallNetwork.Free with { Users = new UserSettings { Share = 0 }, Risk = new RiskSettings() }));
    }

    private static double[] Fingerprint(RiskSettings risk)
    {
        RolloutResult result =
            (SmallNetwork.Tested with { Days = 10, Network = new NetworkSettings { People = 300 }, Risk = risk }).Run();
        return [result.Metrics["isolated_person_days"], .. result.Column("scores", "mean_risk")];
    }
}
