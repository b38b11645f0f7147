using System.Text.Json.Nodes;

namespace Lazaret.Cli.Tests.Calibration;

public sealed class CalibrateCommandTests : IDisposable
{
    private readonly SmallTown town = new();

    private JsonNode Record => JsonNode.Parse(town.Text("run.json"))!;

    public void Dispose() => town.Dispose();

    [Fact]
    public void Running_the_fitted_scenario_repeats_the_fit_and_its_draws_change_it()
    {
        string[] sets = SmallTown.Sets("calibration.shift_days=2", "calibration.fit_rollouts=100");
        Assert.Contains("on 100 fresh rollouts", town.Calibrate(sets).Succeeds().Output);
        Assert.Equal([SmallTown.Rate], town.Texts("estimates", "parameter"));
        Assert.Equal(town.Numbers("estimates", "q05"), town.Numbers("estimates", "low"));
        Assert.Equal(town.Numbers("estimates", "q95"), town.Numbers("estimates", "high"));
        Assert.Equal(Enumerable.Range(1, 6).Select(i => $"2020-03-{3 * i:00}"), town.Texts("fit", "date"));
        Assert.Equal([0, 2, 4, 6, 8, 11], town.Numbers("fit", "observed"));
        Assert.Equal((10, 1000), (town.Texts("evaluations", "stage").Length, town.Texts("posterior", SmallTown.Rate).Length));
        Assert.Equal(
            Math.Sqrt(town.Numbers("fit", "observed").Zip(town.Numbers("fit", "mean"), (a, b) => (a - b) * (a - b)).Average()),
            (double)Record["rmse"]!, 1e-3);

        Assert.Equal(town.Numbers("fit", "mean")[^1], MeanPositives("fitted"), 1e-9);
        Assert.NotEqual(town.Numbers("fit", "mean")[^1], MeanPositives("fitted-posterior"), 1e-9);

        double MeanPositives(string name)
        {
            Tool.Run("run", town.Folder[$"fit/{name}.toml"], "--rollouts", "100", "--out", town.Folder[name], "--no-report")
                .Succeeds();
            return SmallTown.Rows(town.Folder[$"{name}/rollouts.csv"]).Average(row => double.Parse(row["positive"], null));
        }
    }

    [Fact]
    public void The_tutorial_runs_as_written_and_recovers_its_rates()
    {
        string page = File.ReadAllText(Path.Combine(Needs.Checkout, "docs", "calibration.md"));
        string Block(string language) => page.Split($"```{language}\n")[1].Split("```")[0];
        town.Folder.Write("town.toml", Block("toml"));
        foreach (string line in Block("sh").Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            Tool.Start(town.Folder.Path, line.Split(' ')[1..]).Finish().Succeeds();
        }

        Assert.All(
            SmallTown.Rows(town.Folder["town-fit/estimates.csv"]).Zip([0.02, 0.01]),
            pair => Assert.InRange(pair.Second, double.Parse(pair.First["low"], null), double.Parse(pair.First["high"], null)));
        Assert.True(File.Exists(town.Folder["town-fit/report.html"]));
    }

    [Fact]
    public void Each_setting_changes_the_result()
    {
        town.Replace("[0, 0.04]", "[0, 0.2]");
        town.Search().Succeeds();
        (string evaluations, string fit) = (town.Text("evaluations.csv"), town.Text("fit.csv"));
        Assert.All(["surrogate=scalar", "initial_evaluations=3", "evaluations=6", "rollouts=9", "early_stopping=false",
            "downscale=4"], set =>
        {
            town.Search($"calibration.{set}").Succeeds();
            Assert.NotEqual(evaluations, town.Text("evaluations.csv"));
        });
        town.Search("calibration.fit_rollouts=30").Succeeds();
        Assert.Equal(evaluations, town.Text("evaluations.csv"));
        Assert.NotEqual(fit, town.Text("fit.csv"));
    }

