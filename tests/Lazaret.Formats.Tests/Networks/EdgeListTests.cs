using Lazaret.Experiments;
using Lazaret.Formats.Networks;
using Lazaret.Formats.Scenarios;
using Lazaret.NetworkWorld;

namespace Lazaret.Formats.Tests.Networks;

public sealed class EdgeListTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("10 2\n2 9\n", "2,9,10", "10-2,2-9")]
    [InlineData("\uFEFFSource;Target;weight\r\n10;2;1\r\n2;9;1\r\n", "2,9,10", "10-2,2-9")]
    [InlineData("a,b\nx,10\n10,9\n", "x,10,9", "x-10,10-9")]
    public void Numbered_people_are_sorted_and_others_keep_their_order(string text, string people, string edges)
    {
        EdgeList list = EdgeListFile.Read(folder.Write("edges.txt", text));

        Assert.Equal(people, string.Join(',', list.People));
        Assert.Equal(
            edges, string.Join(',', list.Edges.ToArray().Select(edge => $"{list.People[edge.A]}-{list.People[edge.B]}")));
    }

    [Fact]
    public void Loops_are_reported_and_lists_with_times_refused()
    {
        List<Notice> warnings = [];
        EdgeListFile.Read(folder.Write("loops.txt", "1 2\n3 3\n"), warnings.Add);

        Assert.Contains("loops.txt:2", Assert.Single(warnings).Place);
        Assert.Contains(
            "'contacts'",
            Assert.Throws<InputException>(() => EdgeListFile.Read(folder.Write("tij.txt", "20 1 2\n40 1 2\n"))).Problem);
    }

    [Fact]
    public void The_released_network_has_its_published_size()
    {
        EdgeList list = EdgeListFile.Read(Needs.Shared("data/networks/edge_list_SBM_1e4_nobeds.txt"));
        (int A, int B)[] edges = new ContactGraph(list.People.Count, list.Edges.Span).Edges.ToArray();

        Assert.Equal((9807, 61_715, 2200), (list.People.Count, edges.Length, edges.Count(edge => edge.B < 450)));
    }

    // Means of ten runs of an independent implementation, per 100,000. The tolerances allow for the chance in both means.
    [Theory]
    [InlineData(0, 42_582, 61_805, 606, 7388)]
    [InlineData(1, 18_971, 24_852, 231, 2683)]
    public void The_world_agrees_with_an_independent_implementation(
        int arm, double day35, double day56, double deaths, double peak)
    {
        var simulation = new Simulation(
            ScenarioArms.Of(ScenarioDocument.Load(Needs.Shared("scenarios/network-small.toml"))).ElementAt(arm).Document.Bind());
        RolloutResult[] runs =
            [.. Enumerable.Range(0, 16).Select(rollout => simulation.Run(rollout, new RolloutOptions { CountsOnly = true }))];
        double Mean(Func<RolloutResult, double> count) => runs.Average(count) * 1e5 / 9807;

        Assert.Equal(9831, Mean(run => run.Daily[19].CumulativeInfected), 3000.0);
        Assert.Equal(day35, Mean(run => run.Daily[34].CumulativeInfected), 5000.0);
        Assert.Equal(day56, Mean(run => run.Daily[55].CumulativeInfected), arm == 0 ? 1200.0 : 5000);
        Assert.Equal(deaths, Mean(run => run.Daily[55].Dead), 90.0);
        Assert.Equal(peak, Mean(run => run.Metrics["peak_infectious"]), 800.0);
    }
}
