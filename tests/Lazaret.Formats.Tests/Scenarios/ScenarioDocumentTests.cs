using Lazaret.Diseases;
using Lazaret.Formats.Scenarios;
using Lazaret.Formats.Toml;
using Lazaret.Policies;
using Lazaret.Settings;

namespace Lazaret.Formats.Tests.Scenarios;

public sealed class ScenarioDocumentTests : IDisposable
{
    private const string Base = """
        start = 2020-03-06
        days = 30

        [transmission]
        site_rate_per_hour = 0.03

        [testing]
        delay_hours = 12
        from = 2020-03-10

        [[measures]]
        kind = "reduce-visits"
        by = { work = 0.5 }

        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_table_changes_only_the_keys_that_it_names()
    {
        Scenario scenario = ScenarioDocument.Parse(Base).Bind();

        Assert.Equal(new TestingSettings { DelayHours = 12, From = new DateOnly(2020, 3, 10) }, scenario.Testing);
        Assert.Equal((30, 20, null), (scenario.Days, scenario.Rollouts, scenario.Region));
        Assert.Null(scenario.Quarantine);
    }

    [Theory]
    [InlineData("measures[1].by.work=.25", "measures", "by = { work = 0.25 }")]
    [InlineData("measures.1.by = 1", "measures", "by = 1")]
    [InlineData("measures.2={kind='alternating-groups', groups=3}", "measures", "groups = 3")]
    [InlineData("transmission.site_rate_per_hour.\"St. Anna\"=2", "transmission", "{ other = 0.03, \"St. Anna\" = 2 }")]
    [InlineData("testing.queue=risk", "testing", "queue = \"risk\"")]
    [InlineData("testing.to=40", "testing", "to = 40")]
    [InlineData("quarantine=true", "quarantine", "days = 14")]
    [InlineData("start=2021-01-02", "start", "2021-01-02")]
    public void Set_reaches_any_key(string set, string table, string expected)
    {
        ScenarioDocument document = ScenarioDocument.Parse(Base).WithOptions([set]);

        Assert.Contains(expected, TomlText.Inline(document.Resolved(document.Bind())[table]!));
    }

    [Theory]
    [InlineData("days", "--set: days: Write KEY=VALUE")]
    [InlineData("a..b=1", "--set: a..b: This is not a key")]
    [InlineData("testing.delay=1", "--set: testing.delay: Unknown key 'delay'. Did you mean 'delay_hours'?")]
    [InlineData("testing.delay_hours=-1", "--set: testing.delay_hours: -1 is out of range")]
    [InlineData("risk.prevalence=0", "--set: risk.prevalence: 0 is out of range. Give a number from 0.000000001 to")]
    [InlineData("measures[3].by=1", "--set: measures[3].by: This list has no item '3'")]
    [InlineData("days=", "--set: days: \"\" does not fit")]
    [InlineData("testing.to=2020-03-01", "--set: testing.to: The period ends")]
    public void An_error_in_set_is_placed_there(string set, string message)
    {
        var error = Assert.Throws<InputException>(() => new BoundScenario(ScenarioDocument.Parse(Base).WithOptions([set])));

        Assert.StartsWith(message, Tables.InputTests.WithFlags(error.Notice));
    }

    [Fact]
    public void A_disease_is_a_name_a_file_or_changes_to_either()
    {
        Disease measles = ScenarioDocument.Parse("disease = 'measles'").Bind().Disease!;
        folder.Write("mine.toml", "preset = 'measles'\nname = 'mine'");
        ScenarioDocument fromFile = ScenarioDocument.Parse("disease = 'mine.toml'", folder.Path);

        Assert.NotEqual(Disease.Covid19.Latent, measles.Latent);
        Assert.Equal(measles with { Name = "mine" }, fromFile.Bind().Disease);
        Assert.Equal(measles with { Name = "mine", Fatality = 0.5 }, fromFile.With("disease.fatality", 0.5).Bind().Disease);
        Assert.Equal([folder["mine.toml"]], fromFile.Inputs.Select(input => input.Name));
    }

    [Fact]
    public void A_duration_replaces_its_default_whole() => Assert.Equal(
        new Duration { MeanDays = 3, SdDays = 1 },
        ScenarioDocument.Parse("disease.latent = { mean_days = 3, sd_days = 1 }").Bind().Disease!.Latent);

    [Fact]
    public void Edited_documents_share_their_files_and_untouched_tables()
    {
        folder.Write("met.csv", "start,end,a,b\n0,60,x,y\n");
        ScenarioDocument document = ScenarioDocument.Parse($"mobility.contacts = 'met.csv'\n{Base}", folder.Path);

        (Scenario first, Scenario second) = (document.Bind(), document.With("mobility.repeat", true).Bind());

        Assert.True(second.Mobility.Repeat && !first.Mobility.Repeat);
        Assert.Same(first.Mobility.Contacts, second.Mobility.Contacts);
        Assert.Same(first.Measures, second.Measures);
    }

    [Fact]
    public void A_document_written_elsewhere_still_finds_its_files()
    {
        folder.Write("data/met.csv", "start,end,a,b\n0,60,x,y\n");
        string path = folder.Write("a/first.toml", $"mobility.contacts = '../data/met.csv'\n{Base}");

        string text = ScenarioDocument.Load(path).With("days", 7).ToToml(folder["b/c"]);
        Scenario moved = ScenarioDocument.Load(folder.Write("b/c/second.toml", text)).Bind();

        Assert.Contains("contacts = \"../../data/met.csv\"", text);
        Assert.Equal((7, 2), (moved.Days, moved.Mobility.Contacts!.People.Count));
    }

    [Fact]
    public void The_resolved_scenario_resolves_to_itself()
    {
        ScenarioDocument document = ScenarioDocument.Parse($"disease = 'measles'\nimmunity = true\nseason = true\n{Base}");
        string resolved = TomlText.Document(document.Resolved(document.Bind()));

        ScenarioDocument again = ScenarioDocument.Parse(resolved);

        Assert.Equal(resolved, TomlText.Document(again.Resolved(again.Bind())));
    }

    [Fact]
    public void An_extra_table_is_checked_only_by_its_owner()
    {
        ScenarioDocument document = ScenarioDocument.Parse("[calibration]\nevaluations = 0");

        Assert.Single(new BoundScenario(document).Arms);
        Assert.StartsWith("scenario.toml:2: calibration.evaluations: 0 is out",
            Assert.Throws<InputException>(() => document.BindTable<Extra>("calibration")).Message);
    }

    [Fact]
    public void A_top_level_key_below_a_header_gets_a_hint() => Assert.Contains(
        "move it above", Assert.Throws<InputException>(() => ScenarioDocument.Parse("[testing]\nrollouts = 5").Bind()).Problem);

    private sealed record Extra([property: Within(1, 10)] int Evaluations = 5);
}
