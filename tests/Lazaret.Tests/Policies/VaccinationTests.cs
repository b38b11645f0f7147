using Lazaret.Epidemics;
using Lazaret.Policies;
using Lazaret.Tests.SiteWorld;

namespace Lazaret.Tests.Policies;

public sealed class VaccinationTests
{
    private static readonly Scenario Quiet = new() { Population = 3000, Days = 30 };
    private static readonly VaccinationCampaign OneDose = new() { DosesPerDay = 400, Doses = [new()] };

    // Half of 40,000 people are vaccinated on day 0, and exposures come from outside alone.
    private static readonly Scenario Trial = new()
    {
        Region = Towns.OneSite(40_000, 0),
        Days = 20,
        Disease = Towns.Clockwork with { Hospitalization = 0.5, OnsetToAdmission = Towns.Exactly(1) },
        Seeds = new() { ImportsPer100KPerWeek = 20_000 },
    };

    [Fact]
    public void Doses_never_exceed_the_day_the_supply_the_period_or_the_willing()
    {
        Assert.Equal([400, 400, 400, 400, 400, 400, 400, 200, 0], DosesByDay(OneDose).Take(9));
        Assert.Equal([400, 400, 150, 0], DosesByDay(OneDose with { Supply = 950 }).Take(4));
        Assert.Equal([0, 400, 400, 0], DosesByDay(OneDose with { From = 1, To = 2 }).Take(4));
        Towns.AssertShare(0.4, DosesByDay(OneDose with { Uptake = 0.4 }).Sum(), 3000);
        Assert.Equal([2, 3], AgesVaccinated(OneDose with { MinAge = 20, MaxAge = 39 }));
    }

    [Fact]
    public void A_second_dose_comes_after_its_interval_and_before_new_first_doses()
    {
        Scenario scenario = Quiet with { Days = 6, Vaccination = [OneDose with { Doses = [new(), new() { IntervalDays = 3 }] }] };

        Assert.Equal(2400, scenario.Run().Metrics["doses"]);
        Assert.Equal(1200, scenario.After(epidemic => Vaccinated(epidemic).Length));
        Assert.Equal(6000, (scenario with { Days = 30 }).Run().Metrics["doses"]);
    }

