using System.IO.Compression;
using System.Text.Json.Nodes;
using Lazaret.Cli.Tests;

namespace Lazaret.Server.Tests.Workbench;

public sealed class RunTests : RunningWorkbench
{
    [Fact]
    public async Task A_run_that_cannot_fit_is_refused_with_the_limit_and_leaves_nothing()
    {
        // Each seed has a world of its own.
        string toml = $"population = 100_000_000\nseeds.exposed = 1\nsweep.seed = [{string.Join(',', Enumerable.Range(1, 400))}]";

        JsonNode answer = (await SendAsync(HttpMethod.Post, "running/town", new { toml }))["progress"]!;

        Assert.Equal(("failed", "population"), ((string?)answer["state"], (string?)answer["issues"]![0]!["path"]![0]));
        Assert.Matches(@"needs about [\d.]+ GB .* there is [\d.]+ [MG]B", (string?)answer["issues"]![0]!["text"]);
        Assert.False(Directory.Exists(At("results")));
    }

    [Fact]
    public async Task One_run_goes_at_a_time_and_stopping_the_server_leaves_nothing_of_it()
    {
        var endless = new { toml = Hamlet.Replace("rollouts = 2", "rollouts = 1_000_000") };
        await SendAsync(HttpMethod.Post, "running/town", endless);

        JsonNode second = await SendAsync(HttpMethod.Post, "running/town", endless);
        await StopAsync();

        Assert.Equal(409, (int)second["status"]!);
        Assert.Empty(Directory.GetFileSystemEntries(At("results")));
    }

    [Fact]
    public async Task The_command_repeats_a_run_whatever_things_are_called_and_whatever_becomes_of_the_original()
    {
        const string Place = "it's $(touch made) `touch made` ; é";
        IEnumerable<string> rows =
            Enumerable.Range(10, 14).SelectMany(day => new[] { $"2021-01-{day},{Place},{day},1", $"2021-01-{day},b,1,1" });
        string text = string.Join('\n', rows.Prepend("date,location,-n,other"));
        string name = Uri.EscapeDataString("-a b'$(touch made).csv");
        string cases = (string)(await SendAsync(HttpMethod.Post, $"uploads?name={name}", new StringContent(text)))!;
        var options = new Dictionary<string, string[]>
        {
            ["disease"] = ["measles"],
            ["population"] = ["90000"],
            ["weeks"] = ["1"],
            ["where"] = [$"location={Place}"],
            ["column"] = ["-n"],
            ["counts"] = ["new"],
            ["as-of"] = ["2021-01-22"],
            ["threshold"] = ["100"],
        };

        JsonNode end = await RunAsync("forecast", new { name = "../a;b", files = new { cases }, options });
        File.Delete(At(cases));

        Assert.True((string?)end["state"] == "done", $"{end}");
        AssertRepeats("a-b", (string)(await GetAsync("runs/a-b"))["run"]!["command"]!);
        Assert.Contains("2021-01-29", File.ReadAllText(At("results/a-b/thresholds.csv")));
        Assert.False(File.Exists(At("made")));
    }

    [Fact]
    public async Task Runs_never_replace_one_another_and_those_of_the_command_line_are_listed_too()
    {
        Tool.Run("run", Write("own.toml", Hamlet), "--out", At("results/a"), "--no-report").Succeeds();
        Write("results/damaged/run.json", "[");

        await RunAsync("town", new { name = "a", toml = Hamlet });

        JsonArray runs = (await GetAsync("runs")).AsArray();
        Assert.Equal([("a-2", true), ("a", false)], runs.Select(run => ((string?)run!["name"], run["command"] is not null)));
        Assert.Equal(File.ReadAllText(At("results/a/daily.csv")), await Client.GetStringAsync(Api("runs/a-2/files/daily.csv")));
        using var archive = new ZipArchive(new MemoryStream(await Client.GetByteArrayAsync(Api("runs/a-2/zip"))));
        Assert.Equal(Hamlet, await new StreamReader(archive.GetEntry("results/a-2/inputs/a.toml")!.Open()).ReadToEndAsync());
    }

    [Fact]
    public async Task An_upload_replaces_no_other_and_is_kept_once()
    {
        List<string?> paths = [];
        foreach (string text in (string[])["a", "b", "a"])
        {
            paths.Add((string?)await SendAsync(HttpMethod.Post, "uploads?name=Fälle.csv.gz", new StringContent(text)));
        }

        Assert.Equal(["uploads/Fälle.csv.gz", "uploads/Fälle-2.csv.gz", "uploads/Fälle.csv.gz"], paths);
    }
}
