using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.SiteWorld;
using Lazaret.Tests.SiteWorld;

namespace Lazaret.Tests.Policies;

public sealed class MeasureTests
{
    private static readonly Scenario Quiet = new() { Population = 3000, Days = 8, Start = new DateOnly(2024, 1, 1) };
    private static readonly Town Town = (Town)new Simulation(Quiet, Towns.Cache).Setting.World;
    private static readonly List<Visit> Usual = Quiet.VisitsMade();

    [Fact]
    public void A_measure_holds_from_its_first_day_to_its_last_inclusive()
    {
        AssertLeaves(visit => DayOf(visit) is < 2 or > 4, new CloseSites { From = 2, To = 4 });
        AssertLeaves(
            visit => DayOf(visit) != 2, new CloseSites { From = new DateOnly(2024, 1, 3), To = new DateOnly(2024, 1, 3) });
    }

    [Fact]
    public void A_measure_covers_the_named_types_sites_and_ages()
    {
        AssertLeaves(visit => Town.TypeOf(visit.Site) != 1, new CloseSites { SiteTypes = ["social"] });
        AssertLeaves(visit => visit.Site != 0, new CloseSites { Sites = ["s1"] });
        AssertLeaves(
            visit => visit.Site != 0 && Town.TypeOf(visit.Site) != 3, new CloseSites { Sites = ["s1"], SiteTypes = ["work"] });
        AssertLeaves(visit => AgeOf(visit) is < 10 or > 29, new CloseSites { MinAge = 10, MaxAge = 29 });
        AssertLeaves(visit => AgeOf(visit) < 60, new Shield());
        AssertLeaves(visit => AgeOf(visit) < 80, new Shield { MinAge = 80 });
    }

    [Fact]
    public void Shares_multiply_and_a_stricter_arm_keeps_a_subset()
    {
        List<Visit> milder = Under(new ReduceVisits { By = 0.3 }),
            stricter = Under(new ReduceVisits { By = 0.3 }, new Shield { By = 0.5, MinAge = 0 });

        Towns.AssertShare(0.7, milder.Count, Usual.Count);
        Towns.AssertShare(0.35, stricter.Count, Usual.Count);
        Assert.Empty(stricter.Except(milder));
    }

    [Fact]
    public void The_same_people_ignore_a_measure_throughout()
    {
        List<Visit> left = Under(new CloseSites { Compliance = 0.6 });

        HashSet<int> ignoring = [.. left.Select(visit => visit.Person)];
        Assert.Equal(Usual.Where(visit => ignoring.Contains(visit.Person)), left);
        Towns.AssertShare(0.4, ignoring.Count, Usual.DistinctBy(visit => visit.Person).Count());
    }

    [Theory]
    [InlineData(2, 1, false)]
    [InlineData(3, 2, true)]
    public void Groups_take_turns(int groups, int turnDays, bool byHousehold)
    {
        List<Visit> left = Under(new AlternatingGroups { Groups = groups, TurnDays = turnDays, ByHousehold = byHousehold });

        Assert.All(
            left.GroupBy(visit => byHousehold ? Town.People.HouseholdOf(visit.Person)[0] : visit.Person),
            theirs => Assert.Single(theirs.DistinctBy(visit => DayOf(visit) / turnDays % groups)));
        Assert.Equal(1.0 / groups, (double)left.Count / Usual.Count, 0.02);
        Assert.Equal(0.75, (double)Under(new AlternatingGroups { By = 0.5 }).Count / Usual.Count, 0.02);
    }

    [Fact]
    public void A_cap_turns_away_exactly_those_who_find_the_site_full()
    {
        List<Visit> admitted = [];
        foreach (Visit visit in Usual.OrderBy(visit => visit.Arrive))
        {
            bool capped = Town.TypeOf(visit.Site) == 0 && DayOf(visit) >= 2;
            if (!capped || admitted.Count(other => other.Site == visit.Site && other.Leave > visit.Arrive) < 12)
            {
                admitted.Add(visit);
            }
        }

        List<Visit> left = Under(new CapOccupancy { MaxPeople = new(("education", 12)), From = 2 });

        Assert.True(left.Count < 0.95 * Usual.Count);
        Assert.Equal(admitted, left.OrderBy(visit => visit.Arrive));
    }

    [Theory]
    [InlineData(1, 0.36)]
    [InlineData(0.5, 0.64)]
    public void Masks_lower_the_hazard_by_their_share_when_both_wear_them(double compliance, double meanFactor)
    {
        // The hazard is so low that infections are proportional to it. Each wearer gives a factor of 0.6.
        Scenario hall = new()
        {
            Region = Towns.OneSite(4000, 7),
            Days = 3,
            Disease = Towns.Clockwork with { Latent = Towns.Exactly(20) },
            Seeds = new() { Infectious = 200 },
            Transmission = new() { SiteRatePerHour = 0.0005 },
        };
        double Caused(Scenario scenario) => scenario.Mean("infected", 80) - 200;

        Assert.Equal(meanFactor,
            Caused(hall with { Measures = [new ReduceTransmission { By = 0.64, Compliance = compliance }] }) / Caused(hall),
            0.03);
    }

