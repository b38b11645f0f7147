using System.Text.Json.Nodes;

namespace Lazaret.Cli.Tests.Analyze;

public sealed class AnalyzeSitesTests : IDisposable
{
    private const string Visits = """
        person,site,arrive,leave
        ann,=1+1,2020-03-01 10:00,2020-03-01 12:00
        ann,<script>,2020-03-02 10:00,2020-03-02 15:00
        ann,gym,2020-03-25 10:00,2020-03-25 11:00
        bob,gym,2020-03-02 08:00,2020-03-02 18:00
        """;

    private const string Positives = "person,time,result\nann,2020-03-05,positive\nbob,2020-03-05,negative\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Sites_are_ranked_by_the_closed_form_and_their_names_stay_text()
    {
        string sites = folder.Write("places.csv", "site,type,lat,lon\n<script>,bar,46.9,7.4\ngym,sport,46.8,7.5\n");
        Run(Positives, "--sites", sites, "--out", folder["out"]).Succeeds();

        string[][] rows = [.. File.ReadLines(folder["out/sites.csv"]).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(["<script>", "'=1+1", "gym"], rows.Select(row => row[0]));

        // A stay wholly within the period leaves its length times the kernel's plateau.
        Assert.Equal(1 - Math.Exp(-0.0337 * 5 * (1 - Math.Exp(-6.3013 * 0.3654))), double.Parse(rows[0][2], null), 1e-12);
        Assert.Equal("0", rows[2][2]);
        JsonNode features = JsonNode.Parse(File.ReadAllText(folder["out/hotspots.geojson"]))!["features"]!;
        Assert.Equal("[7.4,46.9]", features[0]!["geometry"]!["coordinates"]!.ToJsonString());
        Assert.Equal(("=1+1", null), ((string?)features[1]!["properties"]!["site"], features[1]!["geometry"]));
        Assert.Contains("highest at “&lt;script&gt;”", File.ReadAllText(folder["out/report.html"]));
    }

    [Theory]
    [InlineData("--from", "2020-03-02")]
    [InlineData("--to", "0")]
    [InlineData("--positive-days", "30")]
    [InlineData("--site-rate-per-hour", "0.1")]
    public void Every_option_changes_the_result(string option, string value) =>
        Assert.NotEqual(Run(Positives).Succeeds().Output, Run(Positives, option, value).Succeeds().Output);

    [Theory]
    [InlineData("person,date\nann,43895\n")]
    [InlineData("person,time,kind,result\nann,2020-03-05 09:00,test,1\nbob,2020-03-05 09:00,temperature,39.5\n")]
    [InlineData("person,time,kind,result\nann,2020-03-05 09:00,test,reactive\nbob,2020-03-05 09:00,test,pending\n")]
    [InlineData("person,time,type,value\nann,2020-03-05 09:00,antigen,+\nbob,2020-03-05 09:00,serology,positive\n")]
    public void Other_forms_of_the_positives_give_the_same_result(string positives) =>
        Assert.Equal(Run(Positives).Succeeds().Output, Run(positives).Succeeds().Output);

    [Fact]
    public void A_bare_list_of_names_counts_all_their_visits() =>
        Assert.Equal(Run(Positives, "--positive-days", "30").Succeeds().Output, Run("ann\n").Succeeds().Output);

    [Theory]
    [InlineData("person\nzoe\n", "same names")]
    [InlineData("person,result\nann,maybe\n", "positives.csv:2")]
    [InlineData("person,time\nann,3600\n", "one way")]
    [InlineData(Positives, "overlaps them", "--from", "2021-01-01")]
    [InlineData(Positives, "Swap", "--from", "3", "--to", "2")]
    [InlineData(Positives, "Give a date", "--to", "soon")]
    public void Bad_input_is_refused(string positives, string phrase, params string[] options) =>
        Run(positives, options).Refuses(phrase);

    private ToolResult Run(string positives, params string[] options) =>
        Tool.Run(["analyze", "sites", "--visits", folder.Write("visits.csv", Visits), "--positives",
            folder.Write("positives.csv", positives), .. options]);
}
