using Lazaret.Epidemics;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.SiteWorld;
using Lazaret.Tests.SiteWorld;

namespace Lazaret.Tests.Epidemics;

/// <summary>Contacts at high rates keep the model's closed forms, at a cost that does not grow with the rate.</summary>
public sealed class IntenseContactTests
{
    private const int Trials = 10_000;

    private static readonly double Plateau = ExposureKernel.For(Preset.Lorch2021, new()).Plateau;

    // A couple, of whom the first is infectious all day.
    private static readonly Scenario Couple = new()
    {
        Region = Towns.OneSite(2, 0, householdSize: 2) with { Sites = [new("s1", 0, default)] },
        Days = 1,
        Disease = Towns.Clockwork,
        Transmission = new() { SiteRatePerHour = 0, HouseholdRatePerHour = 50 },
    };

    [Fact]
    public void Housemates_are_exposed_only_in_the_minute_between_two_visits()
    {
        Scenario scenario = Couple with { Mobility = Towns.Recorded(new(0, 0, 0, 10), new(1, 0, 10 + (1.0 / 60), 24)) };

        AssertHazard(50 * Plateau / 60, scenario);
    }

    [Fact]
    public void A_lifted_quarantine_resumes_the_contact_at_once()
    {
        var simulation = new Simulation(Couple);

        double ExposedAt(int rollout) => simulation.After(rollout, epidemic => epidemic.Cases[1].Course.Exposure, epidemic =>
        {
            Towns.SeedFirstPerson(epidemic);
            epidemic.Add(new QuarantineUntilNoon(epidemic));
        });

        Assert.Equal(12 + (1 / (50 * Plateau)), Enumerable.Range(0, 2000).Average(ExposedAt), 0.002);
    }

    [Fact]
    public void Phase_and_season_thin_the_rate()
    {
        Scenario scenario = Couple with
        {
            Days = 2,
            Disease = Towns.Clockwork with
            {
                PresymptomaticInfectiousness = 0,
                InfectiousnessByDay = [1, 0.002],
            },
            Season = new() { Amplitude = 1, PeriodDays = 2 },
        };

        // Only the second afternoon counts, on which the season's factor rises from 0 to 1.
        AssertHazard(50 * Plateau * 0.002 * 12 * (1 - (2 / Math.PI)), scenario);
    }

    [Fact]
    public void A_waning_vaccine_thins_the_rate()
    {
        Dose dose = new() { AgainstInfection = 1, DelayDays = 0 };
        Scenario scenario = Couple with { Vaccination = [new() { DosesPerDay = 2, Doses = [dose], HalfLifeDays = 400 }] };
        double perHour = Math.Log(2) / (400 * 24);

        AssertHazard(50 * Plateau * (24 - ((1 - Math.Exp(-24 * perHour)) / perHour)), scenario);
    }

    [Theory]
    [InlineData(9, 10.05, 0)]
    [InlineData(11.3, 13, 0)]
    [InlineData(9, 13, 0.99)]
    public void A_visit_matches_the_integral_of_the_kernel(double arrive, double leave, double masks)
    {
        Scenario scenario = Couple with
        {
            Mobility = Towns.Recorded(new(0, 0, 10, 11), new(1, 0, arrive, leave)),
            Transmission = new() { SiteRatePerHour = 100, HouseholdRatePerHour = 0 },
            Measures = [new ReduceTransmission { By = masks }],
        };

        AssertHazard(100 * (1 - masks) * ExposureKernel.For(Preset.Lorch2021, new()).Dose(10, 11, arrive, leave), scenario);
    }

    [Fact]
    public void An_edge_transmits_only_while_it_is_active()
    {
        Scenario scenario = new()
        {
            Model = Model.Network,
            Days = 1,
            Disease = Towns.Clockwork with { PresymptomaticInfectiousness = 0.001 },
            Network = new()
            {
                Contacts = new ContactLog(["a", "b"], new RecordedContact[] { new(0, 1, 3, 4), new(0, 1, 9, 11) }),
                TransmissionPerDay = 6000,
            },
        };

        AssertHazard(6000.0 / 24 * 0.001 * 3, scenario);
    }

    [Fact]
    public void Imports_reach_the_very_susceptible_at_their_own_rate()
    {
        Scenario scenario = new()
        {
            Region = Towns.OneSite(Trials, 0),
            Days = 1,
            Disease = Towns.Clockwork,
            Seeds = new() { ImportsPer100KPerWeek = 100_000 },
            Covariates = [new() { Name = "frail", Prevalence = 0.5, Susceptibility = 100 }],
        };

        Towns.AssertShare(0.5 + (0.5 * (1 - Math.Exp(-1.0 / 7))), scenario.Cases().Length, Trials);
    }

    [Theory]
    [InlineData(Model.Sites)]
    [InlineData(Model.Network)]
    public void The_highest_rates_take_little_memory(Model model)
    {
        Scenario world = model == Model.Sites
            ? new() { Population = 1500, Transmission = new() { SiteRatePerHour = 100, HouseholdRatePerHour = 100 } }
            : new() { Model = model, Network = new() { People = 1500, TransmissionPerDay = 10_000, ContactMinutes = 600 } };
        var simulation = new Simulation(world with
        {
            Days = 4,
            Disease = Towns.Clockwork with { Susceptibility = 10, PresymptomaticInfectiousness = 10 },
            Seeds = new() { Infectious = 100 },
            Vaccination = [new() { DosesPerDay = 500, To = 0, Doses = [new() { AgainstInfection = 1, DelayDays = 0 }] }],
        });
        long before = GC.GetAllocatedBytesForCurrentThread();

        RolloutResult result = simulation.Run(0, new RolloutOptions { CountsOnly = true });

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
        Assert.InRange(result.Metrics["infected"], 900, 1100);
    }

    private static void AssertHazard(double hazard, Scenario scenario)
    {
        var simulation = new Simulation(scenario);
        int infected = Enumerable.Range(0, Trials)
            .Sum(rollout => simulation.After(rollout, epidemic => epidemic.Cases.Length - 1, Towns.SeedFirstPerson));
        Towns.AssertShare(1 - Math.Exp(-hazard), infected, Trials);
    }

    private sealed class QuarantineUntilNoon(Epidemic epidemic) : Intervention
    {
        public override void OnMidnight(int day)
        {
            epidemic.Confinement.Quarantine(1, 100);
            epidemic.Remind(this, 12);
        }

        public override void OnReminder(int person, int detail) => epidemic.Confinement.Release(1);
    }
}
