namespace Lazaret.Cli.Tests.Analyze;

public sealed class AnalyzeOffspringTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Superspreading_is_not_claimed_while_k_may_be_infinite()
    {
        // The variance test gives p = 0.03 here.
        string counts = folder.Write("counts.csv", "offspring,frequency\n0,42\n1,32\n2,16\n3,6\n4,3\n5,1\n");

        ToolResult result = Tool.Run("analyze", "offspring", counts).Succeeds();

        Assert.Contains("Infinity", result.Output);
        Assert.Contains("do not show superspreading", result.Error);
    }

    [Fact]
    public void Hong_Kong_gives_the_published_r_and_k()
    {
        Tool.Run("analyze", "offspring", Needs.Shared("data/outbreaks/hong_kong_2020_offspring.csv"),
            "--out", folder["out"]).Succeeds();

        string[][] rows = [.. File.ReadLines(folder["out/estimates.csv"]).Select(line => line.Split(','))];
        Assert.Equal(["parameter", "estimate", "low", "high", "level"], rows[0]);
        Assert.Equal(
            [("r", 0.5828), ("k", 0.4258)], rows[1..].Select(row => (row[0], Math.Round(double.Parse(row[1], null), 4))));
        Assert.Contains("more uneven than chance", File.ReadAllText(folder["out/report.html"]));
    }

    [Theory]
    [InlineData("0\n0\n0\n0\n1\n4\n")]
    [InlineData("id;Secondary cases\na;0\nb;0\nc;0\nd;0\ne;1\nf;4\ng;NA\n")]
    [InlineData("offspring,frequency\n0,4\n1,1\n4,1\n")]
    [InlineData("case,infector\na,\nb,a\nc,b\nd,b\ne,b\nf,b\n")]
    [InlineData("infector,infectee\na,b\nb,c\nb,d\nb,e\nb,f\n")]
    [InlineData("age,caused\n5,0\n5,0\n5,0\n5,0\n5,1\n5,4\n", "--column", "caused")]
    public void Every_layout_gives_the_same_fit(string text, params string[] options) => Assert.Equal(
        Tool.Run("analyze", "offspring", folder.Write("plain.csv", "secondary_cases\n0\n0\n0\n0\n1\n4\n")).Succeeds().Output,
        Tool.Run(["analyze", "offspring", folder.Write("other.csv", text), .. options]).Succeeds().Output);

    [Theory]
    [InlineData("offspring\n1\n-2\n", "bad.csv:3")]
    [InlineData("offspring\n1\n2.5\n", "whole number")]
    [InlineData("offspring\n1\n2000000000\n", "100,000")]
    [InlineData("offspring\n1\n", "at least two")]
    [InlineData("case,offspring\na,0\nb,3\nTotal,3\n", "a total")]
    [InlineData("a,b\n1,2\n", "--column")]
    [InlineData("case,infector\na,\nb,a\nb,c\n", "one row")]
    [InlineData("case,infector\na,a\n", "itself")]
    public void Bad_counts_are_refused(string text, string phrase) =>
        Tool.Run("analyze", "offspring", folder.Write("bad.csv", text)).Refuses(phrase);

    [Fact]
    public void A_report_can_be_left_out_and_rebuilt_and_results_are_kept()
    {
        string[] command = ["analyze", "offspring", folder.Write("zeros.csv", "offspring\n0\n0\n"), "--out", folder["out"]];
        Tool.Run([.. command, "--no-report"]).Succeeds();
        Assert.False(File.Exists(folder["out/report.html"]));

        Assert.Equal(folder["out/report.html"], Tool.Run("report", folder["out"]).Succeeds().Output.Trim());
        Assert.Contains("No case infected anybody.", File.ReadAllText(folder["out/report.html"]));
        Tool.Run(command).Refuses("--overwrite");
        Tool.Run([.. command, "--overwrite"]).Succeeds();

        File.WriteAllText(folder["out/offspring.csv"], "secondary_cases,count\n0,1,2\n");
        Tool.Run("report", folder["out"]).Refuses("offspring.csv:2", "damaged");
        Tool.Run("report", folder.Path).Refuses("run.json");
    }
}
