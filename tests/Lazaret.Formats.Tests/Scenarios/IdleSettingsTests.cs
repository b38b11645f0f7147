using Lazaret.Formats.Scenarios;

namespace Lazaret.Formats.Tests.Scenarios;

public sealed class IdleSettingsTests
{
    private const string Campaign = "[[vaccination]]\ndoses_per_day = 1\ndoses = [{ against_severe = 1 }]\n";
    private const string Network = "model = 'network'\nnetwork.health_workers = 0\n";

    /// <summary>A scenario, what its warning names, and a change that makes that setting act.</summary>
    public static TheoryData<string, string, string> Cases => new()
    {
        { "testing.from = 2021-03-05", "testing with from", "days=400" },
        { "testing = true\ntracing.to = -1", "tracing with to", "tracing.to=5" },
        { "testing.from = 9\ntracing.to = 8", "[tracing]", "tracing.to=9" },
        { "testing = true\ntracing.quarantine = false", "[tracing]", "tracing.test=true" },
        { "testing.symptomatic = false", "[testing]", "testing.random_share_per_day=0.1" },
        { "testing = { isolate = false, isolation_compliance = 0.5 }", "isolation_compliance", "testing.isolate=true" },
        {
            "testing = { symptomatic = false, symptomatic_share = 0.5, random_share_per_day = 0.1 }",
            "symptomatic_share",
            "testing.symptomatic=true"
        },
        { "testing.queue = 'risk'", "testing.queue", "testing.capacity_per_day=5" },
        { "testing = true\nquarantine.days = 5", "quarantine.days", "testing.specificity=0.9" },
        { "testing = true\nquarantine.compliance = 0.5", "quarantine.compliance", "tracing=true" },
        { "testing = true\nquarantine.release_on_negative = false", "release_on_negative", "quarantine.household=true" },
        { "risk.average_outside_contacts = true", "average_outside_contacts", "users.share=0.5" },
        { "testing = true\nusers.share = 0.5", "users.share", "testing.random_share_per_day=0.1" },
        { "immunity.against_severe = 0.5", "against_severe", "immunity.duration={ mean_days = 9, sd_days = 1 }" },
        { "variants = [{ name = 'v', exposed = 1, vaccine_escape = 1 }]", "vaccine_escape", "variants.1.vaccine_escape=0" },
        { "hospital.excess_fatality = 0.5", "[hospital]", "hospital.beds=1" },
        { "hospital.intensive_care_beds = 1", "intensive_care_beds", "disease=influenza" },
        { "vaccination = [{ doses_per_day = 1, doses = [{}] }]", "against nothing", "vaccination.1.doses.1.against_severe=1" },
        { $"{Campaign}all_or_nothing = true", "all_or_nothing", "vaccination.1.doses.1.against_infection=1" },
        {
            "vaccination = [{ doses_per_day = 1, doses = [{ against_severe = 1, interval_days = 3 }] }]",
            "interval_days",
            "vaccination.1.doses.1.interval_days=28"
        },
        { $"{Campaign}to = 5\nschedule = [{{ from = 6, doses_per_day = 2 }}]", "schedule", "vaccination.1.to=6" },
        { $"{Campaign}booster = 1", "first course", "vaccination.1.booster=0" },
        { $"{Campaign}{Campaign}from = 50\nhalf_life_days = 9", "booster = 1", "vaccination.2.booster=1" },
        {
            "measures = [{ kind = 'reduce-visits', site_types = ['work'], by = { social = 1 } }]",
            "'social'",
            "measures.1.site_types=[]"
        },
        { $"{Network}network.workers_per_patient = 9", "workers_per_patient", "network.health_workers=5" },
        { $"{Network}network.patient_infectiousness = 1", "patient_infectiousness", "network.health_workers=5" },
        { $"{Network}network.isolated_contacts_per_day = 84\ntesting = true", "Isolation", "network.peak_contacts_per_day=90" },
        {
            $"{Network}measures = [{{ kind = 'limit-contacts', exempt_health_workers = true }}]",
            "exempt_health_workers",
            "network.health_workers=5"
        },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_setting_that_cannot_act_gives_a_warning(string text, string named, string mend)
    {
        Notice warning = Assert.Single(WarningsOf(text));

        Assert.Equal(Codes.SettingWithoutEffect, warning.Code);
        Assert.Contains(named, warning.Text);
        Assert.Empty(WarningsOf(text, mend));
    }

    [Fact]
    public void A_setting_that_one_arm_needs_gives_none() => Assert.Empty(
        WarningsOf("testing = true\nquarantine.days = 5\narms = [{ name = 'a' }, { name = 'b', tracing = true }]"));

    [Fact]
    public void No_example_has_an_idle_setting()
    {
        List<Notice> warnings = [];

        Assert.All(Examples.Names, name => _ = new BoundScenario(ScenarioDocument.Load(Source.OfFile(name), warnings.Add)));

        Assert.Empty(warnings);
    }

    private static List<Notice> WarningsOf(string text, params string[] sets)
    {
        List<Notice> warnings = [];
        _ = new BoundScenario(ScenarioDocument.Parse($"seeds.exposed = 1\n{text}", warn: warnings.Add).WithOptions(sets));
        return warnings;
    }
}
