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
    [InlineData("daily")]
    [InlineData("no weekends")]
    [InlineData("weekends on Monday")]
    [InlineData("weeks among zeros")]
    [InlineData("a lost digit")]
    [InlineData("a further digit")]
    public void The_way_of_reporting_changes_neither_R_nor_the_cases(string way)
    {
        // From a Monday to a Friday, falling by 2% a day. The Euler-Lotka equation gives 0.909.
        int[] daily = [.. Enumerable.Range(0, 61).Select(day => (int)Math.Round(1000 * Math.Exp(-0.02 * day)))];
        int? Count(int day) => (way, day % 7) switch
        {
            ("no weekends" or "weekends on Monday", >= 5) => null,
            ("weekends on Monday", 0) => daily[Math.Max(0, day - 2)..(day + 1)].Sum(),
            ("weeks among zeros", var weekday) => weekday == 6 ? daily[(day - 6)..(day + 1)].Sum() : 0,
            ("a lost digit", _) => daily[..(day + 1)].Sum() / (day == 55 ? 10 : 1),
            ("a further digit", _) => daily[..(day + 1)].Sum() * (day == 55 ? 10 : 1),
            _ => daily[day],
        };
        bool areTotals = way.EndsWith("digit", StringComparison.Ordinal);
        int[] days = [.. Enumerable.Range(0, daily.Length).Where(day => Count(day) is not null)];
        string rows = string.Concat(days.Select(day => $"{new DateOnly(2021, 1, 4).AddDays(day):O},{Count(day)}\n"));

        string path = folder.Write("way.csv", $"date,{(areTotals ? "total" : "new")}_cases\n{rows}");
        ToolResult result = Tool.Run("analyze", "rt", path).Succeeds();

        string[] last = result.Output.Split('\n').Last(line => line.StartsWith("cori", StringComparison.Ordinal)).Split(',');
        Assert.Equal(0.909, double.Parse(last[4], null), 0.005);
        Assert.Contains($"Read {(areTotals ? daily[1..].Sum() : days.Sum(Count)):N0} new cases", result.Error);
    }

    [Fact]
    public void Months_keep_their_cases_and_are_said_to_be_too_long_for_the_window()
    {
        string path = folder.Write("months.csv", "date,cases\n2020-01-01,300\n2020-02-01,900\n2020-03-01,400\n");

        string error = Tool.Run("analyze", "rt", path).Succeeds().Error;

        Assert.Contains("Read 1,600 new cases over 91 days", error);
        Assert.Contains("longer --window-days", error);
    }

    [Theory]
    [InlineData("date,total_cases\n2020-03-01,10\n2020-03-02,12\n2020-03-05,21\n2020-03-06,25\n2020-03-07,24\n",
        new[] { 2.0, 3, 3, 3, 3, 0 })]
    [InlineData("date,new_cases\n2020-03-01,1\n2020-03-02,2\n2020-03-05,8\n2020-03-06,3\n",
        new[] { 1.0, 2, double.NaN, double.NaN, 8, 3 })]
    [InlineData("date,new_cases\n2020-03-02,4\n2020-03-04,6\n2020-03-08,4\n", new[] { 2.0, 2, 3, 3, 1, 1, 1, 1 })]
    [InlineData("date,total_cases\n2020-03-01,0\n2020-03-02,60\n2020-03-03,80\n2020-03-04,100\n2020-03-05,75\n2020-03-06,80\n",
        new[] { 45.0, 15, 15, double.NaN, 5 })]
    [InlineData("date,new_cases\n2020-03-07,7\n2020-03-14,14\n2020-03-21,0\n",
        new[] { 1.0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 0, 0, 0, 0, 0, 0, 0 })]
    public void Gaps_weeks_and_corrections_never_pile_into_one_day(string text, double[] expected) =>
        Assert.Equal(expected, DailyIncidence.Of(CaseFile.Read(folder.Write("odd.csv", text)), "odd.csv").Cases);
}
