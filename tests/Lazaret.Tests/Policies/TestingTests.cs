using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Policies;
using Lazaret.Tests.SiteWorld;
using TestResult = Lazaret.Epidemics.TestResult;

namespace Lazaret.Tests.Policies;

public sealed class TestingTests
{
    // 1,000 of 3,000 people are infected at the start and nobody else ever is. Symptoms begin at hour 36 and end at 240.
    private static readonly Scenario Cohort = new()
    {
        Population = 3000,
        Days = 20,
        Disease = Towns.Clockwork,
        Seeds = new() { Exposed = 1000 },
        Transmission = new() { SiteRatePerHour = 0, HouseholdRatePerHour = 0 },
    };

    // One household of three, whose first member falls ill and gets a result at hour 48.
    private static readonly Scenario Family = Cohort with
    {
        Population = null,
        Region = Towns.OneSite(3, 0, householdSize: 3),
        Seeds = new() { Exposed = 1 },
        Testing = new() { DelayHours = 0 },
    };

    [Theory]
    [InlineData(24, 48, 48, 96)]
    [InlineData(0, 0.5, 36, 36.5)]
    [InlineData(10, 0, 40, 40)]
    [InlineData(72, 3, 72, 75)]
    public void Samples_wait_for_the_batch_and_results_for_the_delay(double every, double delay, double sampled, double known)
    {
        Scenario scenario = Cohort with { Testing = new() { EveryHours = every, DelayHours = delay } };

        Assert.Equal(
            Enumerable.Repeat((sampled, known), 1000), Results(scenario).Select(seen => (seen.Result.SampledAt, seen.Known)));
        Assert.Equal(1000 * (240 - known) / 24, scenario.Run().Metrics["isolated_person_days"], 0.01);
        Assert.Equal(Enumerable.Range(0, 20).Select(day => day >= (int)known / 24 && day < 10 ? 1000 : 0),
            scenario.Run().Daily.Select(day => day.Isolated));
    }

    [Theory]
    [InlineData(24)]
    [InlineData(0)]
    public void Capacity_limits_each_day_and_the_rest_wait(double every) => Assert.Equal([300, 300, 300, 100],
        Results(Cohort with { Testing = new() { CapacityPerDay = 300, EveryHours = every } })
            .CountBy(seen => (int)(seen.Result.SampledAt / 24)).Select(day => day.Value));

    [Fact]
    public void Results_err_at_the_stated_rates()
    {
        var seen = Results(Cohort with
        {
            Days = 1,
            Testing = new() { RandomSharePerDay = 1, DelayHours = 0, Sensitivity = 0.7, Specificity = 0.9 },
        }).ToLookup(seen => seen.WasCase, seen => seen.Result.Positive);

        Towns.AssertShare(0.7, seen[true].Count(positive => positive), 1000);
        Towns.AssertShare(0.1, seen[false].Count(positive => positive), 2000);
    }

    [Fact]
    public void The_exposed_are_found_unless_the_test_or_its_curve_says_otherwise()
    {
        Scenario latent = Cohort with
        {
            Days = 3,
            Disease = Towns.Clockwork with { Latent = Towns.Exactly(5) },
            Testing = new() { RandomSharePerDay = 1, DelayHours = 0 },
        };
        int[] Positives(Scenario scenario) => [.. scenario.Run().Daily.Select(day => day.CumulativePositive)];

        Assert.Equal([1000, 1000, 1000], Positives(latent));
        Assert.Equal([0, 0, 0], Positives(latent with { Testing = latent.Testing! with { DetectsExposed = false } }));
        Assert.Equal(
            [0, 0, 1000], Positives(latent with { Disease = latent.Disease! with { TestSensitivityByDay = [0, 0, 1] } }));
    }

    [Fact]
    public void A_patient_tests_positive_even_if_the_exposed_do_not() => Assert.Equal(1, (Family with
    {
        Disease = Towns.Clockwork with { Hospitalization = 1, OnsetToAdmission = Towns.Exactly(0.1) },
        Testing = new() { DetectsExposed = false },
    }).Run().Metrics["positive"]);

    [Fact]
    public void Someone_who_has_recovered_by_their_result_is_not_quarantined_with_their_household() => Assert.Equal(2 * 3,
        (Family with
        {
            Immunity = new() { Duration = Towns.Exactly(100) },
            Testing = new() { DelayHours = 240 },
            Quarantine = new() { Days = 3, Household = true },
        }).Run().Metrics["isolated_person_days"]);

    [Fact]
    public void A_false_positive_isolates_for_the_length_of_a_quarantine() => Assert.Equal(3 * 5,
        (Family with
        {
            Seeds = new(),
            Quarantine = new() { Days = 5 },
            Testing = new() { To = 0, RandomSharePerDay = 1, Specificity = 0 },
        }).Run().Metrics["isolated_person_days"]);

    [Fact]
    public void Instant_false_positives_and_tracing_cannot_run_away()
    {
        Scenario scenario = Towns.Outbreak with
        {
            Population = 300,
            Days = 10,
            Testing = new() { EveryHours = 0, DelayHours = 0, Specificity = 0.5 },
            Quarantine = new() { Days = 0 },
            Tracing = new() { Test = true },
        };

        Assert.InRange(scenario.Run().Metrics["tests"], 300, 300 * 11);
    }

