using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Tests.NetworkWorld;
using Lazaret.Tests.SiteWorld;

namespace Lazaret.Tests.Epidemics;

/// <summary>Settings act on everyone whom they name, and on nobody else.</summary>
public sealed class SettingEffectTests
{
    private static readonly Scenario Apart = new() { Region = Towns.OneSite(4000, 0), Days = 14, Disease = Towns.Clockwork };

    [Fact]
    public void The_dead_are_not_confined()
    {
        Scenario scenario = Apart with
        {
            Region = Towns.OneSite(400, 0, householdSize: 4),
            Disease = Towns.Clockwork with { Fatality = 1, OnsetToDeath = Towns.Exactly(2) },
            Seeds = new() { Exposed = 400 },
            Testing = new() { EveryHours = 0, DelayHours = 0 },
            Quarantine = new() { Household = true },
        };

        RolloutResult result = Towns.Run(scenario);

        Assert.All(result.Daily, day => Assert.InRange(day.Isolated, 0, 400 - day.Dead));
        Assert.Equal(400 * 2, result.Metrics["isolated_person_days"]);
    }

    [Fact]
    public void A_false_positive_that_comes_after_death_isolates_nobody()
    {
        Scenario scenario = Apart with
        {
            Disease = Towns.Clockwork with { Latent = Towns.Exactly(1), Fatality = 1, OnsetToDeath = Towns.Exactly(1) },
            Seeds = new() { Exposed = 4000 },
            Testing = new() { To = 0, RandomSharePerDay = 1, DetectsExposed = false, Specificity = 0, DelayHours = 120 },
        };

        Assert.Equal(0, Towns.Run(scenario).Metrics["isolated_person_days"]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(3)]
    public void Susceptibility_acts_on_imports(double susceptibility)
    {
        Scenario scenario = Apart with
        {
            Disease = Towns.Clockwork with { Susceptibility = susceptibility },
            Seeds = new() { ImportsPer100KPerWeek = 10_000 },
        };

        Towns.AssertShare(1 - Math.Exp(-0.2 * susceptibility), scenario.Cases().Length, 4000);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    [InlineData(1)]
    public void Confirmed_seeds_isolate_as_other_positives_do(double compliance)
    {
        Scenario scenario =
            Apart with { Seeds = new() { Confirmed = 1000 }, Testing = new() { IsolationCompliance = compliance } };

        Towns.AssertShare(compliance, Towns.Run(scenario).Daily[0].Isolated, 1000);
    }

    [Theory]
    [InlineData(1, 150)]
    [InlineData(0.5, 0)]
    public void A_variant_that_finds_too_few_people_says_so(double crossImmunity, int missed)
    {
        Scenario scenario = Apart with
        {
            Rollouts = 1,
            Seeds = new() { Exposed = 3950 },
            Variants = [new() { Name = "late", From = 12, Exposed = 200, CrossImmunity = crossImmunity }],
        };

        ExperimentSummary summary = new Experiment(scenario).Summarize(TestContext.Current.CancellationToken);

        Assert.Equal(missed, summary["baseline", "variant_seeds_missed"].Mean);
        Assert.Equal(missed > 0 ? Codes.SettingWithoutEffect : null, SeedAdvice.After(summary)?.Code);
    }

    [Theory]
    [InlineData(Model.Sites)]
    [InlineData(Model.Network)]
    public void The_isolated_have_no_exported_contact_hours(Model model)
    {
        Scenario world = model == Model.Sites
            ? new() { Population = 600 }
            : new() { Model = model, Network = new() { People = 600, IsolatedContactsPerDay = 0, ContactMinutes = 0.01 } };
        Scenario free = world with
        {
            Days = 3,
            Disease = Towns.Clockwork with { Latent = Towns.Exactly(50) },
            Seeds = new() { Infectious = 40 },
            Output = new() { Contacts = true },
        };
        double[] Symptomatic(Scenario scenario) => Towns.Run(scenario).Column("contacts", "y_symptomatic");

        Assert.Equal([0, 1], Symptomatic(free).Distinct().Order());
        Assert.Equal([0], Symptomatic(free with { Testing = new() { EveryHours = 0, DelayHours = 0 } }).Distinct());
    }

    [Fact]
    public void Exported_hours_fall_on_the_side_of_onset_on_which_they_were_spent()
    {
        Scenario scenario = new()
        {
            Days = 2,
            Disease = Towns.Clockwork,
            Mobility = Towns.Recorded(new(0, 0, 35, 40), new(1, 0, 30, 39)),
            Transmission = new() { SiteRatePerHour = 0 },
            Seeds = new() { Exposed = 1 },
            Output = new() { Contacts = true },
        };

        Assert.Equal([1, 3], Towns.Run(scenario).Column("contacts", "hours"));
    }

    [Fact]
    public void R0_counts_infections_however_late_they_come()
    {
        OrderedDictionary<string, double> Findings(double latentDays) => new Simulation(new Scenario
        {
            Region = Towns.OneSite(200, visitsPerWeek: 7),
            Disease = Towns.Clockwork with { Latent = Towns.Exactly(latentDays), Symptomatic = Towns.Exactly(0.5) },
            Transmission = new() { SiteRatePerHour = 0.02 },
            Output = new() { R0 = true },
        }).Findings;

        OrderedDictionary<string, double> late = Findings(450);

        Assert.Equal(1, late["r0"] / Findings(2)["r0"], 0.06);
        Assert.Equal(451, late["generation_time_days"], 0.1);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(300)]
    public void R0_is_measured_where_a_recording_begins(int firstDay)
    {
        double Solved(int first) => new Simulation(new Scenario
        {
            Days = 400,
            Disease = Towns.Clockwork with { Presymptomatic = Towns.Exactly(1), Symptomatic = Towns.Exactly(0) },
            Mobility = Towns.Recorded([.. Enumerable.Range(0, 40 * 8).Select(
                visit => new RecordedVisit(visit % 40, 0, 24 * (first + (visit / 40)), (24 * (first + (visit / 40))) + 2))]),
            R0 = 1,
        }).Findings["rate_scale"];

        Assert.Equal(1, Solved(firstDay) / Solved(0), 0.06);
    }
}
