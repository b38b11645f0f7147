using CsCheck;
using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.SiteWorld;
using Lazaret.Tests.SiteWorld;

namespace Lazaret.Tests.Epidemics;

/// <summary>What must hold in any scenario, tried on random mixtures of every feature.</summary>
public sealed class InvariantTests
{
    private static readonly Func<Scenario, double, Scenario>[] Features =
    [
        (s, _) =>
            s with { Preset = Preset.Lorch2020, Transmission = new() { SiteRatePerHour = 0.02, HouseholdRatePerHour = 0.01 } },
        (s, x) => s with
        {
            Disease =
                (x < 0.5 ? Disease.Influenza : Disease.Covid19) with { IntensiveCare = x, Hospitalization = 0.3, Fatality = 0.1 },
        },
        (s, x) => s with
        {
            Mobility = new()
            {
                MinGapHours = x,
                SiteTypes = new Dictionary<string, SiteRoutine>
                {
                    ["social"] = new() { Opens = 17, Closes = 3, GroupSize = 20, BetweenGroups = x },
                },
            },
        },
        (s, x) => s with
        {
            Testing = s.Testing! with
            {
                EveryHours = 0,
                DelayHours = 30 * x,
                Specificity = 0.97,
                Sensitivity = 0.7,
                RandomSharePerDay = 0.05,
            },
        },
        (s, x) => s with { Testing = s.Testing! with { CapacityPerDay = (int)(60 * x), Queue = QueueOrder.Risk } },
        (s, x) => s with { Quarantine = new() { Days = 10 * x, Household = true, TestHousehold = x < 0.6 } },
        (s, x) => s with
        {
            Tracing = new()
            {
                Kind = (TracingKind)(4 * x),
                Adoption = 0.4,
                Test = true,
                DelayHours = x < 0.5 ? 0 : 20,
                QuarantineTop = 5,
            },
        },
        (s, x) => s with { Measures = [.. s.Measures, new ReduceVisits { By = x / 2, From = 5, Compliance = 0.8 }] },
        (s, x) =>
            s with { Measures = [.. s.Measures, new CapOccupancy { MaxPeople = 3 + (int)(10 * x), WhenIncidence = new() }] },
        (s, _) => s with { Measures = [.. s.Measures, new AlternatingGroups { From = 12 }] },
        (s, x) => s with { Immunity = new() { Prior = x / 3, Duration = new() { MeanDays = 4, SdDays = 3 } } },
        (s, x) =>
            s with { Variants = [new() { Name = "other", From = 12, Exposed = 10, Transmissibility = 2, CrossImmunity = x }] },
        (s, x) => s with
        {
            Vaccination = [new()
            {
                DosesPerDay = 30,
                Ring = x < 0.5,
                Doses = [new() { AgainstInfection = x, DelayDays = 2 }, new() { IntervalDays = 5 }],
            }],
        },
        (s, _) => s with { Hospital = new() { Beds = 2, IntensiveCareBeds = 1, ExcessFatality = 0.5 } },
    ];

    [Fact]
    public void Random_scenarios_keep_every_invariant()
    {
        Scenario plain = new()
        {
            Population = 600,
            Days = 35,
            Seeds = new() { Exposed = 15, Confirmed = 2, Asymptomatic = 2, ImportsPer100KPerWeek = 500 },
            Transmission = new() { SiteRatePerHour = 0.08, HouseholdRatePerHour = 0.01 },
            Testing = new(),
        };
        Gen<Scenario> scenarios = Gen.Select(Gen.Bool, Gen.Double[0, 0.999]).Array[Features.Length].Select(
            choices => choices.Index().Aggregate(plain, (scenario, choice) =>
                choice.Item.Item1 ? Features[choice.Index](scenario, choice.Item.Item2) : scenario));

        // The generator is seeded for each case, since a sample's seed fixes only its first.
        Assert.All(Enumerable.Range(0, 60), number =>
            new Simulation(scenarios.Generate(new PCG(1, (ulong)number), null, out _), Towns.Cache).After(number, Check));
    }