    [Fact]
    public void Who_is_tested_follows_symptoms_ages_period_and_users()
    {
        double Tests(TestingSettings testing, UserSettings? users = null) =>
            (Cohort with { Testing = testing, Users = users }).Run().Metrics["tests"];

        Assert.Equal(0, Tests(new() { Symptomatic = false }));
        Assert.Equal(0, Tests(new() { From = 2 }));
        Towns.AssertShare(0.3, (int)Tests(new() { SymptomaticShare = 0.3 }), 1000);
        Assert.Equal(3 * 150, Tests(new() { Symptomatic = false, RandomSharePerDay = 0.05, From = 4, To = 6 }));
        Assert.Equal(20 * 30, Tests(new() { Symptomatic = false, RandomSharePerDay = 0.05 }, new() { Share = 0.2 }));
        Assert.Equal([2, 3],
            Results(Cohort with { Testing = new() { RandomSharePerDay = 0.1, MinAge = 20, MaxAge = 39 } })
                .Select(seen => seen.Age).Distinct().Order());
        Assert.Equal([8],
            Results(Cohort with { Testing = new() { Symptomatic = false, RandomSharePerDay = new(("80+", 0.1)) } })
                .Select(seen => seen.Age).Distinct());
    }

    [Fact]
    public void Isolation_can_be_off_or_partly_kept()
    {
        int Isolated(TestingSettings testing) => (Cohort with { Testing = testing }).Run().Daily[5].Isolated;

        Assert.Equal(0, Isolated(new() { Isolate = false }));
        Towns.AssertShare(0.6, Isolated(new() { IsolationCompliance = 0.6 }), 1000);
    }

    [Fact]
    public void A_queue_by_risk_serves_the_symptomatic_before_random_tests()
    {
        int FoundOnDayTwo(QueueOrder order) => Results(
            Cohort with { Testing = new() { Queue = order, CapacityPerDay = 200, RandomSharePerDay = 0.3 } })
            .Count(seen => seen.Result is { SampledAt: 48, Reason: TestReason.Symptoms });

        Assert.Equal((0, 200), (FoundOnDayTwo(QueueOrder.FirstCome), FoundOnDayTwo(QueueOrder.Risk)));
    }

    [Theory]
    [InlineData(false, false, true, 8)]
    [InlineData(true, false, true, 8 + (2 * 6))]
    [InlineData(true, true, true, 8 + (2 * 1))]
    [InlineData(true, true, false, 8 + (2 * 6))]
    public void A_household_is_quarantined_until_time_or_a_negative_test_ends_it(
        bool quarantined, bool tested, bool released, double personDays)
    {
        RolloutResult result = (Family with
        {
            Quarantine = new() { Days = 6, Household = quarantined, TestHousehold = tested, ReleaseOnNegative = released },
        }).Run();

        Assert.Equal(personDays, result.Metrics["isolated_person_days"]);
        Assert.Equal(tested ? 3 : 1, result.Metrics["tests"]);
    }

    [Fact]
    public void Quarantine_is_kept_by_the_stated_share()
    {
        Scenario scenario = Cohort with { Testing = new(), Quarantine = new() { Household = true } };
        int Quarantined(double compliance) =>
            (scenario with { Quarantine = scenario.Quarantine! with { Compliance = compliance } }).Run().Daily[12].Isolated;

        Assert.Equal(0.4, (double)Quarantined(0.4) / Quarantined(1), 0.05);
    }

    [Fact]
    public void Someone_released_in_the_morning_can_infect_that_same_day()
    {
        // Person 0 is infectious, and quarantined over midnight. Their only meeting is on the afternoon of their release.
        Scenario scenario = new()
        {
            Days = 2,
            Disease = Towns.Clockwork,
            Mobility = Towns.Recorded(new(0, 0, 38, 40), new(1, 0, 38, 40)),
            Transmission = new() { SiteRatePerHour = 50 },
        };
        int Cases(double release) => scenario.After(epidemic => epidemic.Cases.Length, epidemic =>
        {
            Towns.SeedFirstPerson(epidemic);
            epidemic.Add(new Detention(epidemic, release));
        });

        Assert.Equal((2, 1), (Cases(release: 30), Cases(release: 39)));
    }

    private static List<(TestResult Result, double Known, bool WasCase, int Age)> Results(Scenario scenario) =>
        scenario.After(epidemic => epidemic.Find<Listener>()!.Seen, epidemic => epidemic.Observe(new Listener(epidemic.View)));

    private sealed class Listener(RolloutView rollout) : Observer
    {
        public List<(TestResult, double, bool, int)> Seen { get; } = [];

        public override void OnResult(in TestResult result) =>
            Seen.Add((result, rollout.Now, rollout.HealthOf(result.Person).Case >= 0, rollout.People.AgeGroupOf(result.Person)));
    }

    private sealed class Detention(Epidemic epidemic, double release) : Intervention
    {
        public override void OnStart()
        {
            epidemic.Confinement.Quarantine(0, until: 500);
            epidemic.Remind(this, release);
        }

        public override void OnReminder(int person, int detail) => epidemic.Confinement.Release(0);
    }
}
