using Lazaret.Diseases;
using Lazaret.Experiments;
using Lazaret.NetworkWorld;
using Lazaret.Policies;
using Lazaret.SiteWorld;
using Lazaret.Tests.SiteWorld;

namespace Lazaret.Tests.Epidemics;

/// <summary>Arms are identical until their policies differ, tried on random pairs of scenarios in both worlds.</summary>
public sealed class SharedPastTests
{
    private const int Days = 30;
    private const int Pairs = 150;

    // Each changes a scenario from a day on, and not before.
    private static readonly Func<Scenario, int, Random, Scenario>[] LateChanges =
    [
        (s, day, random) => s with { Measures = Inserted(s.Measures, AnyMeasure(s.Model, day, random), random) },
        (s, day, random) => s with { Variants = Inserted(s.Variants, AnyVariant("late", day, random), random) },
        (s, day, random) => s with { Vaccination = Inserted(s.Vaccination, AnyCampaign(s, day, random), random) },
        (s, day, _) => s with
        {
            Measures = [.. s.Measures.Select(measure => measure with { To = Ending(measure.From, day, s) })],
        },
        (s, day, _) => s with
        {
            Vaccination = [.. s.Vaccination.Select(campaign => campaign with { To = Ending(campaign.From, day, s) })],
        },
        (s, day, random) => s with
        {
            Vaccination = [.. s.Vaccination.Select(
                campaign => campaign with { Schedule = [new() { From = day, DosesPerDay = random.Next(50) }] })],
        },
        (s, day, random) => s with { Testing = s.Testing is null ? AnyTesting(random) with { From = day } : s.Testing },
        (s, day, _) => s with { Testing = s.Testing is null ? null : s.Testing with { To = day - 1 } },
        (s, day, random) => s is { Model: Model.Sites, Testing: not null, Tracing: null }
            ? s with { Tracing = AnyTracing(random) with { From = day } }
            : s,
        (s, day, _) => s.Immunity?.Duration is null
            ? s with { Immunity = (s.Immunity ?? new()) with { Duration = Towns.Exactly(day) } }
            : s,
        (s, day, _) => s with { Days = day },
    ];

    [Theory]
    [InlineData(Model.Sites)]
    [InlineData(Model.Network)]
    public void What_starts_later_changes_no_earlier_day(Model model)
    {
        int differing = 0;
        for (int pair = 0; pair < Pairs; pair++)
        {
            var random = new Random(pair);
            Scenario scenario = AnyScenario(model, random);
            int day = random.Next(8, Days - 4);
            IReadOnlyList<DailyCounts> plain = scenario.Run(pair).Daily;

            IReadOnlyList<DailyCounts> changed = LateChanges[pair % LateChanges.Length](scenario, day, random).Run(pair).Daily;

            Assert.True(plain.Take(day).SequenceEqual(changed.Take(day)), $"Pair {pair} differs before day {day}.");
            differing += plain.Take(changed.Count).SequenceEqual(changed) ? 0 : 1;
        }

        Assert.InRange(differing, Pairs / 3, Pairs);
    }

    [Theory]
    [InlineData(Model.Sites)]
    [InlineData(Model.Network)]
    public void The_order_of_a_list_changes_nothing(Model model) => Assert.All(Enumerable.Range(0, Pairs / 3), pair =>
    {
        Scenario scenario = AnyScenario(model, new Random(Pairs + pair));
        Scenario reversed = scenario with
        {
            Measures = [.. scenario.Measures.Reverse()],
            Variants = [.. scenario.Variants.Reverse()],
            Vaccination = [.. scenario.Vaccination.Reverse()],
            Covariates = [.. scenario.Covariates.Reverse()],
        };

        Assert.Equal(scenario.Run(pair).Daily, reversed.Run(pair).Daily);
    });

    [Fact]
    public void A_measure_in_two_periods_is_the_same_as_in_one()
    {
        var measure = new ReduceVisits { By = 0.8, Compliance = 0.5 };
        Scenario split = Towns.Outbreak with { Measures = [measure with { To = 9 }, measure with { From = 10 }] };

        Assert.Equal((Towns.Outbreak with { Measures = [measure] }).Run().Daily, split.Run().Daily);
    }

    [Fact]
    public void A_known_case_is_tested_again_once_they_can_be_reinfected()
    {
        Scenario scenario = new()
        {
            Region = Towns.OneSite(50, 0),
            Days = 40,
            Disease = Towns.Clockwork,
            Seeds = new() { Exposed = 50 },
            Testing = new(),
            Variants = [new() { Name = "second", From = 20, Exposed = 50, CrossImmunity = 0 }],
        };

        Assert.Equal(100, scenario.Run().Metrics["positive"]);
    }

    private static Day? Ending(Day? from, int day, Scenario scenario) => from?.Since(scenario.Start) >= day ? null : day - 1;