    [Fact]
    public void A_rollout_depends_on_its_seed_and_number_alone()
    {
        Scenario scenario =
            Features.Aggregate(Towns.Outbreak with { Population = 1000, Testing = new() }, (s, feature) => feature(s, 0.55));
        var simulation = new Simulation(scenario);

        RolloutResult[] inOrder = [.. Enumerable.Range(0, 4).Select(rollout => simulation.Run(rollout))];

        Assert.Equal(inOrder[3].Daily, new Simulation(scenario).Run(3).Daily);
        Assert.Equal(inOrder[3].Metrics, new Simulation(scenario).Run(3).Metrics);
        Assert.Equal(inOrder[3].Daily, simulation.Run(3, new() { CountsOnly = true }).Daily);
        Assert.NotEqual(inOrder[3].Daily, inOrder[2].Daily);
        Assert.NotEqual(inOrder[3].Daily, new Simulation(scenario with { Seed = 2 }).Run(3).Daily);
    }

    private static bool Check(Epidemic epidemic)
    {
        CountsMatchThePeople(epidemic);
        ILookup<int, Visit> visits = Towns.VisitsMade(epidemic).ToLookup(visit => visit.Person);
        foreach (Visit visit in visits.SelectMany(theirs => theirs))
        {
            Assert.True(
                epidemic.Confinement.FirstFrom(visit.Person, visit.Arrive) >= visit.Leave, "A confined person made a visit.");
            Assert.False(epidemic.StateAt(visit.Person, (visit.Arrive + visit.Leave) / 2)
                is DiseaseState.Hospitalized or DiseaseState.Dead);
        }

        foreach (Case found in epidemic.Cases)
        {
            Assert.True(found.Earlier < 0
                || (!epidemic.Cases[found.Earlier].Course.Dies
                    && epidemic.Cases[found.Earlier].Course.End <= found.Course.Exposure));
            if (found.Infector >= 0)
            {
                BothWereThere(epidemic, found, epidemic.Cases[found.Infector], visits);
            }
        }

        return true;
    }

    private static void CountsMatchThePeople(Epidemic epidemic)
    {
        foreach ((int day, DailyCounts counts) in epidemic.Daily.Index())
        {
            double end = Math.BitDecrement(Clock.StartOf(day + 1));
            DiseaseState[] states =
                [.. Enumerable.Range(0, epidemic.People.Count).Select(person => epidemic.StateAt(person, end))];
            int Count(params DiseaseState[] wanted) => states.Count(wanted.Contains);
            Assert.Equal(
                [Count(DiseaseState.Susceptible), Count(DiseaseState.Exposed),
                    Count(DiseaseState.Asymptomatic, DiseaseState.Presymptomatic, DiseaseState.Symptomatic),
                    Count(DiseaseState.Hospitalized), Count(DiseaseState.Recovered), Count(DiseaseState.Dead),
                    Count(DiseaseState.Symptomatic)],
                new[]
                {
                    counts.Susceptible,
                    counts.Exposed,
                    counts.Infectious,
                    counts.Hospitalized,
                    counts.Recovered,
                    counts.Dead,
                    counts.Symptomatic,
                });
            Assert.Equal(
                Enumerable.Range(0, states.Length).Count(person => epidemic.Confinement.Holds(person, end)), counts.Isolated);
        }

        Assert.Equal(epidemic.Cases.Length, epidemic.Daily[^1].CumulativeInfected);
    }

    private static void BothWereThere(Epidemic epidemic, Case found, Case source, ILookup<int, Visit> visits)
    {
        double time = found.Course.Exposure, linger = ((Town)epidemic.World).Kernel.LingerHours;
        Assert.InRange(time, source.Course.Infectious, source.Course.LeavesCommunity);
        Assert.Equal(source.Variant, found.Variant);
        if (found.Place == Place.Household)
        {
            Assert.Contains(source.Person, epidemic.People.HouseholdOf(found.Person).ToArray());
            Assert.All([found.Person, source.Person], person => Assert.False(epidemic.Confinement.Holds(person, time)
                || visits[person].Any(visit => visit.Arrive <= time && time < visit.Leave)));
        }
        else
        {
            Assert.Contains(visits[found.Person], visit =>
                visit.Site == found.Place && visit.Arrive <= time && time <= visit.Leave);
            Assert.Contains(visits[source.Person], visit =>
                visit.Site == found.Place && visit.Arrive == found.VisitStart && time <= visit.Leave + linger);
        }
    }
}
