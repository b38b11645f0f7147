using Lazaret.Diseases;
using Lazaret.NetworkWorld;
using Lazaret.Randomness;
using Lazaret.Risk;
using Lazaret.Risk.MessagePassing;
using Lazaret.Tests.NetworkWorld;

namespace Lazaret.Tests.Risk;

public class MessagePassingTests
{
    private static readonly SeihrdCourses Paper = new(new SeihrdSettings { Hospitalization = 0.2, CommunityFatality = 0 });
    private static readonly Assumptions Assumed = Assumptions.Of(Paper) with { Prevalence = 0.05, BackgroundPerDay = 0.001 };

    [Fact]
    public void One_person_is_filtered_exactly_even_as_the_window_slides() => Assert.InRange(
        LargestError(
            1, days: 12, window: 3, [],
            [Test(0, 2, false), Test(0, 5, true), Test(0, 6, false), Test(0, 9, true) with { Kind = ObservationKind.Serology }]),
        0,
        1e-5);

    [Fact]
    public void A_tree_of_contacts_agrees_with_exact_enumeration() => Assert.InRange(
        LargestError(
            5, days: 8, window: 14, [(0, 0, 1, 0.6f), (2, 1, 2, 0.5f), (3, 1, 3, 0.9f), (5, 3, 4, 0.4f)],
            [Test(0, 1, true), Test(2, 4, false), Test(3, 6, true), new(1, (6 * 24) + 5, ObservationKind.Hospital, true)]),
        0,
        0.005);

    [Fact]
    public void A_chain_of_people_who_meet_daily_is_exact_without_evidence_even_as_the_window_slides()
    {
        (int, int, int, float)[] contacts =
            [.. Enumerable.Range(0, 20).SelectMany(day => new[] { (day, 0, 1, 4f), (day, 1, 2, 0.3f) })];

        var mild = new SeihrdCourses(new SeihrdSettings { Hospitalization = 0, CommunityFatality = 0 });
        var estimator = new MessagePassingEstimator(new Roster(3), Assumed with { ByAge = Assumptions.Of(mild).ByAge }, 7);
        var exact = new ExactPosterior(3, 0.05, 0.001, unrecorded: 1);
        for (int day = 0; day < 20; day++)
        {
            estimator.Advance(DayOf(day, contacts, []));
            exact.Advance(DayOf(day, contacts, []));
        }

        Assert.InRange(LargestError(estimator, exact, 3), 0, 1e-4);
    }

    [Fact]
    public void A_pair_who_live_together_are_followed_in_a_crowd_too()
    {
        // The others have more brief contacts each day than are ever followed.
        Meeting[] crowd = [..
            from a in Enumerable.Range(2, 150)
            from b in Enumerable.Range(2, a - 2)
            select new Meeting(b, a, 0.01f, 0.001f, 0.01f)];
        float RiskAmong(Meeting[] others)
        {
            var estimator = new MessagePassingEstimator(new Roster(152), Assumed, 7);
            for (int day = 0; day < 12; day++)
            {
                estimator.Advance(new DailyEvidence(day, (Meeting[])[.. others, new(0, 1, 8, 4, 8)], []));
            }

            return estimator.StatesOf(0).Infectious;
        }

        Assert.Equal(RiskAmong([]), RiskAmong(crowd), 1e-6);
    }

    [Fact]
    public void A_tree_of_contacts_is_solved_exactly_where_infection_can_pass_only_one_way()
    {
        // Each contact's second person is known not to be infectious as that day ends, nor recovered.
        (int Day, int A, int B, float Hazard)[] contacts = [(0, 0, 1, 0.6f), (2, 1, 2, 0.5f), (3, 1, 3, 0.9f), (5, 3, 4, 0.4f)];
        Observation[] healthy = [.. contacts.SelectMany(pair => new[] { ObservationKind.Test, ObservationKind.Serology }
            .Select(kind => new Observation(pair.B, 24 * (pair.Day + 1), kind, false)))];

        Assert.InRange(
            LargestError(5, 8, 14, contacts,
                [.. healthy, Test(2, 4, false), Test(3, 6, true), new(1, (6 * 24) + 5, ObservationKind.Hospital, true)]),
            0, 1e-4);
    }

