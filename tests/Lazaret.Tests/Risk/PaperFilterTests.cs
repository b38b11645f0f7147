using Lazaret.Diseases;
using Lazaret.Experiments;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Randomness;
using Lazaret.Risk;
using Lazaret.Risk.Ensemble;
using Lazaret.Settings;
using Lazaret.Tests.NetworkWorld;

namespace Lazaret.Tests.Risk;

public class PaperFilterTests
{
    private static readonly EnsembleSettings Preset =
        (EnsembleSettings)((IHasPresets)new EnsembleSettings()).Presets["schneider-2022"];

    private static readonly Assumptions Paper = Assumptions.Of(new SeihrdCourses(new SeihrdSettings()));

    public static TheoryData<string> Changes => [.. Changed.Keys];

    private static Dictionary<string, EnsembleSettings> Changed => new()
    {
        ["same_day"] = Preset with { SameDay = true },
        ["spin_up_days"] = Preset with { SpinUpDays = 2 },
        ["exact_observations"] = Preset with { ExactObservations = false },
        ["learn_parameters"] = Preset with { LearnParameters = false },
        ["renormalize"] = Preset with { Renormalize = true },
        ["record_regularization"] = Preset with { RecordRegularization = 0 },
    };

    [Fact]
    public void The_preset_isolates_few_and_the_symmetric_adjustment_in_its_place_isolates_most()
    {
        const int People = 1500;
        const int DaysOfControl = 30;
        static double Isolated(EnsembleSettings ensemble) => (SmallNetwork.Tested with
        {
            Days = 9 + DaysOfControl,
            Network = new NetworkSettings { People = People },
            Seeds = new SeedSettings { InfectiousShare = 0.0016 },
            Users = new UserSettings { Share = 0.75, Selection = UserSelection.Neighborhood },
            Testing = SmallNetwork.Tested.Testing! with
            {
                From = 8,
                RandomSharePerDay = 0.05,
                Sensitivity = 0.88,
                Specificity = 0.99,
            },
            Risk = new RiskSettings { IsolateBy = RiskMethod.EnsembleKalman, From = 9, Ensemble = ensemble },
        }).Run().Metrics["isolated_person_days"] / (People * DaysOfControl);

        Assert.InRange(Isolated(Preset), 0.01, 0.14);
        Assert.InRange(Isolated(Preset with { Adjustment = Adjustment.Symmetric }), 0.5, 1);
    }

    [Fact]
    public void The_preset_counts_a_result_from_the_next_day_also_after_resuming()
    {
        static EnsembleKalmanEstimator Filter() => new(
            new Roster(50), Paper with { Prevalence = 0.02 }, Preset, RandomKey.FromSeed(1), new ParallelOptions());
        EnsembleKalmanEstimator filter = Filter();
        filter.Advance(new DailyEvidence(0, default, [new Observation(7, 24, ObservationKind.Test, true, 0.88f, 0.99f)]));
        float onTheDay = filter.StatesOf(7).Infectious;
        EnsembleKalmanEstimator resumed = Filter();
        resumed.Resume(filter.Summarize());
        filter.Advance(new DailyEvidence(1, default, []));
        resumed.Advance(new DailyEvidence(1, default, []));

        Assert.InRange(onTheDay, 0, 0.1);
        Assert.InRange(filter.StatesOf(7).Infectious, 0.3, 0.7);
        Assert.Equal(filter.StatesOf(7), resumed.StatesOf(7));
    }

    [Theory]
    [MemberData(nameof(Changes))]
    public void Settings_act_on_the_preset_too(string key)
    {
        static float[] Scores(EnsembleSettings settings, int threads) => RandomEvidence.Scores(
            new EnsembleKalmanEstimator(
                new Roster(300), Paper, settings with { Members = 12 }, RandomKey.FromSeed(1),
                new ParallelOptions { MaxDegreeOfParallelism = threads }),
            300, 10, seed: 1);
        float[] changed = Scores(Changed[key], 1);

        Assert.NotEqual(Scores(Preset, 1), changed);
        Assert.Equal(changed, Scores(Changed[key], 2));
        Assert.All(changed, risk => Assert.InRange(risk, 0, 1));
    }