    [Fact]
    public void A_mobility_report_gives_its_mean_or_each_day()
    {
        var falls = new Dictionary<DateOnly, double>
        {
            [Quiet.Start] = 1,
            [Quiet.Start.AddDays(1)] = -0.2,
            [Quiet.Start.AddDays(3)] = 0.7,
        };
        var measure = new ReduceVisits
        {
            To = 3,
            MobilityReport = new(new Dictionary<string, IReadOnlyDictionary<DateOnly, double>> { ["work"] = falls }),
        };
        int Work(List<Visit> visits, int day) => visits.Count(visit => Town.TypeOf(visit.Site) == 3 && DayOf(visit) == day);

        List<Visit> byMean = Under(measure), byDay = Under(measure with { DayByDay = true });

        Assert.All([0, 1, 2, 3], day => Towns.AssertShare(0.5, Work(byMean, day), Work(Usual, day)));
        Assert.All([(0, 0), (1, 1), (2, 0.5), (3, 0.3), (4, 1)], day =>
            Towns.AssertShare(day.Item2, Work(byDay, day.Item1), Work(Usual, day.Item1)));
        AssertLeaves(_ => true, measure with { By = new(("work", 0)) });
        Assert.Contains(
            "no value for 'work'", Assert.Throws<InputException>(() => Under(measure with { From = 5, To = 6 })).Message);
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(300.0, 1)]
    [InlineData(null, 25)]
    public void A_triggered_measure_follows_weekly_incidence(double? below, int minDays)
    {
        Scenario scenario = Towns.Outbreak with
        {
            Days = 100,
            Testing = new(),
            Measures = [new CloseSites { WhenIncidence = new() { Above = 1000, Below = below, MinDays = minDays } }],
        };

        scenario.After(epidemic =>
        {
            int Positives(int day) => day < 0 ? 0 : epidemic.Daily[day].CumulativePositive;
            int daysOn = 0, switches = 0;
            for (int day = 0; day < scenario.Days; day++)
            {
                double incidence = (Positives(day - 1) - Positives(day - 8)) / 3000.0 * 1e5;
                bool on = daysOn == 0 ? incidence > 1000 : daysOn < minDays || incidence > (below ?? 1000);
                Assert.Equal(on, epidemic.Measures.IsInForce(0, day));
                switches = switches + (on == daysOn > 0 ? 0 : 1);
                daysOn = on ? daysOn + 1 : 0;
            }

            Assert.True(switches >= 2);
            return true;
        });
    }

    [Fact]
    public void A_user_can_write_a_measure()
    {
        AssertLeaves(visit => visit.Arrive % 24 < 20 || DayOf(visit) < 3, new Curfew { From = 3 });
        Assert.DoesNotContain((Towns.Outbreak with { Measures = [new Ventilation()] }).Cases(), found =>
            found.Place >= 0 && Town.TypeOf(found.Place) == 0);
    }

    [Fact]
    public void Arms_are_identical_until_their_policies_differ()
    {
        Scenario baseline = Towns.Outbreak with { Testing = new(), Quarantine = new() { Household = true } };
        Scenario[] later =
        [
            baseline with { Measures = [new ReduceVisits { By = 0.9, From = 20 }] },
            baseline with { Measures = [new CapOccupancy { MaxPeople = 3, From = 20 }] },
            baseline with { Tracing = new() { From = 20 } },
            baseline with
            {
                Vaccination = [new() { From = 20, DosesPerDay = 500, Doses = [new() { AgainstInfection = 0.9, DelayDays = 0 }] }],
            },
        ];

        Case[] Before(Scenario scenario) => [.. scenario.Cases().Where(found => found.Course.Exposure < 20 * 24)
            .Select(found => found with { Confirmed = false, PassedOverDay = 0 })];
        Assert.All(later, arm =>
        {
            Assert.Equal(Before(baseline), Before(arm));
            Assert.Equal(baseline.Run().Daily.Take(20), arm.Run().Daily.Take(20));
            Assert.True(arm.Mean("infected") < baseline.Mean("infected"));
        });
    }

    private static int DayOf(Visit visit) => (int)(visit.Arrive / 24);

    private static int AgeOf(Visit visit) => 10 * Town.People.AgeGroupOf(visit.Person);

    private static List<Visit> Under(params Measure[] measures) => (Quiet with { Measures = measures }).VisitsMade();

    private static void AssertLeaves(Func<Visit, bool> expected, Measure measure) =>
        Assert.Equal(Usual.Where(expected), Under(measure));

    private sealed record Curfew : VisitMeasure
    {
        protected override double SkipProbability(in PlannedVisit visit) => visit.Arrival.Hour >= 20 ? 1 : 0;
    }

    private sealed record Ventilation : VisitMeasure
    {
        protected override double TransmissionFactor(in PlannedVisit visit) => visit.SiteType == "education" ? 0 : 1;
    }
}
