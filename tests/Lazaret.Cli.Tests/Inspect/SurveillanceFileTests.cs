using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Lazaret.Cli.Tests.Inspect;

public sealed partial class SurveillanceFileTests
{
    private const string Measles = "jhu_measles_county.csv", MeaslesInDetail = "jhu_measles_county_detailed.csv";
    private const string England = "uk_coronavirus-cases.csv", Hub = "hubverse_time-series.csv";

    [Theory]
    [InlineData("cdc_ILINet.csv", "2025-04-19,13804328")]
    [InlineData(Measles, "2025-07-01,414", "location_name=Gaines, Texas")]
    [InlineData(Measles, "2026-07-22,4585", "location_name=*")]
    [InlineData(MeaslesInDetail, "2026-07-22,4585", "location_name=*", "outcome_type=case_lab-confirmed")]
    [InlineData(England, "2020-06-07,933", "Area name=Leicester")]
    [InlineData(England, "2020-06-07,155000", "Area name=England")]
    [InlineData("brazil_states.csv", "2020-06-15,893322", "estado=*")]
    [InlineData("italy_nazionale.csv", "2020-10-28,589860")]
    [InlineData("who_global.csv", "2020-09-26,10835", "Country_code=NA")]
    [InlineData("ecdc_weekly.csv", "2020-04-12,638", "country=Andorra", "indicator=cases")]
    [InlineData(Hub, "2023-11-11,343473", "location=US", "target=wk inc flu hosp")]
    [InlineData("survstat_essen.zip", "2019-11-17,10002", "Krankheit=Campylobacter-Enteritis")]
    public void Published_files_give_their_check_figures(string file, string last, params string[] where)
    {
        ToolResult result = Inspect(file, [.. where.SelectMany(filter => new[] { "--where", filter })]).Succeeds();

        Assert.Equal(last, Rows(result)[^1]);
        Assert.Contains($"The total is {TotalOf(last):N0}.", result.Error);
    }

    [Fact]
    public void The_weeks_of_a_year_are_the_CDCs()
    {
        string[] rows = Rows(Inspect("cdc_ILINet.csv", []));
        double On(string date) => TotalOf(rows.Single(row => row.StartsWith(date, StringComparison.Ordinal)));

        Assert.Equal(238, rows.Length);
        Assert.Equal(3_175_602, On("2022-12-31") - On("2022-01-01"));
    }

    [Theory]
    [InlineData(England, "Area name=*")]
    [InlineData(MeaslesInDetail, "location_name=*", "outcome_type=*")]
    [InlineData("ecdc_weekly.csv", "country=Andorra", "indicator=*")]
    [InlineData(Hub, "location=*", "target=wk inc flu hosp")]
    public void A_sum_that_no_hint_offers_is_said_to_count_twice(string file, params string[] where) => Assert.Contains(
        "may count cases twice",
        Inspect(file, [.. where.SelectMany(filter => new[] { "--where", filter })]).Succeeds().Error);

    // The totals at the ends of all chains of hints, in the order of the hints. Each was added up apart from Lazaret.
    // The ECDC's is that of the running totals: its weekly counts have a correction in Belgium without the minus sign.
    [Theory]
    [InlineData(Measles, "9 4585")]
    [InlineData(MeaslesInDetail, "1 248")]
    [InlineData(England, "99")]
    [InlineData("brazil_states.csv", "9771 893322")]
    [InlineData("who_global.csv", "85")]
    [InlineData("ecdc_weekly.csv", "638 1591863")]
    [InlineData(Hub, "rates")]
    [InlineData("survstat_essen.zip", "17")]
    public void Every_hint_pasted_into_a_shell_leads_to_a_right_total(string file, string totals)
    {
        IEnumerable<string> Follow(string[] options)
        {
            ToolResult result = Inspect(file, options);
            if (result.Output != "")
            {
                return [result.Error.Contains("may be rates") ? "rates" : $"{TotalOf(Rows(result)[^1])}"];
            }

            string[] hints = [.. Hint().Matches(result.Error).Select(match => match.Value)];
            Assert.NotEmpty(hints);
            return hints.SelectMany(hint => Follow([.. options, .. ShellWords(hint)]));
        }

        Assert.Equal(totals, string.Join(' ', Follow([])));
    }

    [Theory]
    [InlineData("place=*")]
    [InlineData("Area name=King's Lynn (West); a & b")]
    [InlineData("band=$5 `x` \"y\" it's \\ !")]
    [InlineData("age=<5")]
    [InlineData("")]
    public void A_hint_survives_the_shell(string value) =>
        Assert.Equal(["--where", value], ShellWords(Flags.Word(new Fix("where", value))));

    private static ToolResult Inspect(string file, string[] options) =>
        Tool.Run(["inspect", "cases", Needs.Shared($"data/surveillance/{file}"), .. options]);

    private static string[] Rows(ToolResult result) => result.Output.ReplaceLineEndings("\n").Trim().Split('\n')[1..];

    private static double TotalOf(string row) => double.Parse(row.Split(',')[1], null);

    private static string[] ShellWords(string line)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs a Unix shell.");
        var start = new ProcessStartInfo("sh", ["-c", $"printf '%s\\n' {line}"]) { RedirectStandardOutput = true };
        using Process shell = Process.Start(start)!;
        return shell.StandardOutput.ReadToEnd().Split('\n')[..^1];
    }

    [GeneratedRegex("""--[a-z-]+ (?:"[^"]*"|'[^']*'|[^\s)]*[^\s).,])""")]
    private static partial Regex Hint();
}
