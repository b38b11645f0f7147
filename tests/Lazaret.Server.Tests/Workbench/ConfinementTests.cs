using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;
using Lazaret.Formats;

namespace Lazaret.Server.Tests.Workbench;

/// <summary>Everything outside is a file of the test's own, beside the working directory.</summary>
public sealed class ConfinementTests : RunningWorkbench
{
    private const string Secret = "confidential";

    [Theory]
    [InlineData("region = '../outside'")]
    [InlineData("region = '../absent'")]
    [InlineData("region = '..\\outside'")]
    [InlineData("region = '../work-too'")]
    [InlineData("region = 'OUTSIDE'")]
    [InlineData("region = 'linked'")]
    [InlineData("region = 'naming'")]
    [InlineData("region = 'relinked'")]
    [InlineData("disease = 'linked/region.toml'")]
    [InlineData("draws = 'roundabout.csv'")]
    [InlineData("mobility.contacts = { file = 'inside.csv', people = '../outside/table.csv' }")]
    [InlineData("model = 'network'\nnetwork.edges = 'linked/table.csv'")]
    [InlineData("sweep.'mobility.visits' = ['linked/table.csv']")]
    [InlineData("[[arms]]\nname = 'a'\nmeasures = [{ kind = 'reduce-visits', mobility_report = 'linked/table.csv' }]")]
    public async Task No_key_of_a_scenario_reaches_outside(string keys)
    {
        LayOut();
        string toml = $"seeds.exposed = 1\n{keys.Replace("OUTSIDE", At("../outside"))}\n";

        JsonNode[] answers = [await PreviewAsync(toml), await RunAsync("town", new { toml })];

        Assert.All(answers, AssertRefused);
        Assert.False(Directory.Exists(At("results")));
    }

    [Fact]
    public async Task Nor_do_the_streets_beside_a_region()
    {
        LayOut();
        string town = Region("town");
        File.CreateSymbolicLink(Path.Combine(town, "streets.geojson"), "../../outside/table.csv");

        AssertRefused(await PreviewAsync("region = 'town'"));
    }

    [Theory]
    [InlineData("../outside/table.csv")]
    [InlineData("linked/table.csv")]
    [InlineData("roundabout.csv")]
    public async Task No_file_or_override_of_a_request_reaches_outside(string path)
    {
        LayOut();
        var overridden = new
        {
            files = new { contacts = "inside.csv", observations = "inside.csv" },
            options = new { set = new[] { $"disease={At("linked/region.toml")}" } },
        };

        JsonNode preview = await SendAsync(HttpMethod.Post, "previews/forecast", new { files = new { cases = path } });

        Assert.Equal("outside-folder", (string?)preview["code"]);
        AssertRefused(await RunAsync("forecast", new { files = new { cases = path } }));
        AssertRefused(await RunAsync("risk", overridden));
        Assert.Empty(Directory.GetFileSystemEntries(At("results")));
    }

    [Fact]
    public async Task No_download_reaches_outside()
    {
        LayOut();
        Write("../outside/run.json", "{\"kind\": \"run\"}");
        Write("results/own/run.json", "{\"kind\": \"run\"}");
        File.CreateSymbolicLink(At("results/own/report.html"), At("../outside/table.csv"));
        Directory.CreateSymbolicLink(At("results/own/more"), At("../outside"));
        Directory.CreateSymbolicLink(At("results/other"), At("../outside"));
        string[] paths = ["own/report", "own/files/more/table.csv", "own/files/..%2F..%2F..%2Foutside%2Ftable.csv", "other/zip"];

        foreach (string path in paths)
        {
            Assert.Equal(HttpStatusCode.NotFound, (await Client.GetAsync(Api($"runs/{path}"))).StatusCode);
        }

        using var archive = new ZipArchive(new MemoryStream(await Client.GetByteArrayAsync(Api("runs/own/zip"))));
        Assert.Equal(["results/own/run.json"], archive.Entries.Select(entry => entry.FullName));
        Assert.Equal(["own"], (await GetAsync("runs")).AsArray().Select(run => (string?)run!["name"]));
    }

