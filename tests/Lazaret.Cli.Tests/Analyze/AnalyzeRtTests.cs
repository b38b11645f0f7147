using Lazaret.Formats.Analyses;
using Lazaret.Formats.Cases;

namespace Lazaret.Cli.Tests.Analyze;

public sealed class AnalyzeRtTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Growing => folder.Write(
        "cases.csv",
        "date,new_cases\n" + string.Concat(Enumerable.Range(0, 30)
            .Select(day => $"{new DateOnly(2020, 3, 1).AddDays(day):O},{Math.Round(50 * Math.Exp(0.1 * day))}\n")));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Germany_falls_below_one_in_April_2020()
    {
        ToolResult result = Tool.Run("analyze", "rt", Needs.Shared("data/cases/owid-covid-data_five_countries.csv"),
            "--where", "location=Germany", "--out", folder["out"]).Succeeds();

        string[][] rows = [.. File.ReadLines(folder["out/rt.csv"]).Select(line => line.Split(','))];
        double[] On(string date) => [.. rows.Where(row => row[2] == date).Select(row => double.Parse(row[4], null))];
        Assert.Equal([true, true], On("2020-03-15").Select(r => r > 1.5));
        Assert.Equal([true, true], On("2020-04-15").Select(r => r < 1));
        Assert.Contains("shrinking", result.Error);
        Assert.Contains("location = Germany", File.ReadAllText(folder["out/report.html"]));
    }

    [Theory]
    [InlineData("--serial-interval-days", "7")]
    [InlineData("--serial-interval-sd-days", "1")]
    [InlineData("--window-days", "3")]
    [InlineData("--drift", "0.02")]
    public void Every_option_changes_the_estimates(string option, string value) =>
        Assert.NotEqual(Tool.Run("analyze", "rt", Growing).Succeeds().Output,
            Tool.Run("analyze", "rt", Growing, option, value).Succeeds().Output);

    [Theory]
    [InlineData("--serial-interval-days", "NaN", "from 1.01 to 100")]
    [InlineData("--window-days", "2.5", "whole number")]
    [InlineData("--window-days", "30", "shorter --window-days")]
    [InlineData("--counts", "prevalence", "needs new cases")]
    public void Bad_options_are_refused(string option, string value, string phrase) =>
        Tool.Run("analyze", "rt", Growing, option, value).Refuses(phrase);

    [Theory]
    [InlineData("date,total_cases\n2020-03-01,10\n2020-03-02,12\n2020-03-05,21\n2020-03-06,25\n2020-03-07,24\n",
        new[] { 2.0, 3, 3, 3, 3, 0 })]
    [InlineData("date,new_cases\n2020-03-01,1\n2020-03-02,2\n2020-03-05,8\n2020-03-06,3\n", new[] { 1.0, 2, 4, 6, 8, 3 })]
    [InlineData("date,new_cases\n2020-03-07,7\n2020-03-14,14\n2020-03-21,0\n",
        new[] { 1.0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 0, 0, 0, 0, 0, 0, 0 })]
    public void Gaps_weeks_and_corrections_never_pile_into_one_day(string text, double[] expected) =>
        Assert.Equal(expected, DailyIncidence.Of(CaseFile.Read(folder.Write("odd.csv", text)), "odd.csv").Cases);
}
