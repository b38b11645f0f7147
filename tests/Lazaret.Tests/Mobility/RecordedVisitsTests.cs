using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.SiteWorld;
using Lazaret.Tests.SiteWorld;
using MathNet.Numerics.Statistics;

namespace Lazaret.Tests.Mobility;

public sealed class RecordedVisitsTests
{
    private static readonly Scenario TwoDays = new() { Days = 7, Mobility = Towns.Recorded(new(0, 0, 9, 10), new(1, 0, 30, 33)) };

    [Fact]
    public void A_recording_plays_once_or_repeats_in_whole_days()
    {
        Assert.Equal([9, 30], TwoDays.VisitsMade().Select(visit => visit.Arrive));
        Assert.Equal(
            [9, 57, 105, 153, 30, 78, 126],
            (TwoDays with { Mobility = TwoDays.Mobility with { Repeat = true } }).VisitsMade().Select(visit => visit.Arrive));
    }

    [Fact]
    public void A_dated_recording_keeps_its_dates()
    {
        Scenario Dated(DateOnly origin) =>
            TwoDays with { Mobility = new() { Visits = TwoDays.Mobility.Visits! with { Origin = origin } } };

        Assert.Equal([57, 78], Dated(TwoDays.Start.AddDays(2)).VisitsMade().Select(visit => visit.Arrive));
        Assert.Contains(
            "Set start = 2013-06-24", Assert.Throws<InputException>(() => Dated(new DateOnly(2013, 6, 24)).Run()).Message);
    }

    [Fact]
    public void A_stay_of_several_days_keeps_its_length() => Assert.Equal(60,
        (TwoDays with { Mobility = Towns.Recorded(new RecordedVisit(0, 0, 5, 65)) }).VisitsMade()
            .Sum(visit => visit.Leave - visit.Arrive));

    [Fact]
    public void A_name_that_the_region_lacks_is_refused() => Assert.Contains(
        "no site 's1'", Assert.Throws<InputException>(() => (TwoDays with { Region = Towns.OneSite(2, 1) }).Run()).Message);

    [Fact]
    public void Recorded_contacts_transmit_along_their_pairs_and_can_be_traced()
    {
        Scenario chain = new()
        {
            Days = 6,
            Disease = Towns.Clockwork,
            Transmission = new() { SiteRatePerHour = 50 },
            Mobility = new()
            {
                Contacts = new ContactLog(
                    ["a", "b", "c", "d"], new RecordedContact[] { new(0, 1, 1, 2), new(2, 1, 100, 101), new(2, 3, 3, 4) }),
            },
        };
        int[] Infected(Scenario scenario) =>
            scenario.After(epidemic => epidemic.Cases.ToArray().Select(found => found.Person).ToArray(), Towns.SeedFirstPerson);

        Assert.Equal([0, 1, 2], Infected(chain));
        Assert.Equal([0, 1],
            Infected(chain with
            {
                Testing = new() { DelayHours = 0 },
                Tracing = new(),
                Disease = Towns.Clockwork with { Latent = Towns.Exactly(0.02) },
            }));
        Assert.Equal([0], Infected(chain with { Measures = [new CloseSites { SiteTypes = ["contact"] }] }));
    }

    [Fact]
    public void Exported_visits_give_the_same_epidemic_as_generated_ones()
    {
        Scenario generated = Towns.Outbreak with { Days = 25, Testing = new() };
        ResultTable table = (generated with { Seeds = new(), Output = new() { Visits = true } }).Run().Tables.Single(table =>
            table.Name == "visits");
        string[] people = [.. table.Columns[0].Texts!.Distinct()], sites = [.. table.Columns[1].Texts!.Distinct()];
        Dictionary<string, int> number =
            people.Index().Concat(sites.Index()).ToDictionary(entry => entry.Item, entry => entry.Index);
        RecordedVisit[] visits = [.. Enumerable.Range(0, table.Rows).Select(row => new RecordedVisit(
            number[table.Columns[0].Texts![row]], number[table.Columns[1].Texts![row]], table.Columns[2].Numbers![row] / 3600,
            table.Columns[3].Numbers![row] / 3600))];
        double[] Infected(Scenario scenario) =>
            [.. new Experiment(scenario with { Rollouts = 80 }).Run().Select(result => result.Metrics["infected"])];

        double[] original = Infected(generated),
            replayed = Infected(generated with { Mobility = new() { Visits = new VisitLog(people, sites, visits) } });

        Assert.Equal(original.Mean(), replayed.Mean(), 4 * Math.Sqrt((original.Variance() + replayed.Variance()) / 80));
    }

    [Fact]
    public void Daily_contacts_are_every_overlap_once_with_time_at_home_added()
    {
        Scenario town = new() { Population = 600, Days = 2, Measures = [new ReduceVisits { By = 0.2 }] };

        town.After(epidemic =>
        {
            List<Lazaret.Risk.Meeting> listed = [];
            epidemic.Contacts.MeetingsOn(1, listed);
            var overlaps = Towns.VisitsMade(epidemic).GroupBy(visit => visit.Site).SelectMany(site => site.SelectMany(
                a => site.Where(b => b.Person > a.Person).Select(b => (Pair: (a.Person, b.Person),
                    Hours: Math.Min(a.Leave, b.Leave) - Math.Max(24, Math.Max(a.Arrive, b.Arrive))))))
                .Where(overlap => overlap.Hours > 0).GroupBy(overlap => overlap.Pair).ToDictionary(pair => pair.Key, pair =>
                    pair.Sum(overlap => overlap.Hours));
            ILookup<bool, Lazaret.Risk.Meeting> atHome =
                listed.ToLookup(pair => epidemic.People.HouseholdOf(pair.A).Contains(pair.B));
            double rate = 0.0337 * ((Town)epidemic.World).Kernel.Plateau;

            Assert.Equal(listed.Count, listed.DistinctBy(pair => (pair.A, pair.B)).Count());
            Assert.Equal(overlaps.Keys.Count(pair => !epidemic.People.HouseholdOf(pair.Item1).Contains(pair.Item2)),
                atHome[false].Count());
            Assert.All(atHome[false], pair => Assert.Equal(overlaps[(pair.A, pair.B)], pair.Hours, 1e-4));
            Assert.All(atHome[false], pair => Assert.Equal(rate * pair.Hours, pair.Hazard, 1e-6));
            Assert.InRange(atHome[true].Average(pair => pair.Hours), 19, 22);
            return true;
        });
    }
}