    private static T[] Inserted<T>(IReadOnlyList<T> list, T item, Random random)
    {
        int position = random.Next(list.Count + 1);
        return [.. list.Take(position), item, .. list.Skip(position)];
    }

    private static bool Toss(Random random) => random.Next(2) == 0;

    private static T[] Some<T>(Random random, Func<int, T> make) => [.. Enumerable.Range(0, random.Next(4)).Select(make)];

    private static Scenario AnyScenario(Model model, Random random)
    {
        // One in four has rates at which contacts are intense.
        double scale = random.Next(4) == 0 ? 30 : 1;
        TransmissionSettings rates = new() { SiteRatePerHour = 0.1 * scale, HouseholdRatePerHour = 0.02 * scale };
        Scenario world = model == Model.Sites
            ? new() { Population = 400, Transmission = rates }
            : new() { Model = model, Network = new() { People = 300, TransmissionPerDay = 15 * scale } };
        bool tests = random.Next(3) > 0;
        bool traces = tests && model == Model.Sites;
        Scenario scenario = world with
        {
            Days = Days,
            Disease = Disease.Influenza with { Hospitalization = 0.2, Fatality = 0.1 },
            Seeds = new() { Exposed = 8, Confirmed = 3, ImportsPer100KPerWeek = 2000 },
            Season = Toss(random) ? new() { PeriodDays = 20 } : null,
            Hospital = Toss(random) ? new() { Beds = 2 } : null,
            Immunity = Toss(random) ? new() { Prior = 0.1, Duration = Toss(random) ? Towns.Exactly(6) : null } : null,
            Testing = tests ? AnyTesting(random) : null,
            Quarantine = traces ? new() { Days = 5, Household = Toss(random), TestHousehold = Toss(random) } : null,
            Tracing = traces && Toss(random) ? AnyTracing(random) : null,
            Measures = Some(random, _ => AnyMeasure(model, random.Next(12), random)),
            Variants = Some(random, number => AnyVariant($"v{number}", 4 * random.Next(3), random)),
            Covariates = Some(random, number => new Covariate
            {
                Name = $"c{number}",
                Prevalence = 0.5,
                Susceptibility = 0.5 + random.NextDouble(),
                Transmissibility = 0.5 + random.NextDouble(),
            }),
        };
        return scenario with { Vaccination = Some(random, _ => AnyCampaign(scenario, 3 * random.Next(2), random)) };
    }

    private static TestingSettings AnyTesting(Random random) => new()
    {
        EveryHours = Toss(random) ? 0 : 24,
        DelayHours = random.Next(30),
        Sensitivity = 0.8,
        Specificity = 0.98,
        RandomSharePerDay = 0.05,
        CapacityPerDay = Toss(random) ? 25 : null,
        IsolationCompliance = 0.8,
    };

    private static TracingSettings AnyTracing(Random random) =>
        new() { Kind = (TracingKind)random.Next(4), Adoption = 0.6, Test = Toss(random), WindowDays = 3 };

    private static Variant AnyVariant(string name, int from, Random random) => new()
    {
        Name = name,
        From = from,
        Exposed = 5,
        ImportsPer100KPerWeek = Toss(random) ? 2000 : 0,
        CrossImmunity = Toss(random) ? random.NextDouble() : 1,
        VaccineEscape = 0.3,
    };

    private static Measure AnyMeasure(Model model, int from, Random random)
    {
        Measure measure = (model == Model.Sites ? random.Next(6) : -1) switch
        {
            -1 => new LimitContacts { PeakContactsPerDay = random.Next(5, 60) },
            0 => new ReduceVisits { By = random.NextDouble() },
            1 => new CloseSites { SiteTypes = ["education"] },
            2 => new Shield(),
            3 => new ReduceTransmission { By = random.NextDouble() },
            4 => new CapOccupancy { MaxPeople = random.Next(2, 9) },
            _ => new AlternatingGroups(),
        };
        return measure with { From = from, Compliance = 0.3 + (0.6 * random.NextDouble()) };
    }

    private static VaccinationCampaign AnyCampaign(Scenario scenario, int from, Random random)
    {
        var dose = new Dose { AgainstInfection = Toss(random) ? 0.5 : 0.9, DelayDays = 1, IntervalDays = 4 };
        bool isRing = scenario is { Model: Model.Sites, Testing: not null } && random.Next(4) == 0;
        return new VaccinationCampaign
        {
            From = from,
            DosesPerDay = random.Next(3, 12),
            Uptake = 0.7,
            Ring = isRing,
            Booster = !isRing && random.Next(4) == 0 ? 1 : null,
            Order = isRing ? default : (VaccinationOrder)random.Next(3),
            Doses = Toss(random) ? [dose] : [dose, dose],
            AllOrNothing = Toss(random),
            HalfLifeDays = Toss(random) ? 10 : null,
        };
    }
}
