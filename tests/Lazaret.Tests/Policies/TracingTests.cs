using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.SiteWorld;
using Lazaret.Tests.SiteWorld;

namespace Lazaret.Tests.Policies;

public sealed class TracingTests
{
    // Person 0 learns of a positive result at hour 48. Person 1 met them for two hours; 2 for ten minutes, twice;
    // 3 for five minutes; 4 came just after they left; 5 came an hour later. The rate is too low to infect.
    private static readonly Scenario Story = new()
    {
        Days = 6,
        Disease = Towns.Clockwork,
        Transmission = new() { SiteRatePerHour = 1e-6 },
        Testing = new() { DelayHours = 0 },
        Quarantine = new() { ReleaseOnNegative = false },
        Mobility = Towns.Recorded(
            new(0, 0, 10, 12),
            new(0, 1, 30, 31),
            new(1, 0, 9, 13),
            new(2, 0, 11, 11 + (1.0 / 6)),
            new(2, 1, 30.5, 30.5 + (1.0 / 6)),
            new(3, 1, 30.5, 30.5 + (1.0 / 12)),
            new(4, 0, 12.05, 14),
            new(5, 0, 13, 14)),
    };

    public static TheoryData<string, int[]> Ways => new()
    {
        { "proximity", [1, 2] },
        { "any length", [1, 2, 3] },
        { "location", [1, 2, 4] },
        { "beacon at the busier site", [1, 2, 4] },
        { "no beacons", [1, 2] },
        { "by hand", [1, 2] },
        { "short window", [2, 3] },
        { "top two", [1, 2] },
        { "threshold", [1] },
        { "too late", [] },
        { "too early", [] },
        { "no quarantine", [] },
    };

    [Theory]
    [MemberData(nameof(Ways))]
    public void Each_way_of_tracing_quarantines_whom_it_should(string way, int[] expected)
    {
        TracingSettings tracing = way switch
        {
            "any length" => new() { MinContactMinutes = 0 },
            "location" => new() { Kind = TracingKind.Location },
            "beacon at the busier site" => new() { Kind = TracingKind.Beacon, BeaconShare = 0.5 },
            "no beacons" => new() { Kind = TracingKind.Beacon, BeaconShare = 0 },
            "by hand" => new() { Kind = TracingKind.Manual },
            "short window" => new() { WindowDays = 1, MinContactMinutes = 0 },
            "top two" => new() { Kind = TracingKind.Location, MinContactMinutes = 0, QuarantineTop = 2 },
            "threshold" => new() { QuarantineThreshold = 1e-6 },
            "too late" => new() { From = 3 },
            "too early" => new() { To = 1 },
            "no quarantine" => new() { Quarantine = false },
            _ => new(),
        };

        Assert.Equal(expected,
            (Story with { Tracing = tracing }).After(
                epidemic => Enumerable.Range(1, 5).Where(person => epidemic.Confinement.Holds(person, 48)).ToArray(),
                Towns.SeedFirstPerson));
    }

    [Fact]
    public void Tests_go_to_all_contacts_the_top_ones_or_those_above_a_threshold()
    {
        int Tests(TracingSettings tracing) => (Story with { Tracing = tracing with { Test = true, MinContactMinutes = 0 } })
            .After(epidemic => (int)epidemic.Find<TestQueue>()!.SamplesTaken - 1, Towns.SeedFirstPerson);

        Assert.Equal((3, 2, 1), (Tests(new()), Tests(new() { TestTop = 2 }), Tests(new() { TestThreshold = 1e-6 })));
    }

    [Fact]
    public void Contacts_are_reached_after_the_delay() => Assert.Equal(48 + 30,
        (Story with { Tracing = new() { DelayHours = 30 } }).After(
            epidemic => epidemic.Confinement.FirstFrom(1, 0), Towns.SeedFirstPerson));

