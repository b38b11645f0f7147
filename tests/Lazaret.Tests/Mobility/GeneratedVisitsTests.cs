using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Randomness;
using Lazaret.SiteWorld;
using Lazaret.Tests.SiteWorld;
using MathNet.Numerics.Statistics;

namespace Lazaret.Tests.Mobility;

public sealed class GeneratedVisitsTests
{
    private static readonly Scenario Quiet = new() { Population = 3000, Days = 14, Start = new DateOnly(2024, 1, 1) };

    private static readonly MobilitySettings Rhythms = new()
    {
        MinGapHours = 0.5,
        SiteTypes = new Dictionary<string, SiteRoutine>
        {
            ["education"] =
                new() { Opens = 8, Closes = 16, Weekdays = [1, 1, 1, 1, 1, 0, 0], GroupSize = 25, BetweenGroups = 0.1 },
            ["social"] = new() { Opens = 18, Closes = 2, Weekdays = [1, 1, 1, 1, 3, 3, 0] },
        },
    };

    public static TheoryData<bool> Both => [false, true];

    [Theory]
    [InlineData(5, 120, 0)]
    [InlineData(20, 90, 2)]
    [InlineData(70, 12, 0)]
    [InlineData(70, 150, 6)]
    public void Rates_and_lengths_are_those_of_the_renewal_process(double perWeek, double minutes, double gap)
    {
        const int People = 1500, Days = 60;
        List<Visit> visits = (Quiet with
        {
            Population = null,
            Days = Days,
            Region = Towns.OneSite(People, perWeek, minutes),
            Mobility = new() { MinGapHours = gap },
        }).VisitsMade();

        // Someone alternates between waiting at home, the visit and the gap.
        double mean = minutes / 60, expected = People * (Days - 2) * 24 / ((168 / perWeek) + mean + gap);
        double[] lengths =
            [.. visits.Where(visit => visit.Arrive is >= 24 and < (Days - 1) * 24).Select(visit => visit.Leave - visit.Arrive)];
        Assert.Equal(expected, lengths.Length, 4 * Math.Sqrt(expected));
        Assert.Equal(mean, lengths.Mean(), 4 * mean / Math.Sqrt(expected));
        Towns.AssertShare(Math.Exp(-3), lengths.Count(length => length > 3 * mean), lengths.Length);
        Towns.AssertShare(0.25, visits.Count(visit => visit.Arrive % 24 is >= 6 and < 12), visits.Count);
    }

