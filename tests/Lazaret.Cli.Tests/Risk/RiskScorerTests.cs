using Lazaret.Diseases;
using Lazaret.Mobility;
using Lazaret.Risk;

namespace Lazaret.Cli.Tests.Risk;

public sealed class RiskScorerTests
{
    private static readonly ContactLog Log =
        new(["a", "b", "c"], new RecordedContact[] { new(0, 1, 34, 35), new(2, 1, 130, 133) });
    private static readonly RecordedObservation[] Seen = [new(0, 84, ObservationKind.Test, true)];

    [Fact]
    public void The_example_of_the_manual_runs()
    {
        RecordedContact[] meetings = [new(0, 1, StartHours: 10, EndHours: 11), new(1, 2, StartHours: 82, EndHours: 83)];
        RecordedObservation[] tests = [new(Person: 0, TimeHours: 36, ObservationKind.Test, Positive: true)];

        IReadOnlyList<double> risk = new RiskScorer().Score(new ContactLog(["Ana", "Ben", "Cai"], meetings), tests);

        Assert.True(risk[0] > risk[1] && risk[1] > risk[2]);
        string page = File.ReadAllText(Path.Combine(Needs.Checkout, "docs", "risk.md"));
        string code = File.ReadAllText(Path.Combine(Needs.Checkout, "tests", "Lazaret.Cli.Tests", "Risk", "RiskScorerTests.cs"));
        Assert.All(page.Split("```csharp\n")[1].Split("```")[0].Split('\n'), line => Assert.Contains(line, code));
    }

    [Theory]
    [InlineData(RiskMethod.Sampling, "sampling")]
    [InlineData(RiskMethod.MessagePassing, "message-passing")]
    [InlineData(RiskMethod.EnsembleKalman, "ensemble-kalman")]
    [InlineData(RiskMethod.Ilm, "ilm")]
    public void Evidence_in_memory_scores_as_the_same_in_files(RiskMethod method, string name)
    {
        using var folder = new TempFolder();
        Tool.Run(
            "risk", "--method", name, "--out", folder["out"], "--no-report",
            "--people", folder.Write("people.csv", "person,age\na,90\nb,20\nc,\n"),
            "--contacts", folder.Write("contacts.csv", "start,end,a,b\n122400,126000,a,b\n468000,478800,c,b\n"),
            "--observations", folder.Write("seen.csv", "person,time,kind,result\na,302400,test,positive\n")).Succeeds();
        Dictionary<string, IReadOnlyList<double>> traits = new() { ["age"] = [90, 20, double.NaN] };

        Assert.Equal(
            File.ReadLines(folder["out/risk.csv"]).Skip(1).Order().Select(line => (double)float.Parse(line.Split(',')[1], null)),
            new RiskScorer { Method = method }.Score(Log, Seen, traits, TestContext.Current.CancellationToken));
    }

    [Fact]
    public void Each_setting_changes_the_scores()
    {
        var usual = new RiskScorer { Method = RiskMethod.EnsembleKalman };
        RiskScorer[] others =
        [
            usual with { Seed = 2 }, usual with { TransmissionPerDay = 2 }, usual with { Disease = new Disease() },
            usual with { Settings = new() { Prevalence = 0.1 } },
        ];

        Assert.All(others, other => Assert.NotEqual(Score(usual, Seen), Score(other, Seen)));
        Assert.NotEqual(Score(usual, Seen), Score(usual, [Seen[0] with { Sensitivity = 0.5 }]));
        Assert.NotEqual(Score(usual, Seen), Score(usual, [Seen[0] with { Specificity = 0.9 }]));
    }

    [Fact]
    public void Sampling_is_the_default_and_holds_a_rate_that_is_set_even_to_the_usual_one()
    {
        var usual = new RiskScorer();

        Assert.Equal(RiskMethod.Sampling, usual.Method);
        Assert.NotEqual(Score(usual, Seen), Score(usual with { TransmissionPerDay = usual.TransmissionPerDay }, Seen));
    }

    [Fact]
    public void A_contacts_factor_is_1_unless_it_is_set()
    {
        static double Exposure(RecordedContact contact) => new RiskScorer { Method = RiskMethod.Exposure }
            .Score(new ContactLog(["a", "b"], new[] { contact }), Seen)[1];
        var hour = new RecordedContact { B = 1, EndHours = 1 };

        Assert.Equal(new RecordedContact(0, 1, 0, 1) { Factor = 1 }, hour);
        Assert.Equal(1 - Math.Exp(-0.5), Exposure(hour), 1e-6);
        Assert.Equal(1 - Math.Exp(-0.15), Exposure(hour with { Factor = 0.3 }), 1e-6);
        Assert.Equal("contacts[0]", Assert.Throws<InputException>(() => Exposure(hour with { Factor = -1 })).Place);
    }

    [Fact]
    public void A_bad_record_or_setting_is_refused_by_name()
    {
        static string PlaceOf(RiskScorer scorer, RecordedObservation seen) =>
            Assert.Throws<InputException>(() => Score(scorer, [Seen[0], seen])).Place;

        Assert.Equal("observations[1]", PlaceOf(new RiskScorer(), Seen[0] with { Person = 3 }));
        Assert.Equal("observations[1]", PlaceOf(new RiskScorer(), Seen[0] with { TimeHours = double.NaN }));
        Assert.Equal("observations[1]", PlaceOf(new RiskScorer(), Seen[0] with { Sensitivity = 88 }));
        Assert.Equal("risk.window_days", PlaceOf(new RiskScorer { Settings = new() { WindowDays = 0 } }, Seen[0]));
    }

    private static IReadOnlyList<double> Score(RiskScorer scorer, RecordedObservation[] seen) => scorer.Score(Log, seen);
}
