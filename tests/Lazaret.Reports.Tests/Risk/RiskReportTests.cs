using Lazaret.Cli.Tests;

namespace Lazaret.Reports.Tests.Risk;

public sealed class RiskReportTests : IDisposable
{
    private const string Markup = "<script>alert(1)</script>";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_risk_page_gives_reasons_and_hostile_names_stay_text()
    {
        string contacts = folder.Write("contacts.csv", $"start,end,a,b\n0,7200,{Markup},=1+1\n300000,300060,c,d\n");
        string tests = folder.Write("tests.csv", $"person,time,kind,result\n{Markup},50000,test,positive\n");
        Tool.Run("risk", "--contacts", contacts, "--observations", tests, "--out", folder["out"]).Succeeds();

        SeenPage page = await Browser.Check(folder["out/report.html"]);
        Assert.Contains($"2 hours with {Markup} (positive test on day 0)", page.Text);
        Assert.Contains($"{Markup}, most likely on day 0", page.Text);
        Assert.Contains("Infections and known cases", page.Charts);
        Assert.Contains(
            "The latest known cases and their longest contacts", (await Browser.Check(folder["out/report.html"], 390)).Charts);
        Assert.DoesNotContain("\n=1+1", File.ReadAllText(folder["out/risk.csv"]));
    }

    [Theory]
    [InlineData(10, true)]
    [InlineData(0, false)]
    public async Task A_run_shows_curves_and_reliability_if_anyone_was_infectious(int seeds, bool shown)
    {
        string scenario = folder.Write("scenario.toml", $$"""
            model = "network"
            days = 15
            rollouts = 2
            network = { people = 400 }
            seeds = { infectious = {{seeds}} }
            testing = { random_share_per_day = 0.1 }
            arms = [{ name = "free" }, { name = "watched", risk = { methods = ["tracing", "message-passing"] } }]
            """);
        Tool.Run("run", scenario, "--out", folder["out"], "--threads", "1").Succeeds();

        Assert.StartsWith("arm,rollout,day,method,tpr_at_8pct,auc", File.ReadAllText(folder["out/scores.csv"]));
        Assert.Equal(shown, File.ReadAllText(folder["out/report.html"]).Contains("of the infectious by"));
        if (shown)
        {
            Assert.Contains("Infectious users found (ROC)", (await Browser.Check(folder["out/report.html"], width: 390)).Charts);
        }
    }

    [Fact]
    public async Task A_run_with_the_filter_shows_its_parameters_beside_the_truth()
    {
        string scenario = folder.Write("filter.toml", """
            model = "network"
            days = 8
            rollouts = 1
            network = { people = 200 }
            seeds = { infectious = 5 }
            risk = { methods = ["ensemble-kalman"], assumed_rate_factor = 2, ensemble = { preset = "schneider-2022" } }
            """);
        Tool.Run("run", scenario, "--out", folder["out"]).Succeeds();

        Assert.StartsWith("arm,rollout,day,parameter,truth,mean,low,high,spread", File.ReadAllText(folder["out/learnt.csv"]));
        string text = (await Browser.Check(folder["out/report.html"], width: 390)).Text;
        Assert.Matches(@"by at most (99(\.\d)?|100|101)%", text);
        Assert.Matches(@"Latent days\s+Day 7\s+3\.70?\s+3\.[67]", text);
    }
}