    [Fact]
    public async Task Nothing_is_written_outside()
    {
        string outside = Directory.CreateDirectory(At("../outside")).FullName;
        JsonNode climbing = await SendAsync(HttpMethod.Post, "uploads?name=../../outside/a.csv", new StringContent("a"));
        Directory.Delete(At("uploads"), recursive: true);
        Array.ForEach(["uploads", "results", ".lazaret"], name => Directory.CreateSymbolicLink(At(name), outside));

        JsonNode[] answers =
        [
            await SendAsync(HttpMethod.Post, "uploads?name=a.csv", new StringContent("a")),
            await SendAsync(HttpMethod.Post, "running/town", new { toml = Hamlet }),
            await SendAsync(HttpMethod.Put, "drafts/town", new { draft = new { }, edits = Array.Empty<int>() }),
        ];

        Assert.Equal("uploads/outside-a.csv", (string?)climbing);
        Assert.All(answers, answer => Assert.Equal("outside-folder", (string?)answer["code"]));
        Assert.Empty(Directory.GetFileSystemEntries(outside));
    }

    [Fact]
    public async Task A_region_inside_is_read_through_a_link_and_kept_with_its_run()
    {
        Region("maps/town");
        Directory.CreateSymbolicLink(At("town"), "maps/town");

        JsonNode end =
            await RunAsync("town", new { name = "a", toml = "region = 'town'\ndays = 9\nrollouts = 2\nseeds.exposed = 5\n" });
        Directory.Delete(At("maps"), recursive: true);

        Assert.True((string?)end["state"] == "done", $"{end}");
        AssertRepeats("a", (string)(await GetAsync("runs/a"))["run"]!["command"]!);
    }

    [Fact]
    public void A_boundary_holds_on_other_threads_and_ends_with_its_work()
    {
        string outside = Write("../town.toml", Hamlet);
        Task<Exception?> Attempt() => Task.Run(() => Record.Exception(() => ModelFiles.ReadExperiment(outside)));

        Assert.IsType<InputException>(new FileBoundary(Folder).Enclose(() => new[] { Attempt().Result })[0]);
        Assert.Single(ModelFiles.ReadExperiment(outside).Arms);
    }

    private static void AssertRefused(JsonNode answer)
    {
        Assert.True((string?)answer["issues"]![0]!["code"] == "outside-folder", $"{answer}");
        Assert.DoesNotContain(Secret, answer.ToJsonString());
    }

    private string Region(string name, string sites = "sites.csv")
    {
        Write($"{name}/sites.csv", "site,type,lat,lon\na,education,47,8\n");
        Write($"{name}/density.csv", "lat,lon,population\n47,8,1\n");
        Write($"{name}/region.toml", $$"""
            population = 200
            sites = "{{sites}}"
            density = "density.csv"
            household_sizes = [1]
            site_types.education = { mean_visit_minutes = 120, usual_sites = 1 }

            [[age_groups]]
            name = "all"
            from_age = 0
            weight = 1
            household_roles = { adult = 1 }
            visits_per_week = { education = 5 }
            hospitalization = 0.1
            fatality = 0.01
            """);
        return At(name);
    }

    private void LayOut()
    {
        Write("../outside/table.csv", $"{Secret},b\n1,2\n");
        Write("../outside/deep/empty", "");
        Write("../outside/region.toml", $"{Secret} = 1");
        Write("../work-too/region.toml", $"{Secret} = 1");
        Write("inside.csv", "start,end,a,b\n0,60,x,y\n");
        Directory.CreateSymbolicLink(At("linked"), "../outside");
        Directory.CreateSymbolicLink(At("deep"), "../outside/deep");

        // By its words this stays inside, but the system leaves the folder that 'deep' leads to.
        File.CreateSymbolicLink(At("roundabout.csv"), "deep/../table.csv");
        Region("naming", sites: "../../outside/table.csv");
        Directory.CreateDirectory(At("relinked"));
        File.CreateSymbolicLink(At("relinked/region.toml"), "../../outside/region.toml");
    }
}
