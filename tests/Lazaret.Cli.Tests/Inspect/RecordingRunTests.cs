using Lazaret.Formats.Tables;

namespace Lazaret.Cli.Tests.Inspect;

/// <summary>Scenarios that name recordings and mobility reports as files.</summary>
public sealed class RecordingRunTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_Lyon_ward_runs_and_repeating_it_prolongs_the_outbreak()
    {
        string ward = $"days = 60\nseeds.infectious = 3\ntransmission.site_rate_per_hour = 1\n[mobility]\n" +
            $"contacts = '{Needs.Shared("data/contacts/hospital_lyon_contacts.dat.gz")}'\n";

        Assert.InRange(MeanInfected(ward), 3.1, 20);
        Assert.InRange(MeanInfected(ward + "repeat = true"), 25, 75);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void Exported_visits_run_as_a_recording(string format)
    {
        const string Town =
            "population = 300\ndays = 4\nseeds.infectious = 30\ntransmission = { site_rate_per_hour = 0.5, "
            + "household_rate_per_hour = 0 }\n";
        double generated = MeanInfected($"{Town}output = {{ visits = true, format = '{format}' }}");
        File.Copy(folder[$"out/visits.{format}"], folder["visits"]);

        Assert.InRange(generated, 60, 280);
        Assert.Equal(generated, MeanInfected($"{Town}mobility.visits = 'visits'"), tolerance: 0.2 * generated);
    }

    [Fact]
    public void A_mobility_report_thins_visits_by_its_place_and_categories()
    {
        folder.Write("report.csv", "country_region,date,parks\nOpen,2020-03-02,0\nShut,2020-03-02,-100\n");
        string categories = string.Join(
            ", ", "education social transport work groceries".Split(' ').Select(type => $"{type} = 'parks'"));
        double Infected(string place) => MeanInfected($$"""
            population = 300
            days = 4
            seeds.infectious = 30
            transmission = { site_rate_per_hour = 0.5, household_rate_per_hour = 0 }
            [[measures]]
            kind = "reduce-visits"
            mobility_report = { file = "report.csv", place = "{{place}}", categories = { {{categories}} } }
            """);

        Assert.Equal(30, Infected("Shut"));
        Assert.InRange(Infected("Open"), 60, 280);
    }

    private double MeanInfected(string scenario)
    {
        Tool.Run("run", folder.Write("s.toml", scenario), "--rollouts", "20", "--no-report", "--overwrite",
            "--out", folder["out"]).Succeeds();
        using var table = TableReader.Open(folder["out/rollouts.csv"]);
        List<double> infected = [];
        while (table.Read())
        {
            infected.Add(table.Number(table.Require("infected")));
        }

        return infected.Average();
    }
}
