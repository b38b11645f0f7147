namespace Lazaret.Cli.Tests.Calibration;

public sealed class CalibrationGapTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // Every import is positive at once, so 2,100 a week in 100,000 are 6 a day among these 2,000 people.
    [Theory]
    [InlineData("complete", 2100)]
    [InlineData("no weekends", 2100)]
    [InlineData("late", 2100)]
    [InlineData("late totals", 2100, "calibration.since_start=true")]
    [InlineData("late", 2100, "calibration.shift_days=2")]
    [InlineData("weekly", 2100)]
    [InlineData("weekly", 14_700, "calibration.period=day")]
    public void The_estimate_does_not_depend_on_which_days_are_reported(string way, double imports, string set = "seed=1")
    {
        int? Count(int day) => way switch
        {
            "no weekends" => day % 7 < 5 ? 6 : null,
            "late" => day >= 10 ? 6 : null,
            "late totals" => day >= 10 ? 500 + (6 * day) : null,
            "weekly" => day % 7 == 6 ? 42 : null,
            _ => 6,
        };
        IEnumerable<string> rows = Enumerable.Range(0, 21).Where(day => Count(day) > 0).Select(day => $"{day},{Count(day)}\n");
        folder.Write("cases.csv", $"day,{(way == "late totals" ? "total" : "new")}\n{string.Concat(rows)}");
        string scenario = folder.Write("imports.toml", $$"""
            population = 2000
            days = 21
            transmission = { site_rate_per_hour = 0, household_rate_per_hour = 0 }
            seeds.imports_per_100k_per_week = 1000
            testing = { delay_hours = 0, every_hours = 0 }
            disease.asymptomatic_share = 0
            disease.latent = { distribution = "fixed", mean_days = 0 }
            disease.presymptomatic = { distribution = "fixed", mean_days = 0 }

            [calibration]
            cases = "cases.csv"
            evaluations = 12
            rollouts = 8
            posterior_rollouts = 0
            fit_rollouts = 20
            parameters = { "seeds.imports_per_100k_per_week" = [{{imports / 4}}, {{imports * 2}}] }
            """);

        Tool.Run("calibrate", scenario, "--set", set, "--threads", "1", "--no-report", "--out", folder["fit"]).Succeeds();

        // Fewer and fewer people are left to infect, which raises the rate that gives so many cases.
        double estimate = double.Parse(File.ReadAllLines(folder["fit/estimates.csv"])[1].Split(',')[1], null);
        Assert.InRange(estimate / imports, 0.9, imports > 10_000 ? 1.5 : 1.2);
    }
}