    [Fact]
    public void The_exposure_probability_is_the_share_of_such_contacts_who_are_infected()
    {
        Scenario risky = Story with
        {
            Days = 2,
            Transmission = new() { SiteRatePerHour = 1.5 },
            Disease = Towns.Clockwork with { Latent = Towns.Exactly(0.4) },
        };
        var simulation = new Simulation(risky with
        {
            Disease = risky.Disease! with { InfectiousnessByDay = [1] },
            Mobility = Towns.Recorded(new(0, 0, 10, 12), new(1, 0, 11.8, 13)),
        });
        List<TracedContact> contacts = [];

        int infected = Enumerable.Range(0, 5000).Sum(rollout => simulation.After(rollout, epidemic =>
        {
            epidemic.Contacts.CreateSearch(new() { Kind = TracingKind.Location }).Find(0, contacts);
            return epidemic.Cases.Length - 1;
        }, Towns.SeedFirstPerson));

        Towns.AssertShare(Assert.Single(contacts).ExposureProbability, infected, 5000);
    }

    [Fact]
    public void A_search_finds_exactly_the_visits_that_took_place()
    {
        Scenario scenario = Towns.Outbreak with
        {
            Days = 20,
            Testing = new(),
            Quarantine = new() { Household = true },
            Measures = [new ReduceVisits { By = 0.3 }],
        };

        scenario.After(epidemic =>
        {
            var town = (Town)epidemic.World;
            List<Visit> all = Towns.VisitsMade(epidemic);
            ILookup<int, Visit> bySite = all.Where(visit => town.TypeOf(visit.Site) != 1).ToLookup(visit => visit.Site);
            TracingSettings settings = new() { SiteTypes = ["education", "work", "transport", "groceries"] };
            var search = (ContactSearch)epidemic.Contacts.CreateSearch(settings);
            List<TracedContact> found = [];
            foreach (Lazaret.Epidemics.Case positive in epidemic.Cases[..60])
            {
                search.Find(positive.Person, found);
                var expected = all.Where(visit => visit.Person == positive.Person)
                    .SelectMany(own => bySite[own.Site].Select(other => (other.Person,
                        Hours: Math.Min(own.Leave, other.Leave) - Math.Max(240, Math.Max(own.Arrive, other.Arrive)))))
                    .Where(overlap => overlap.Hours > 0 && overlap.Person != positive.Person).GroupBy(overlap => overlap.Person,
                        (person, overlaps) => (person, Hours: Math.Round(overlaps.Sum(overlap => overlap.Hours), 8)))
                    .Where(contact => contact.Hours >= 0.25);
                Assert.Equal(expected.Order(), found.Select(contact => (contact.Person, Math.Round(contact.Hours, 8))).Order());
            }

            return true;
        });
    }

    [Theory]
    [InlineData(TracingKind.Proximity, 0.5, 1, 1, 0.25)]
    [InlineData(TracingKind.Manual, 0.5, 1, 1, 0.5)]
    [InlineData(TracingKind.Manual, 1, 0.6, 1, 0.6)]
    [InlineData(TracingKind.Manual, 1, 1, 0.3, 0.3)]
    public void An_app_needs_both_people_and_an_interview_only_one(
        TracingKind kind, double adoption, double recall, double reach, double share)
    {
        Scenario cohort = new()
        {
            Region = Towns.OneSite(6000, 3, meanMinutes: 20),
            Days = 3,
            Disease = Towns.Clockwork,
            Seeds = new() { Exposed = 3000 },
            Transmission = new() { SiteRatePerHour = 0 },
            Testing = new() { DelayHours = 0 },
        };
        double Traced(TracingSettings tracing) =>
            (cohort with { Tracing = tracing with { MinContactMinutes = 0, Quarantine = false } }).Mean("traced", 2);

        Assert.Equal(
            share, Traced(new() { Kind = kind, Adoption = adoption, Recall = recall, Reach = reach }) / Traced(new()), 0.03);
    }
}