    [Fact]
    public void Neighbouring_habits_and_days_are_independent()
    {
        const int People = 400, Days = 400;
        List<Visit> visits =
            (Quiet with { Population = null, Days = Days, Region = Towns.OneSite(People, 3, meanMinutes: 1) }).VisitsMade();

        double[] counts = new double[People * Days];
        visits.ForEach(visit => counts[((int)(visit.Arrive / 24) * People) + visit.Person]++);
        double[] daily = [.. counts.Chunk(People).Select(day => day.Sum())];
        Assert.Equal(1, daily.Variance() / daily.Mean(), 4 * Math.Sqrt(2.0 / Days));
        Assert.All([1, 2, 8, People], lag =>
            Assert.Equal(0, Correlation.Pearson(counts[lag..], counts[..^lag]), 4 / Math.Sqrt(counts.Length)));
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void Nobody_is_in_two_places_or_leaves_before_the_gap_is_over(bool rhythms)
    {
        Scenario scenario = rhythms ? Quiet with { Mobility = Rhythms } : Quiet;

        Visit[] visits = [.. scenario.VisitsMade().OrderBy(visit => visit.Person).ThenBy(visit => visit.Arrive)];

        Assert.True(visits.Length > 40_000);
        Assert.DoesNotContain(visits.Zip(visits.Skip(1)), pair =>
            pair.First.Person == pair.Second.Person && pair.Second.Arrive < pair.First.Leave + scenario.Mobility.MinGapHours);
    }

    [Fact]
    public void Visits_divide_among_types_as_the_age_group_says() => Quiet.After(epidemic =>
    {
        var town = (Town)epidemic.World;
        Visit[] fortyish = [.. Towns.VisitsMade(epidemic).Where(visit => town.People.AgeGroupOf(visit.Person) == 4)];
        Assert.All([(0, 0.0), (1, 2), (2, 1), (3, 5), (4, 1)], type =>
            Towns.AssertShare(type.Item2 / 9, fortyish.Count(visit => town.TypeOf(visit.Site) == type.Item1), fortyish.Length));
        return true;
    });

    [Fact]
    public void Opening_hours_and_weekdays_are_kept() => (Quiet with { Mobility = Rhythms }).After(epidemic =>
    {
        ILookup<int, Visit> byType = Towns.VisitsMade(epidemic).ToLookup(visit => ((Town)epidemic.World).TypeOf(visit.Site));
        int Weekday(Visit visit) => (int)(visit.Arrive / 24) % 7;
        double Closing(Visit visit) => visit.Leave - (24 * Math.Floor(visit.Arrive / 24));
        Assert.All(byType[0], visit => Assert.True(visit.Arrive % 24 >= 8 && Closing(visit) <= 16 && Weekday(visit) < 5));
        Assert.All(byType[1], visit => Assert.True(visit.Arrive % 24 >= 18 && Closing(visit) <= 26 && Weekday(visit) < 6));
        Assert.Contains(byType[1], visit => Closing(visit) > 25);
        Assert.InRange(
            (double)byType[1].Count(visit => Weekday(visit) == 4) / byType[1].Count(visit => Weekday(visit) == 3), 2.3, 3.2);
        return true;
    });

    [Theory]
    [MemberData(nameof(Both))]
    public void A_site_lists_exactly_the_visits_that_its_people_list(bool rhythms) =>
        (rhythms ? Quiet with { Mobility = Rhythms } : Quiet).After(epidemic =>
    {
        VisitSource source = ((SiteLayer)epidemic.Contacts).Visits;
        List<Visit> all = [];
        for (int i = 0; i < epidemic.People.Count * 7; i++)
        {
            source.ProposedBy(i / 7, i % 7, all);
        }

        ILookup<int, Visit> bySite = all.ToLookup(visit => visit.Site), byPerson = all.ToLookup(visit => visit.Person);
        var random = new Random(1);
        for (int trial = 0; trial < 3000; trial++)
        {
            int site = random.Next(((Town)epidemic.World).Region.Sites.Count), person = random.Next(epidemic.People.Count);
            double from = 130 * random.NextDouble(), to = from + (30 * Math.Pow(random.NextDouble(), 4));
            List<Visit> listed = [], covering = [];
            source.At(site, from, to, listed);
            source.Covering(person, from, covering);
            Assert.Equal(bySite[site].Where(visit => visit.Arrive < to && visit.Leave > from).OrderBy(visit => visit.Id),
                listed.OrderBy(visit => visit.Id));
            Assert.Equal(byPerson[person].Where(visit => visit.Arrive <= from && visit.Leave > from).OrderBy(visit => visit.Id),
                covering.OrderBy(visit => visit.Id));
        }

        return true;
    });

    [Theory]
    [MemberData(nameof(Both))]
    public void Results_are_the_same_without_vectors(bool rhythms)
    {
        Scenario traced = Towns.Outbreak with
        {
            Testing = new(),
            Tracing = new() { Adoption = 0.4, Test = true },
            Mobility = rhythms ? Rhythms : new(),
        };
        Case[] CasesWith(bool vectors) => new Simulation(traced).After(0, epidemic => epidemic.Cases.ToArray(),
            epidemic => epidemic.Workspace.Keep("presence filter", () => new PresenceFilter()).UsesVectors = vectors);

        Case[] scalar = CasesWith(vectors: false);

        Assert.True(scalar.Length > 150);
        Assert.Equal(scalar, CasesWith(vectors: true));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void Subgroups_confine_transmission_to_the_degree_asked(double between)
    {
        Scenario school = new()
        {
            Region = Towns.OneSite(1000, 7),
            Days = 11,
            Disease = Towns.Clockwork with { Latent = Towns.Exactly(20) },
            Seeds = new() { Infectious = 20 },
            Transmission = new() { SiteRatePerHour = 0.01 },
            Mobility = new()
            {
                SiteTypes = new Dictionary<string, SiteRoutine> { ["hall"] = new() { GroupSize = 100, BetweenGroups = between } },
            },
        };
        var simulation = new Simulation(school);

        bool[] sameGroup = [.. Enumerable.Range(0, 30).SelectMany(
            rollout => simulation.After(rollout, epidemic => epidemic.Cases.ToArray().Where(found => found.Infector >= 0)
                .Select(found => found.Person / 100 == epidemic.Cases[found.Infector].Person / 100).ToArray()))];

        Assert.True(sameGroup.Length > 400);
        Towns.AssertShare(99 / (99 + (900 * between)), sameGroup.Count(same => same), sameGroup.Length);
    }

    [Fact]
    public void Exposures_reach_every_part_of_a_huge_site_at_the_rate_asked() =>
        (Quiet with { Population = null, Days = 3, Region = Towns.OneSite(150_000, 7) }).After(epidemic =>
        {
            const double From = 23, To = 26, RatePerHour = 0.3;
            VisitSource visits = ((SiteLayer)epidemic.Contacts).Visits;
            var source = new Visit(0, 0, 0, From, To);
            var exposures = new StructList<CandidateExposure>();
            List<Visit> present = [];
            visits.DrawExposures(source, 0, Reach.WholeSite, From, To, RatePerHour, RandomKey.FromSeed(1), exposures);
            visits.FlushExposures(exposures, skipInfected: null);
            visits.At(0, From, To, present);

            Assert.All(present.GroupBy(visit => visit.Person / 50_000), third =>
            {
                double expected = RatePerHour * third.Sum(visit => Math.Min(To, visit.Leave) - Math.Max(From, visit.Arrive));
                int found = exposures.Items.ToArray().Count(exposure => exposure.Target.Person / 50_000 == third.Key);
                Assert.Equal(expected, found, 4 * Math.Sqrt(expected));
            });
            return true;
        });

    [Fact]
    public void Usual_sites_do_not_depend_on_the_number_of_threads()
    {
        int[] HabitsOn(int threads)
        {
            Habits habits = ((Town)new Simulation(Quiet, new SetUpCache(threads)).Setting.World).Habits!;
            return [.. Enumerable.Range(0, 3000).SelectMany(habits.Of)];
        }

        Assert.Equal(HabitsOn(1), HabitsOn(4));
    }
}
