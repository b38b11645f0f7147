using Lazaret.Formats.Scenarios;
using Lazaret.Risk.Ilm;

namespace Lazaret.Cli.Tests.Fit;

public sealed class FitContactsTests : IDisposable
{
    private static readonly double Ln2 = Math.Log(2);
    private readonly FitFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, new[] { 0.0435, 0.3873, 0.3799, 4.4061 }, -5606.4216)]
    [InlineData(2, new[] { 0.2378, 0.4054, 0.7880, 1.2527 }, -8331.5442)]
    [InlineData(3, new[] { 0.9831, 0.9971, 2.2963, 0.9995 }, -2681.5178)]
    public void The_authors_contacts_give_the_known_estimates(int set, double[] estimates, double logLikelihood)
    {
        ToolResult result = folder.Fit("contacts", Needs.Shared($"data/ilm/set{set}_rerun_outcomes.csv")).Succeeds();

        Assert.Equal(estimates, new[] { "c00", "c01", "c10", "c11" }.Select(name => Math.Round(folder.Estimate(name), 4)));
        Assert.Equal(logLikelihood, folder.Files.Number("log_likelihood"), 4);
        Assert.Equal(["a0_b0", "a1_over_a0", "b1_over_b0"], folder.Files.Read("estimates").Texts("parameter")[4..]);
        Assert.DoesNotContain("warning", result.Error);
    }

    [Theory]
    [InlineData("sites")]
    [InlineData("network")]
    public void A_fit_to_exported_contacts_recovers_the_simulated_truth(string world)
    {
        string example = Examples.Text("covariates");
        string scenario = world == "sites" ? example
            : $"model = 'network'\ndays = 40\nseeds.exposed = 200\nnetwork = {{ people = 5000, "
            + $"transmission_per_day = 8 }}\n{example[example.IndexOf("[disease]", StringComparison.Ordinal)..]}";
        Tool.Run(
            "run", folder.Temp.Write("town.toml", scenario), "--rollouts", world == "sites" ? "1" : "2", "--out",
            folder.Temp["run"], "--no-report").Succeeds();

        folder.Fit("contacts", folder.Temp["run/contacts.csv"]).Succeeds();

        foreach ((string name, double truth) in
            new[] { ("a0_b0", 0.4), ("a1_over_a0", 2), ("b1_over_b0", 1.5), ("b2_over_b0", 0) })
        {
            double error = folder.Estimate(name, "standard_error");
            Assert.InRange(error, 0, truth == 0 ? 0.1 : 0.1 * truth);
            Assert.Equal(truth, folder.Estimate(name), 3 * error);
        }
    }

    [Theory]
    [InlineData("", 4, "hazard")]
    [InlineData("--kernel duration", 2, "duration")]
    [InlineData("--kernel close-contact", 1, "close-contact")]
    public void The_kernel_sets_the_unit_of_the_rate(string options, double perRow, string kernel)
    {
        folder.Fit(
            "contacts", folder.Table("minutes,hazard,infected", (10, "30,0.25,yes"), (10, "30,0.25,no")), options).Succeeds();

        Assert.Equal(perRow * Ln2, folder.Estimate("c00"), 5);
        Assert.Contains($"kernel = \"{kernel}\"", File.ReadAllText(Path.Combine(folder.Out, "model.toml")));
    }

    [Fact]
    public void Short_and_distant_contacts_count_only_towards_sparks()
    {
        string file = folder.Table(
            "minutes,distance,infected", (30, "20,1,1"), (10, "20,1,0"), (5, "10,1,1"), (5, "20,3,0"), (2, "20,1,"));

        ToolResult plain = folder.Fit("contacts", file, "--kernel close-contact").Succeeds();
        Assert.Contains("5 infections follow contacts of no weight", plain.Error);
        Assert.Contains("2 of 52 rows have an empty outcome", plain.Error);
        Assert.Equal(2 * Ln2, folder.Estimate("c00"), 5);

        folder.Fit("contacts", file, "--kernel close-contact --sparks").Succeeds();
        Assert.Equal(Ln2, folder.Estimate("c00"), 5);
        Assert.Equal(Ln2, folder.Estimate("sparks"), 5);
    }

    [Fact]
    public void Pooling_makes_one_trial_of_a_persons_day()
    {
        string file = folder.Table(
            "day,susceptible_id,infected", (10, "1,p{0},0"), (10, "2,p{0},1"), (10, "1,p{0},0"), (10, "2,p{0},0"));

        folder.Fit("contacts", file, "--pool").Succeeds();

        Assert.Equal(20, folder.Files.Number("trials"));
        Assert.Equal(Ln2 / 2, folder.Estimate("c00"), 5);
    }

    [Fact]
    public void Named_covariates_and_areas_reach_the_risk_score_and_scenarios()
    {
        string file = folder.Table(
            "x,old,coughs,district,infected",
            (4, "9,0,0,north,1"), (4, "9,0,0,north,0"), (6, "9,1,0,north,1"), (2, "9,1,0,north,0"),
            (7, "9,0,1,north,1"), (1, "9,0,1,north,0"), (15, "9,0,0,south,1"), (1, "9,0,0,south,0"));

        folder.Fit("contacts", file, "--susceptibility old --transmissibility coughs --area district").Succeeds();

        IlmSettings model = folder.Model();
        Assert.Equal(Ln2, model.Susceptibility.Table["old"], 4);
        Assert.Equal(2, model.Transmissibility.Table["coughs"], 4);
        Assert.Equal(3 * Ln2, model.AreaSusceptibility.Table["south"], 4);
        Assert.Equal("district", model.Area);
        Assert.Equal(model, folder.Model("estimates.csv"));
        Assert.Equal(model, ScenarioDocument.Parse("risk.ilm = 'fit/model.toml'", folder.Temp.Path).Bind().Risk!.Ilm);
    }

    [Fact]
    public void Separation_leaves_cells_empty_and_writes_no_model()
    {
        ToolResult result = folder.Fit("contacts", folder.Table("x,infected", (5, "0,1"), (5, "1,1"))).Succeeds();

        Assert.Contains("warning: Perfect separation", result.Error);
        Assert.All(folder.Files.Read("estimates").Texts("estimate"), Assert.Empty);
        Assert.Contains("There is no model.toml", Assert.Throws<InputException>(() => folder.Model()).Message);
    }

    [Fact]
    public void Contacts_of_several_arms_give_a_warning() =>
        Assert.Contains(
            "table.csv:4: A second arm begins",
            folder.Fit("contacts", folder.Table("arm,infected", (2, "a,0"), (2, "b,1"))).Succeeds().Error);

    [Theory]
    [InlineData("x,y\n1,0\n", "", "There is no column 'infected'")]
    [InlineData("x,infected\n", "", "no complete contact")]
    [InlineData("x,infected\n1,0\n1,2\n", "", "bad.csv:3")]
    [InlineData("x,infected\n1,0\nfrail,1\n", "", "bad.csv:3")]
    [InlineData("hours,infected\n-1,0\n", "", "bad.csv:2")]
    [InlineData("duration,infected\n1,0\n", "", "has no unit")]
    [InlineData("x,infected\n1,0\n", "--susceptibility age", "There is no column 'age'")]
    [InlineData("x,infected\n1,0\n", "--susceptibility x,x", "named twice")]
    [InlineData("x,infected\n1,0\n", "--kernel duration", "There is no column 'hours'")]
    [InlineData("x,infected\n1,0\n", "--kernel durration", "Did you mean 'duration'?")]
    [InlineData("x,infected\n1,0\n", "--pool", "There is no column 'susceptible_id'")]
    public void Bad_input_is_refused(string text, string options, string phrase) =>
        folder.Fit("contacts", folder.Temp.Write("bad.csv", text), options).Refuses(phrase);
}