    [Fact]
    public void Cases_are_chosen_scaled_and_turned_into_seeds()
    {
        town.Folder.Write(
            "cases.csv", "when,area,n\n29/02/2020,a,100\n01/03/2020,a,50\n08/03/2020,a,70\n15/03/2020,a,90\n01/03/2020,b,1\n");
        town.Replace("exposed = 8", "from_cases = true");
        town.Search("calibration.where.area=a", "calibration.counts=new", "calibration.date_column=when",
            "calibration.date_order=day-first", "calibration.since_start=true", "calibration.reporting_population=6000")
            .Succeeds();
        Assert.Equal([5, 12, 21], town.Numbers("fit", "observed"));
        Assert.Contains("exposed = 17\n", town.Text("fitted.toml"));
        Assert.Contains("asymptomatic = 3\n", town.Text("fitted.toml"));
        Assert.Contains("confirmed = 5\n", town.Text("fitted.toml"));
    }

    [Fact]
    public void Several_targets_are_weighted_and_the_last_days_held_out()
    {
        town.Replace("[calibration.parameters]", """
            [[calibration.targets]]
            outcome = "admissions"
            column = "total_admissions"
            weight = 3

            [[calibration.targets]]
            outcome = "symptomatic"
            column = "in_bed"
            shift_days = 1

            [calibration.parameters]
            """);
        Assert.Contains("On the 2 held-out days", town.Search("calibration.hold_out_days=3").Succeeds().Output);
        Assert.Equal([7, 6], town.Texts("fit", "target").CountBy(target => target).Select(count => count.Value));
        Assert.Equal(3, town.Texts("fit", "held_out").Count(flag => flag == "true"));
        double Squared(string target) => Math.Pow((double)Record["targets"]![target]!["rmse"]!, 2);
        Assert.Equal(Math.Sqrt((0.75 * Squared("admissions")) + (0.25 * Squared("symptomatic"))), (double)Record["rmse"]!, 1e-9);
    }

    [Fact]
    public void Any_number_can_be_fitted_whole_or_on_a_log_scale()
    {
        town.Replace($"\"{SmallTown.Rate}\" = [0, 0.04]", """
            seeds.exposed = [2, 12]
            "transmission.site_rate_per_hour.work" = { min = 0.00001, max = 0.1, scale = "log" }
            "measures[1].by" = [0, 1]

            [transmission]
            site_rate_per_hour = 0.01

            [[measures]]
            kind = "reduce-visits"
            by = 0.5
            """);
        town.Search("calibration.initial_evaluations=8").Succeeds();
        Assert.All(town.Numbers("evaluations", "seeds.exposed"), seeds => Assert.True(double.IsInteger(seeds)));
        Assert.Equal(4, town.Numbers("evaluations", $"{SmallTown.Rate}.work")[..8].Count(rate => rate < 0.001));
        Assert.Contains($"by = {town.Texts("estimates", "estimate")[2]}\n", town.Text("fitted.toml"));
        Tool.Run("check", town.Folder["fit/fitted.toml"]).Succeeds();
    }

    [Theory]
    [InlineData("start = 2020-03-01", "start = 2021-03-01", "town.toml:14", "none is in the simulated period")]
    [InlineData("evaluations", "column = \"none\"\nevaluations", "town.toml:14", "is zero")]
    [InlineData("evaluations", "reporting_population = 10\nevaluations", "more cases than people", "840")]
    [InlineData("evaluations", "downscale = 100\nevaluations", "more cases than people", "Scale down less")]
    [InlineData("site_rate_per_hour", "site_rate_per_huor", "town.toml:20", "Did you mean 'site_rate_per_hour'")]
    [InlineData("[0, 0.04]", "[0.04, 0]", "town.toml:20", "reversed")]
    [InlineData("[0, 0.04]", "[0.04, 0.04]", "town.toml:20", "Both bounds")]
    [InlineData("[0, 0.04]", "[0, inf]", "town.toml:20", "finite")]
    [InlineData("[0, 0.04]", "0.04", "town.toml:20", "Give bounds")]
    [InlineData("[0, 0.04]", "[-0.01, 0.04]", "town.toml:20", "out of range")]
    [InlineData("[0, 0.04]", "{ min = 0, max = 1, scale = \"log\" }", "town.toml:20", "log scale")]
    [InlineData("[0, 0.04]", "{ min = 0, max = 1, scael = \"log\" }", "town.toml:20", "Did you mean 'scale'")]
    [InlineData(SmallTown.Rate, "days", "town.toml:20", "cannot be fitted")]
    [InlineData(SmallTown.Rate, "seeds.exposed", "town.toml:20", "whole")]
    [InlineData(SmallTown.Rate, "testing.isolate", "town.toml:20", "true or false")]
    [InlineData(SmallTown.Rate, "measures[1].by", "town.toml:20", "list is empty")]
    [InlineData("evaluations", "hold_out_days = 17\nevaluations", "town.toml:15", "Hold out fewer")]
    [InlineData("evaluations", "shift_days = 19\nevaluations", "town.toml:15", "Raise 'days'")]
    [InlineData("evaluations", "column = \"in_bed\"\nevaluations", "prevalence", "symptomatic")]
    [InlineData("cases = \"cases.csv\"", "", "town.toml:13", "'cases' is missing")]
    [InlineData("[testing]\ndelay_hours = 24", "", "town.toml:12", "Add a [testing] table")]
    [InlineData("exposed = 8", "confirmed = 8", "town.toml:7", "no epidemic to fit")]
    [InlineData("exposed = 8", "from_cases = true", "seeds.from_cases", "No fitted positives")]
    [InlineData("exposed = 8", "exposed = 8\nfrom_cases = true", "town.toml:7", "Remove those")]
    [InlineData("= 1000", "= 10", "town.toml:17", "too few")]
    public void Bad_input_is_refused_before_anything_is_written(string text, string with, string place, string problem)
    {
        town.Replace(text, with);
        town.Calibrate().Refuses(place, problem);
        Assert.False(Directory.Exists(town.Folder["fit"]));
    }

