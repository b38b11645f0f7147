using System.Text.Json.Nodes;
using Lazaret.Experiments;
using Lazaret.Workflows;

namespace Lazaret.Server.Tests.Workbench;

public sealed class PreviewTests : RunningWorkbench
{
    private const string Arms = """
        population = 300
        days = 20
        seeds.exposed = 5
        [[measures]]
        kind = "reduce-visits"
        by = 0.1
        [[arms]]
        name = "a"
        [[arms]]
        name = "b"
        testing.delay_hours = 24
        measures = [{ kind = "shield", by = 0.2 }, { kind = "close-sites", site_types = ["work"] }]
        """;

    [Theory]
    [InlineData("days = 20", "days = 0", "days", 2)]
    [InlineData("days = 20", "dayz = 20", "dayz", 2)]
    [InlineData("days = 20", "days = ", "", 2)]
    [InlineData("name = \"a\"", "name = 'a'\nname = 'c'", "", 9)]
    [InlineData("by = 0.1", "by = 7", "measures/0/by", 6)]
    [InlineData("by = 0.2", "by = 7", "arms/1/measures/0/by", 12)]
    [InlineData("hours = 24", "hours = 'soon'", "arms/1/testing/delay_hours", 11)]
    [InlineData("[\"work\"]", "[\"wrok\"]", "arms/1/measures/1/site_types", 12)]
    [InlineData("name = \"b\"", "name = \"a\"", "arms/1/name", 10)]
    public async Task A_mistake_comes_with_its_field_and_its_line(string right, string wrong, string path, int line)
    {
        JsonNode issue = (await PreviewAsync(Arms.Replace(right, wrong)))["issues"]![0]!;

        Assert.Equal((true, path, line),
            ((bool)issue["is_error"]!, string.Join('/', issue["path"]?.AsArray() ?? []), (int?)issue["line"]));
    }

    [Fact]
    public async Task One_arm_may_give_a_table_under_a_header_and_the_next_in_line()
    {
        string toml = $"{Hamlet}[[arms]]\nname = 'a'\n[arms.testing]\n[[arms]]\nname = 'b'\ntesting = {{ delay_hours = 6 }}";

        Assert.Empty((await PreviewAsync(toml))["issues"]!.AsArray());
    }

    [Fact]
    public void After_any_change_a_preview_is_the_first_rollouts_of_the_run()
    {
        var previewer = new Previewer();
        string[][] changes =
        [
            [],
            ["arms.2.measures.1.by=0.9"],
            ["arms.2.measures.1.by=0.9", "seed=2"],
            ["population=400"],
            ["population=400", "country=KE", "transmission.site_rate_per_hour=0.2", "transmission.household_rate_per_hour=0.01"],
            [],
        ];
        foreach (string[] change in changes)
        {
            var request = new RunRequest { Scenario = Input.FromText("a.toml", Arms), Set = change, Rollouts = 3 };
            Table curves = previewer.Run(request)["curves"];
            Table daily = RunJob.Run(request with { Out = At("run"), Overwrite = true, NoReport = true })["daily"];

            IEnumerable<double> expected = Enumerable.Range(0, daily.RowCount)
                .GroupBy(row => (daily.Texts("arm")[row], daily.Numbers("day")[row]))
                .Select(day => day.Average(row => daily.Numbers("infectious")[row]));
            Assert.Equal(expected, curves.Numbers("mean").Where((_, row) => curves.Texts("measure")[row] == "infectious"));
        }
    }

    [Fact]
    public void A_later_cache_takes_over_only_what_was_built_and_is_asked_for()
    {
        var first = new SetUpCache();
        string kept = first.Get("kept", () => "first");
        first.Get("dropped", () => "first");
        Assert.Throws<OperationCanceledException>(
            () => first.Get<string>("cancelled", () => throw new OperationCanceledException()));
        var second = new SetUpCache();

        string[] taken =
            second.Reusing<string[]>(first, () => [second.Get("kept", () => "second"), second.Get("cancelled", () => "second")]);

        Assert.Equal([kept, "second", "second"], [.. taken, second.Get("dropped", () => "second")]);
    }

    [Fact]
    public async Task A_preview_gives_way_to_a_later_one()
    {
        // It would take minutes. The quick one is repeated in case it arrived first.
        Task<JsonNode> slow =
            PreviewAsync("population = 1_000_000\ndays = 3660\ncountry = 'CH'\nseeds.imports_per_100k_per_week = 900");
        while (!slow.IsCompleted)
        {
            await Task.WhenAny(slow, Task.Delay(200));
            await PreviewAsync(Hamlet);
        }

        Assert.Null(await slow);
        Assert.Equal(300, (int)(await PreviewAsync(Hamlet))["tables"]!["arms"]!["people"]![0]!);
    }

    [Fact]
    public async Task A_preview_says_what_it_leaves_out()
    {
        JsonNode swept = await PreviewAsync($"{Hamlet}sweep.'seeds.exposed' = [1, 2, 3, 4, 5, 6, 7, 8, 9]");
        JsonNode large = await PreviewAsync("population = 1_000_001\nseeds.exposed = 1");

        Assert.Equal(8, swept["tables"]!["arms"]!["arm"]!.AsArray().Count);
        Assert.Contains("first 8 of 9 arms", (string?)swept["issues"]![0]!["text"]);
        Assert.Contains("at most 1,000,000 people", (string?)large["issues"]![0]!["text"]);
    }

    [Theory]
    [InlineData("date,canton,cases\n2021-01-01,BE,1\n2021-01-01,JU,2\n", "where canton=BE", "where canton=JU")]
    [InlineData("date,north,south\n2021-01-01,1,2\n2021-01-02,4,1\n", "column north", "column south")]
    [InlineData("date,cases,ill\n2021-01-01,,2\n2021-01-02,,1\n", "column date", "column cases", "column ill")]
    public async Task An_ambiguous_file_comes_with_every_choice(string text, params string[] choices)
    {
        Write("cases.csv", text);

        JsonNode answer = await SendAsync(HttpMethod.Post, "previews/forecast", new { files = new { cases = "cases.csv" } });

        Assert.Equal(
            choices, answer["preview"]!["issues"]![0]!["choices"]!.AsArray().Select(fix => $"{fix!["option"]} {fix["value"]}"));
    }

    [Fact]
    public void Contacts_and_observations_are_counted_by_day()
    {
        const string Contacts = "start,end,a,b\n2020-03-02 08:00,2020-03-02 09:30,x,y\n2020-03-02 10:00,2020-03-02 11:00,x,z\n"
            + "2020-03-04 08:00,2020-03-04 08:15,y,z\n";
        const string Tests = "person,time,kind,result\nx,2020-03-03,test,positive\ny,2020-03-03 23:59,test,negative\n";

        JobResult read =
            Previewer.Evidence(new() { Contacts = [Input.FromText("c", Contacts)], Observations = [Input.FromText("o", Tests)] });

        Assert.Equal([new DateOnly(2020, 3, 2), new DateOnly(2020, 3, 4)], read["contacts"].Dates("date"));
        Assert.Equal([2.5, 0.25], read["contacts"].Numbers("hours"));
        Assert.Equal([3, 2], read["contacts"].Numbers("people"));
        Assert.Equal((new DateOnly(2020, 3, 3), 2),
            (read["observations"].Dates("date").Single(), read["observations"].Numbers("count")[0]));
    }
}
