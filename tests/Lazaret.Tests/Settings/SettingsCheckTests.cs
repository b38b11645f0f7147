using Lazaret.Diseases;
using Lazaret.Experiments;
using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.Tests.SiteWorld;

namespace Lazaret.Tests.Settings;

public sealed class SettingsCheckTests
{
    private static readonly Scenario Good = Towns.Outbreak;

    private static readonly Dictionary<string, (Scenario Scenario, string Fix)> Mistakes = new()
    {
        ["days"] = (Good with { Days = 1_000_000 }, "from 1 to 3,660"),
        ["seeds"] = (Good with { Seeds = new() { Exposed = 2000, Confirmed = 1001 } }, "only 3,000 susceptible"),
        ["transmission.household_rate_per_hour"] =
            (Good with { Transmission = new() { HouseholdRatePerHour = double.NaN } }, "from 0 to 100"),
        ["transmission.site_rate_per_hour.wrok"] =
            (Good with { Transmission = new() { SiteRatePerHour = new(("wrok", 0.1)) } }, "Did you mean 'work'"),
        ["transmission.site_rate_per_hour"] =
            (Good with { Transmission = new() { SiteRatePerHour = new(("work", 0.1)) } }, "'education' is missing"),
        ["measures[2].by"] = (Good with { Measures = [new CloseSites(), new ReduceVisits { By = 40 }] }, "write 0.4"),
        ["measures[1].by.school"] =
            (Good with { Measures = [new ReduceVisits { By = new(("school", 1)) }] }, "Choose from: education"),
        ["measures[1].to"] = (Good with { Measures = [new CloseSites { From = 9, To = 3 }] }, "Swap"),
        ["measures[1].sites"] = (Good with { Measures = [new CloseSites { Sites = ["s999999"] }] }, "Unknown site"),
        ["measures[1].min_age"] = (Good with { Measures = [new Shield { MinAge = 95 }] }, "They begin at 0, 10"),
        ["measures[1].when_incidence"] = (Good with { Measures = [new Shield { WhenIncidence = new() }] }, "[testing]"),
        ["tracing"] = (Good with { Tracing = new() }, "[testing]"),
        ["tracing.test_top"] = (Good with { Testing = new(), Tracing = new() { TestTop = 20 } }, "test = true"),
        ["mobility.site_types.work.closes"] = (Good with
        {
            Mobility = new() { SiteTypes = new Dictionary<string, SiteRoutine> { ["work"] = new() { Closes = 17 } } },
        },
            "both"),
        ["disease.latent.mean_days"] =
            (Good with { Disease = new() { Latent = new() { MeanDays = -1, SdDays = 1 } } }, "from 0 to"),
        ["disease.symptomatic"] = (Good with
        {
            Disease = new() { Symptomatic = new() { Distribution = Distribution.Gamma, MeanDays = 3 } },
        },
            "'shape' and 'scale_days'"),
        ["disease.asymptomatic_share"] = (Good with { Disease = new() { AsymptomaticShare = 1.2 } }, "from 0 to 1"),
        ["disease.fatality"] = (Good with { Disease = new() { Fatality = new(("0-9", 0.1)) } }, "'10-19' is missing"),
        ["variants[1].cross_immunity.alpah"] = (Good with
        {
            Variants = [new() { Name = "alpha", Exposed = 1, CrossImmunity = new(("alpah", 0.5)) }],
        },
            "Unknown variant"),
        ["vaccination[1].priority"] =
            (Good with { Vaccination = [new() { DosesPerDay = 1, Doses = [new()], Priority = ["90+"] }] }, "Did you mean '80+'"),
        ["covariates[1].name"] = (Good with { Covariates = [new() { Name = "asthma" }] }, "give 'prevalence'"),
        ["population"] = (Good with { Model = Model.Network }, "only to model = \"sites\""),
    };

    public static TheoryData<string> Keys => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Keys))]
    public void A_mistake_names_its_key_and_the_fix(string key)
    {
        InputException error = Assert.Throws<InputException>(() => new Simulation(Mistakes[key].Scenario, Towns.Cache));

        Assert.Equal(key, error.Place);
        Assert.Contains(Mistakes[key].Fix, error.Problem);
    }
}