    [Fact]
    public void A_scenario_without_the_table_is_refused()
    {
        File.WriteAllText(town.Scenario, File.ReadAllText(town.Scenario).Split("[calibration]")[0]);
        town.Calibrate().Refuses("town.toml", "no [calibration] table");
    }

    [Fact]
    public void Results_are_replaced_only_on_request()
    {
        town.Search().Succeeds();
        town.Calibrate().Refuses("--overwrite");
        town.Replace("posterior_rollouts = 1000", "posterior_rollouts = 0\nfit_rollouts = 20");
        town.Calibrate("--overwrite", "--rollouts", "5").Succeeds();
        Assert.Equal(20, town.Numbers("evaluations", "rollouts").Max());
    }

    [Fact]
    public void A_killed_calibration_resumes_to_the_same_files()
    {
        town.Replace("evaluations = 10", "evaluations = 20\nfit_rollouts = 20");
        town.Calibrate().Succeeds();
        string[] names = ["estimates.csv", "fit.csv", "evaluations.csv", "posterior.csv"];
        string[] whole = [.. names.Select(town.Text)];
        Directory.Delete(town.Folder["fit"], recursive: true);

        using (var process = Tool.Start(town.Folder.Path, ["calibrate", "town.toml", "--out", "fit", "--threads", "2"]))
        {
            while (!process.HasExited && new FileInfo(town.Checkpoint) is not { Exists: true, Length: > 1000 })
            {
                Thread.Sleep(10);
            }

            process.Kill();
            process.WaitForExit();
        }

        File.AppendAllText(town.Checkpoint, "{\"evaluation\":{\"sta");
        town.Calibrate().Refuses("--resume");
        town.Calibrate("--resume", "--seed", "2").Refuses("changed since this checkpoint");
        Assert.Matches(@"Resuming after \d+ of 20", town.Calibrate("--resume").Succeeds().Error);
        Assert.Equal(whole, names.Select(town.Text));
        Assert.Contains("finished already", town.Calibrate("--resume").Succeeds().Error);
    }

    [Fact]
    public void A_stored_checkpoint_of_format_1_resumes_and_a_newer_or_damaged_one_is_refused()
    {
        string stored = File.ReadAllText(town.Folder["calibration.jsonl"]);
        Resume(stored.Replace("\"format_version\":1", "\"format_version\":2")).Refuses("newer");
        Resume(stored.Replace("\"curve\":[", "\"curve\":[1,")).Refuses("calibration.jsonl:2", "damaged");
        Resume(stored).Succeeds();
        Assert.Equal(
            stored.Split('\n')
                .Skip(1).Take(10).Select(line => Math.Round((double)JsonNode.Parse(line)!["evaluation"]!["error"]!, 4)),
            town.Numbers("evaluations", "rmse"));

        ToolResult Resume(string checkpoint)
        {
            town.Folder.Write(town.Checkpoint, checkpoint);
            return town.Calibrate("--resume");
        }
    }
}