    [Fact]
    public void Age_groups_are_called_in_order()
    {
        VaccinationCampaign oneDay = OneDose with { To = 0 };

        Assert.Equal([7, 8], AgesVaccinated(oneDay));
        Assert.Equal([0, 1], AgesVaccinated(oneDay with { Order = VaccinationOrder.YoungestFirst }));
        Assert.Equal([2, 8], AgesVaccinated(oneDay with { Priority = ["20-29"] }));
        Assert.Equal(9, AgesVaccinated(oneDay with { Order = VaccinationOrder.Random }).Length);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_trial_recovers_the_efficacy(bool allOrNothing)
    {
        (Case[] vaccinated, Case[] controls) =
            RunTrial(new() { AgainstInfection = 0.7, DelayDays = 0 }, campaign => campaign with { AllOrNothing = allOrNothing });

        // A leaky vaccine lowers the hazard by its efficacy, and an all-or-nothing one the attack rate.
        double Hazard(Case[] cases) => -Math.Log(1 - (cases.Length / 20_000.0));
        Assert.Equal(
            0.7, 1 - (allOrNothing ? (double)vaccinated.Length / controls.Length : Hazard(vaccinated) / Hazard(controls)), 0.025);
    }

    [Fact]
    public void Protection_begins_after_the_delay_and_halves_on_time()
    {
        (Case[] vaccinated, _) =
            RunTrial(new() { AgainstInfection = 1, DelayDays = 5 }, campaign => campaign with { HalfLifeDays = 10 });

        // Five unprotected days, then the integral of 1 − 2^(−t / 10) over fifteen.
        double days = 5 + 15 - (10 / Math.Log(2) * (1 - Math.Pow(2, -1.5)));
        Towns.AssertShare(1 - Math.Exp(-0.2 / 7 * days), vaccinated.Length, 20_000);
    }

    [Fact]
    public void Severe_disease_and_onward_transmission_are_lowered_apart_from_infection()
    {
        (Case[] vaccinated, Case[] controls) =
            RunTrial(new() { AgainstSevere = 0.8, AgainstTransmission = 0.25, DelayDays = 0 }, campaign => campaign);

        Assert.Equal(1, (double)vaccinated.Length / controls.Length, 0.05);
        Towns.AssertShare(0.1, vaccinated.Count(found => double.IsFinite(found.Course.Admission)), vaccinated.Length);
        Assert.Equal((0.75, 1), (vaccinated.Max(found => found.Strength), controls.Min(found => found.Strength)));
    }

    [Fact]
    public void A_variant_escapes_its_share_of_the_protection()
    {
        Scenario scenario = Trial with
        {
            Seeds = new(),
            Variants = [new() { Name = "escape", ImportsPer100KPerWeek = 20_000, VaccineEscape = 0.5 }],
            Vaccination = [new() { DosesPerDay = 40_000, Doses = [new() { AgainstInfection = 0.8, DelayDays = 0 }] }],
        };

        Towns.AssertShare(1 - Math.Exp(-0.2 / 7 * 20 * 0.6), scenario.Cases().Length, 40_000);
    }

    [Fact]
    public void A_ring_is_the_household_and_the_traced_contacts_of_a_positive()
    {
        Scenario scenario = new()
        {
            Region = Towns.OneSite(6, 0, householdSize: 2) with { Sites = [new("s1", 0, default)] },
            Days = 5,
            Disease = Towns.Clockwork,
            Transmission = new() { SiteRatePerHour = 0, HouseholdRatePerHour = 0 },
            Mobility = Towns.Recorded(new(0, 0, 10, 12), new(3, 0, 10, 12), new(5, 0, 20, 21)),
            Testing = new(),
            Tracing = new(),
            Vaccination = [OneDose with { Ring = true }],
        };

        Assert.Equal([1, 3], (scenario with { Days = 6 }).After(Vaccinated, Towns.SeedFirstPerson));
    }

    [Fact]
    public void A_campaign_in_two_periods_is_the_same_as_in_one()
    {
        VaccinationCampaign whole = OneDose with
        {
            DosesPerDay = 100,
            Uptake = 0.7,
            Doses = [new() { AgainstInfection = 0.5, DelayDays = 0 }, new() { AgainstInfection = 1, IntervalDays = 6 }],
        };
        Scenario scenario = Towns.Outbreak with { Disease = Towns.Clockwork with { Latent = Towns.Exactly(4) } };

        Assert.Equal(
            (scenario with { Vaccination = [whole] }).Run().Daily,
            (scenario with { Vaccination = [whole with { From = 4 }, whole with { To = 3 }] }).Run().Daily);
    }

    [Fact]
    public void Campaigns_side_by_side_serve_nobody_twice()
    {
        Scenario scenario = Quiet with { Vaccination = [OneDose, OneDose with { Doses = [new() { AgainstSevere = 1 }] }] };

        Assert.Equal([800, 1600, 2400, 3000, 3000], scenario.Run().Daily.Take(5).Select(day => day.CumulativeDoses));
    }

    [Fact]
    public void A_schedule_changes_the_pace_within_the_supply()
    {
        DoseRate[] schedule = [new() { From = 3, DosesPerDay = 50 }, new() { From = Quiet.Start.AddDays(1), DosesPerDay = 0 }];

        Assert.Equal([400, 0, 0, 50, 50, 20, 0], DosesByDay(OneDose with { Schedule = schedule, Supply = 520 }).Take(7));
    }

    [Fact]
    public void A_booster_follows_each_finished_course_once_after_its_interval()
    {
        VaccinationCampaign first =
            OneDose with { Supply = 1000, DosesPerDay = 500, Doses = [new(), new() { IntervalDays = 1 }] };
        VaccinationCampaign booster = OneDose with { Booster = 1, Doses = [new() { IntervalDays = 3 }] };

        Assert.Equal([500, 500, 0, 0, 400, 100, 0], DosesByDay(first, booster).Take(7));
        Assert.Equal(1500, DosesByDay(first, booster, booster with { From = 15 }).Sum());
        Assert.Equal(2000, DosesByDay(first, booster, booster with { From = 15, Booster = 2 }).Sum());
        Assert.Equal(500, DosesByDay(first with { Supply = 500 }, booster).Sum());
    }

    [Fact]
    public void A_booster_has_its_own_uptake_and_order()
    {
        VaccinationCampaign first = OneDose with { Uptake = 0.5, DosesPerDay = 3000 };
        VaccinationCampaign booster = OneDose with { Booster = 1, Uptake = 0.5, Doses = [new() { IntervalDays = 1 }] };
        Scenario oneDay = Quiet with { Vaccination = [first, booster with { To = 1, DosesPerDay = 10, Priority = ["20-29"] }] };

        int[] doses = DosesByDay(first, booster);

        Towns.AssertShare(0.5, doses.Skip(1).Sum(), doses[0]);
        Assert.Equal([2], oneDay.After(epidemic => epidemic.Protection.Doses
            .Where(dose => dose.Campaign == 1).Select(dose => (int)epidemic.People.AgeGroupOf(dose.Person)).ToHashSet()));
    }

    private static bool IsVaccinated(Epidemic epidemic, int person) => epidemic.Health[person].LastDose >= 0;

    private static int[] Vaccinated(Epidemic epidemic) =>
        [.. Enumerable.Range(0, epidemic.People.Count).Where(person => IsVaccinated(epidemic, person))];

    private static int[] DosesByDay(params VaccinationCampaign[] campaigns)
    {
        int[] total = [0, .. (Quiet with { Vaccination = campaigns }).Run().Daily.Select(day => day.CumulativeDoses)];
        return [.. total.Skip(1).Zip(total, (today, yesterday) => today - yesterday)];
    }

    private static int[] AgesVaccinated(VaccinationCampaign campaign) => (Quiet with { Vaccination = [campaign] }).After(
        epidemic => Vaccinated(epidemic).Select(epidemic.People.AgeGroupOf).Distinct().Order().ToArray());

    private static (Case[] Vaccinated, Case[] Controls) RunTrial(
        Dose dose, Func<VaccinationCampaign, VaccinationCampaign> change) =>
        (Trial with { Vaccination = [change(new() { DosesPerDay = 20_000, To = 0, Doses = [dose] })] }).After(epidemic =>
        {
            ILookup<bool, Case> byArm = epidemic.Cases.ToArray().ToLookup(found => IsVaccinated(epidemic, found.Person));
            return (byArm[true].ToArray(), byArm[false].ToArray());
        });
}
