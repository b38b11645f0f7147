using Lazaret.Diseases;
using Lazaret.Experiments;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.Randomness;
using Lazaret.Risk;
using Lazaret.Risk.Sampling;
using Lazaret.Tests.NetworkWorld;

namespace Lazaret.Tests.Risk.Sampling;

public class SamplingTests
{
    private static readonly RiskSettings Quick = new() { Sampling = new SamplingSettings { Sweeps = 90 } };
    private static readonly SeihrdCourses Paper = new(new SeihrdSettings());

    [Theory]
    [InlineData("households")]
    [InlineData("hospital_lyon_contacts.dat.gz")]
    public void It_ranks_an_independent_simulators_outbreaks_as_well_as_exposure_and_its_risks_come_true(string network)
    {
        TrialContacts contacts = network == "households"
            ? TrialContacts.Households(150)
            : TrialContacts.Read(network, Needs.Shared($"data/contacts/{network}"), firstHour: 13);
        var trial =
            new RiskTrial(contacts, IndependentOutbreak.RateFor(3, contacts.People, contacts.Contacts, TrialContacts.Days), 8);
        TrialScore sampled = trial.Score(new RiskScorer { Settings = new() { Sampling = new() { Sweeps = 200 } } });

        Assert.InRange(sampled.Area, trial.Score(new RiskScorer { Method = RiskMethod.Exposure }).Area - 0.01, 1);
        Assert.InRange(sampled.RiskOverPrevalence, 1 / 1.5, 1.5);
    }

    [Fact]
    public void A_presets_tables_keep_its_durations_and_its_infectiousness()
    {
        static NaturalHistory Tables(Disease disease) =>
            CourseSample.Tabulate(new CourseModel(disease, Paper.AgeGroups), Paper.AgeGroups.Length, disease, daysToTest: 2);
        NaturalHistory measles = Tables(Disease.Measles with { Fatality = 0 });
        NaturalHistory flu = Tables(Disease.Influenza);
        static double Mean(DayDistribution days) => days.Chances.ToArray().Select((chance, count) => chance * count).Sum();

        // The first infectious noon comes half a day after the latent period, on average.
        Assert.Equal(10.5, Mean(measles.Latent), 0.05);
        Assert.Equal(4 + 4, Mean(measles.Courses[0].ToRecovery), 0.05);
        Assert.Equal(4 + 2, Mean(measles.Courses[0].ToRecord), 0.1);
        Assert.Equal(4 + 2 - 0.5, Mean(measles.Courses[0].ToTest), 0.1);
        Assert.InRange(measles.Courses[0].SymptomsByDay[0], 0, 0.01);
        Assert.InRange(measles.Courses[0].SymptomsByDay[7], 0.8, 1);
        Assert.All(Disease.Influenza.InfectiousnessByDay, (factor, day) =>
        {
            Assert.Equal(1, flu.Levels[flu.Courses[0].LevelByDay[day]] / factor, 0.15);
            Assert.Equal(1, flu.Levels[flu.Courses[2].LevelByDay[day]] / (0.58 * factor), 0.15);
        });
    }

    [Fact]
    public void Days_that_have_left_the_window_are_remembered()
    {
        // Persons 0 and 1 live together, and 0 is a case on day 3. All three later meet person 3, a case on day 23.
        float[] RisksAndRemoved(int blockDays)
        {
            var model = new SamplingModel(UnknownDisease.NaturalHistory, [.. Enumerable.Repeat(new Host(1, 0, 0.01f), 4)])
            {
                Known = new KnownParameters { Rate = 2, BackgroundPerDay = 0.001, ForwardShare = 0, Start = new(0, 0.01, 0) },
                Sweeps = 1500,
            };
            var estimator = new SamplingEstimator(model, blockDays, RandomKey.FromSeed(1), new() { MaxDegreeOfParallelism = 1 });
            for (int day = 0; day < 28; day++)
            {
                IEnumerable<(int A, int B)> pairs = day < 20 ? [(0, 1)] : [(0, 3), (1, 3), (2, 3)];
                Observation[] seen = day is 3 or 23 ? [new(day == 3 ? 0 : 3, (24 * day) + 12, ObservationKind.Test, true)] : [];
                estimator.Advance(
                    new DailyEvidence(day, pairs.Select(pair => new Meeting(pair.A, pair.B, 8, 0.3f, 8)).ToArray(), seen));
            }

            Assert.Equal(SamplingEstimator.DaysSummedUp(28, blockDays), estimator.FirstDay);
            StateChances[] chances = [.. Enumerable.Range(0, 4).Select(estimator.StatesOf)];
            return [.. chances.Select(own => own.Infectious), .. chances.Select(own => own.Removed)];
        }

        float[] whole = RisksAndRemoved(14);

        Assert.True(whole[0] < whole[1] && whole[1] < whole[2] - 0.1);

        // A summary forgets how long someone has been infectious. Two of them make person 0 a little more likely to last
        // until day 20, and so to be the source of person 3. The manual gives this error.
        Assert.Equal(whole, RisksAndRemoved(7), (exact, summed) => Math.Abs(exact - summed) < 0.07);
    }

    [Fact]
    public void Chains_that_lie_apart_or_drift_disagree()
    {
        RandomStream random = RandomKey.FromSeed(1).Stream();
        double[] Draws(double shift, double drift) =>
            [.. Enumerable.Range(0, 400).Select(step => shift + (drift * step / 400) + random.Normal())];

        Assert.Equal(1, Convergence.SplitRHat([Draws(0, 0), Draws(0, 0)]), 0.01);
        Assert.InRange(Convergence.SplitRHat([Draws(0, 0), Draws(2, 0)]), 1.4, 1.7);
        Assert.InRange(Convergence.SplitRHat([Draws(0, 5), Draws(0, 5)]), 1.3, 1.7);
        Assert.Equal(1, Convergence.SplitRHat([[3, 3, 3, 3], [3, 3, 3, 3]]));
    }

    [Theory]
    [InlineData(Model.Network, 1)]
    [InlineData(Model.Network, 0.6)]
    [InlineData(Model.Sites, 1)]
    public void It_finds_the_infectious_in_both_worlds(Model world, double userShare)
    {
        Scenario scenario = world == Model.Network
            ? SmallNetwork.Tested with { Network = new NetworkSettings { People = 1200 } }
            : new Scenario
            {
                Population = 800,
                Days = 20,
                R0 = 4,
                Seeds = new SeedSettings { Exposed = 25 },
                Testing = new TestingSettings { DelayHours = 24 },
            };
        RolloutResult result = (scenario with
        {
            Users = new UserSettings { Share = userShare },
            Risk = Quick with { Methods = [RiskMethod.Sampling, RiskMethod.Exposure], ScoreOn = [18] },
        }).Run();

        Assert.InRange(result.Column("scores", "auc")[0], result.Column("scores", "auc")[1], 1);
        Assert.InRange(result.Column("scores", "mean_risk")[0] / result.Column("scores", "prevalence")[0], 1 / 1.5, 1.5);
    }

    [Fact]
    public void Isolation_by_it_prevents_infections()
    {
        var isolating = new RiskSettings
        {
            IsolateBy = RiskMethod.Sampling,
            From = 5,
            Threshold = 0.03,
            Sampling = new SamplingSettings { Sweeps = 30 },
        };
        double Infected(RiskSettings? risk) => (SmallNetwork.Tested with { Risk = risk }).Run().Metrics["infected"];

        Assert.InRange(Infected(isolating) / Infected(null), 0.05, 0.6);
    }
}