    [Fact]
    public void Before_any_observation_the_learnt_parameters_are_the_priors_in_the_diseases_units()
    {
        RolloutResult result = (SmallNetwork.Free with
        {
            Days = 3,
            Network = new NetworkSettings { People = 400, Course = new SeihrdSettings { LatentDays = 7.4 } },
            Risk = new RiskSettings
            {
                Methods = [RiskMethod.EnsembleKalman],
                ScoreOn = [2],
                AssumedRateFactor = 2,
                Ensemble = Preset,
            },
        }).Run();

        // The standard deviations of the gamma priors, with the latent one doubled, and of N(12, 3²) / 12, doubled.
        double[] spreads = [2 * 2 * Math.Sqrt(1.35), 2 * Math.Sqrt(1.1), 4, 2 * 0.25];
        double[] means = [7.4, 3.2, 5, 2];
        Assert.Equal([7.4, 3.2, 5, 1], result.Column("learnt", "truth"));
        Assert.All(result.Column("learnt", "mean").Zip(means), pair => Assert.Equal(1, pair.First / pair.Second, 0.02));
        Assert.All(result.Column("learnt", "spread").Zip(spreads), pair => Assert.Equal(1, pair.First / pair.Second, 0.03));

        // A mean of 100 members has a tenth of their spread.
        double width = result.Column("learnt", "high")[2] - result.Column("learnt", "low")[2];
        Assert.Equal(2 * 1.645 * 0.4, width, 0.15);
    }

    [Fact]
    public void Spells_of_isolation_join_until_there_is_a_free_day()
    {
        var spells = new IsolationSpells();
        (int Person, int From)[] orders = [(1, 0), (2, 0), (1, 2), (2, 5), (1, 8), (3, 17), (4, 15)];
        Array.ForEach(orders, order => spells.Add(order.Person, order.From, order.From + 5));
        var result = spells.Table(20).Columns.ToDictionary(column => column.Name, column => column.Numbers!);

        Assert.Equal([3, 5, 7, 10], result["days"]);
        Assert.Equal([0, 1, 1, 1], result["spells"]);
        Assert.Equal([1, 1, 0, 0], result["unfinished"]);
    }

    [Fact]
    public void The_spells_add_up_to_the_days_in_isolation()
    {
        RolloutResult result = (SmallNetwork.Tested with
        {
            Risk = new RiskSettings { IsolateBy = RiskMethod.Tracing, DelayDays = 1 },
        }).Run();
        double[] Column(string name) => result.Column("isolation_lengths", name);
        double days = Column("days").Zip(Column("spells"), Column("unfinished")).Sum(row => row.First * (row.Second + row.Third));

        Assert.True(days > 0);
        Assert.Equal(result.Metrics["isolated_person_days"], days, 0.01 * days);
    }

    [Fact]
    public void Averaging_the_contacts_with_non_users_keeps_their_sum_and_tells_the_isolated_apart()
    {
        Scenario scenario = SmallNetwork.Free with { Users = new UserSettings { Share = 0.5 } };
        float[] Outside(bool average) => new Simulation(scenario).Inspect(0, epidemic =>
        {
            for (int user = 0; user < 100; user++)
            {
                epidemic.Confinement.Isolate(epidemic.World.Users[user], 24);
            }

            var feed = new EvidenceFeed(epidemic.View, new RiskSettings { AverageOutsideContacts = average });
            return feed.Close(0).OutsideHazard.ToArray();
        });
        float[] own = Outside(false);
        float[] mean = Outside(true);

        Assert.All(mean[..100], hazard => Assert.Equal(own[..100].Average(), hazard));
        Assert.All(mean[100..], hazard => Assert.Equal(own[100..].Average(), hazard));
        Assert.True(mean[0] < mean[^1] / 5);
    }
}