    [Fact]
    public void Blame_reaches_the_infector_and_then_their_other_contacts()
    {
        (int, int, int, float)[] contacts = [(0, 0, 1, 1), (1, 0, 2, 1)];
        float Sibling(params Observation[] seen) => Run(3, 5, 14, 1, contacts, seen).StatesOf(2).Infectious;

        Assert.True(Sibling(Test(1, 3, true)) > 1.5 * Sibling());
        Assert.InRange(LargestError(3, 5, 14, contacts, [Test(1, 3, true)]), 0, 0.005);
    }

    [Fact]
    public void Loops_and_daily_meetings_stay_near_exact_enumeration()
    {
        (int, int)[] ring = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)];
        (int, int, int, float)[] contacts =
            [.. Enumerable.Range(0, 10).SelectMany(day => ring.Select(pair => (day, pair.Item1, pair.Item2, 0.05f)))];
        Observation[] seen = [Test(0, 7, true), Test(1, 3, false)];

        Assert.InRange(LargestError(4, 10, 14, contacts, seen), 0, 0.04);
    }

    [Fact]
    public void A_late_result_is_filed_under_its_sampling_day()
    {
        (int, int, int, float)[] contacts = [(1, 0, 1, 1)];
        StateChances prompt = Run(2, 6, 14, 30, contacts, [Test(0, 1, true)]).StatesOf(1),
            late = Run(2, 6, 14, 30, contacts, [Test(0, 1, true)], delayDays: 4).StatesOf(1);

        Assert.True(prompt.Infectious > 0.1);
        Assert.Equal(prompt.Infectious, late.Infectious, 1e-4);
    }

    [Fact]
    public void Stages_give_a_regular_infectious_period()
    {
        var disease = new Disease
        {
            Presymptomatic = new Duration { Distribution = Distribution.Fixed, MeanDays = 0 },
            Symptomatic = new Duration { Distribution = Distribution.Gamma, Shape = 4, ScaleDays = 2 },
            AsymptomaticShare = 0,
            Hospitalization = 0,
            Fatality = 0,
        };
        var estimator = new MessagePassingEstimator(
            new Roster(1), Assumptions.Of(disease, Paper.AgeGroups) with { Prevalence = 0.5, BackgroundPerDay = 0 }, 14);
        for (int day = 0; day < 16; day++)
        {
            estimator.Advance(new DailyEvidence(day, default, []));
            Assert.Equal(
                0.5 * (1 - MathNet.Numerics.Distributions.Gamma.CDF(4, 0.5, day + 1)), estimator.StatesOf(0).Infectious, 0.005);
        }
    }

    [Fact]
    public void Contact_with_outsiders_infects_at_the_prevalence_among_users()
    {
        var estimator = new MessagePassingEstimator(new Roster(2), Assumed with { BackgroundPerDay = 0 }, 14);
        estimator.Advance(new DailyEvidence(0, default, [], new float[] { 4, 0 }));

        Assert.Equal(Math.Exp(-4 * 0.05), estimator.StatesOf(0).Susceptible / estimator.StatesOf(1).Susceptible, 0.002);
    }

    [Fact]
    public void Vector_messages_equal_their_scalar_formulas()
    {
        const int People = 40;
        RandomStream random = RandomKey.FromSeed(3).Stream();
        Meeting[] meetings =
            [.. Enumerable.Range(0, 300)
            .Select(_ => new Meeting(random.Below(20), 20 + random.Below(20), 1, (float)(0.1 * random.Uniform()), 1))];
        float[] odds = [.. Enumerable.Range(0, People).Select(_ => (float)random.Uniform())],
            gain = [.. odds.Select(value => 0.5f - value)];
        float[] caught = new float[People], blame = [.. Enumerable.Repeat(1f, People)];
        var links = new Links(new System.Numerics.Vector2[People]);
        links.Reset(meetings, 1);
        links.SendForward(odds, caught);
        links.SendBackward(gain, blame, 0, new RepeatedContacts(3));

        for (int person = 0; person < People; person++)
        {
            double escapes = 1;
            double ratio = 1;
            foreach (Meeting meeting in meetings.Where(meeting => meeting.A == person || meeting.B == person))
            {
                int other = meeting.A + meeting.B - person;
                double tau = 1 - Math.Exp(-meeting.Hazard), own = odds[person] / (1 + odds[person]),
                    x = tau * gain[other] / (1 - (tau * own));
                escapes *= 1 - (tau * odds[other] / (1 + odds[other]));
                ratio *= 1 + (x / (1 - (x * own)));
            }

            Assert.Equal(1 - escapes, caught[person], 1e-5);
            Assert.Equal(ratio, blame[person], 1e-5);
        }
    }

    [Fact]
    public void Its_risks_come_true_in_simulated_epidemics()
    {
        Scenario scenario = SmallNetwork.Tested with
        {
            Days = 29,
            Network = new NetworkSettings { People = 2500 },
            Seeds = new SeedSettings { InfectiousShare = 0.01 },
            Risk = new RiskSettings { ScoreOn = [12, 20, 28] },
        };
        var bins = Enumerable.Range(0, 3).Select(rollout => scenario.Run(rollout))
            .SelectMany(
                result =>
                result.Column("reliability", "risk_from")
                .Zip(result.Column("reliability", "expected"), result.Column("reliability", "infectious")))
            .GroupBy(bin => bin.First < 0.03 ? 0 : bin.First < 0.1 ? 1 : bin.First < 0.3 ? 2 : 3);

        Assert.All(bins, bin => Assert.InRange(bin.Sum(row => row.Third) / bin.Sum(row => row.Second), 0.75, 1.25));
    }

    private static Observation Test(int person, int day, bool positive) =>
        new(person, 24 * (day + 1), ObservationKind.Test, positive, 0.8f, 0.99f);

    private static DailyEvidence DayOf(
        int day, (int Day, int A, int B, float Hazard)[] contacts, Observation[] observations, int delayDays = 0) => new(
        day,
        contacts.Where(pair => pair.Day == day).Select(pair => new Meeting(pair.A, pair.B, 1, pair.Hazard, 1)).ToArray(),
        [.. observations.Where(seen => seen.Day + delayDays == day)]);

    private static MessagePassingEstimator Run(
        int people, int days, int window, int sweeps, (int, int, int, float)[] contacts, Observation[] observations,
        int delayDays = 0)
    {
        var estimator = new MessagePassingEstimator(new Roster(people), Assumed, window, sweeps);
        Enumerable.Range(0, days).ToList().ForEach(day => estimator.Advance(DayOf(day, contacts, observations, delayDays)));
        return estimator;
    }

    private static double LargestError(
        int people, int days, int window, (int, int, int, float)[] contacts, Observation[] observations)
    {
        MessagePassingEstimator estimator = Run(people, days, window, 30, contacts, observations);
        var exact = new ExactPosterior(people, 0.05, 0.001, unrecorded: 0.8);
        Enumerable.Range(0, days).ToList().ForEach(day => exact.Advance(DayOf(day, contacts, observations)));
        return LargestError(estimator, exact, people);
    }

    private static double LargestError(MessagePassingEstimator estimator, ExactPosterior exact, int people)
    {
        return Enumerable.Range(0, people).Max(person =>
        {
            (float s, float e, float i, float r) = estimator.StatesOf(person);
            return new[] { s, e, i, r }.Select((chance, state) => Math.Abs(chance - exact.Chance(person, state))).Max();
        });
    }
}
