namespace Lazaret.Validation.Schneider;

/// <summary>Who is infectious in a free epidemic, by method and by user base (the paper's Figures 3 and S9).</summary>
internal sealed class DetectionStudy() : Study("detection", "schneider", "Finding the infectious, by method and user base.")
{
    private const string Filter = "ensemble-kalman";

    // The paper's figures are from one epidemic each, which leaves them this many points of slack.
    private const double Slack = 3;

    private static readonly string[] Methods = [Filter, "message-passing", "exposure", "ilm", "tracing", "test-only"];

    // By share tested, and then by day.
    private static readonly int[][] Published = [[12, 13], [19, 27], [47, 59]];

    public static string[] Header =>
    [
        "Tested daily, and the day",
        .. from tested in Trial.TestedShares from day in Outcomes.ScoredDays select $"{tested:0%}, {day}",
    ];

    /// <summary>A row under <see cref="Header"/>, from a run for each share tested.</summary>
    public static IEnumerable<string> Cells(Results[] runs, string method) =>
        from run in runs from day in Outcomes.ScoredDays select run.Found(day, method).Cell();

    public static Trial PaperFilter(Trial trial) => trial.Scoring(Filter).With(Trial.Preset);

    public static Trial Rivals(Trial trial) => trial.Scoring(Methods);

    public override void Run(StudyContext context)
    {
        Trial[] trials = [.. Trial.TestedShares.Select(new Trial(context).Tested)];
        Results[] preset = [.. trials.Select(trial => PaperFilter(trial).Run())];
        Results[] rivals = [.. trials.Select(trial => Rivals(trial).Run())];
        context.Text("size", preset[0].Size());
        context.Table(
            "methods",
            Header,
            [
                ["The paper", .. Published.SelectMany(days => days).Select(found => $"{found}")],
                ["`schneider-2022`", .. Cells(preset, Filter)],
                .. Methods.Select(method => Cells(rivals, method).Prepend($"`{method}`")),
            ]);
        context.Figure("roc", "The share found against the share flagged", Trial.TestedShares.Select((tested, i) =>
            Roc($"{tested:0%} tested daily", preset[i], rivals[i]).Points("The paper", [(double)Published[i][1]], [8.0])));

        Interval[] ours = [.. from run in preset from day in Outcomes.ScoredDays select Interval.Mean(run.Found(day))];
        context.Claim(
            "The filter's top 8% hold many of the infectious, at 1, 5 and 25% tested (Schneider)",
            "12, 19, 47% at the peak",
            $"{ours[0].Value:0}, {ours[2].Value:0}, {ours[4].Value:0}%",
            Verdicts.Of([.. ours.Zip(Published.SelectMany(days => days), (found, paper) => IsNear(found, paper))]),
            $"All six intervals, of both days, come within {Slack} points");
        ListFlags(context, trials[1], rivals[1]);
        CompareUserBases(context, trials[1]);
    }

    private static bool IsNear(Interval ours, double other) => ours.Low - Slack <= other && other <= ours.High + Slack;

    private static Panel Roc(string title, Results preset, Results rivals)
    {
        Panel Add(Panel panel, string name, Results run, string method)
        {
            IGrouping<double, Row>[] points = [.. run["roc"]
                .Where(row => row["day"] == Outcomes.ScoredDays[^1] && row.Text("method") == method)
                .Where(row => row["flagged_share"] <= 0.25)
                .GroupBy(row => row["flagged_share"])];
            return panel.Line(
                name, points.Select(point => 100 * point.Average(row => row["tpr"])), points.Select(point => 100 * point.Key));
        }

        var empty = new Panel(title, "Flagged on day 56, %", "Found, %") { YRange = (0, 100) };
        return new[] { Filter, "message-passing", "tracing" }.Aggregate(
            Add(empty, "schneider-2022", preset, Filter), (drawn, method) => Add(drawn, method, rivals, method));
    }

    private static void ListFlags(StudyContext context, Trial trial, Results rivals)
    {
        Results literal = trial.Scoring("tracing").With("risk.trace_minutes=15").Run();
        static string[] Rule(string name, Results run, string method, string paper) =>
            [name, run.Found(35, method, "flagged_share").Cell("0.0"), run.Found(35, method, "tpr_flagged").Cell("0.0"), paper];
        context.Table(
            "flags",
            ["Rule", "Flagged, %", "Infectious found, %", "The paper"],
            [
                Rule("Positives alone", rivals, "test-only", "0.4 and 4"),
                Rule("Tracing above 1.875 minutes in three hours, as the authors' code does", rivals, "tracing", "5 and 11"),
                Rule("Tracing above 15 minutes, as their text says", literal, "tracing", ""),
            ]);
    }

    private static void CompareUserBases(StudyContext context, Trial trial)
    {
        Results[] runs = [.. Users.All.Select(users => PaperFilter(users == Users.Everyone ? trial : trial.Among(users)).Run())];
        context.Table(
            "users",
            ["Users", .. Outcomes.ScoredDays.Select(day => $"Day {day}")],
            Users.All.Zip(runs, (users, run) => Outcomes.ScoredDays.Select(day => run.Found(day).Cell()).Prepend($"{users}")));
        Interval[] found = [.. runs.Select(run => Interval.Mean(run.Found(35)))];
        double[] fewer = [.. found[1..].Select(one => one.Value)];
        context.Claim(
            "The filter finds as many among few users as among all (Schneider)",
            "No change",
            $"{found[0].Value:0}% among all; {fewer.Min():0} to {fewer.Max():0}% among fewer",
            Verdicts.Of([.. found[1..].Select(one => IsNear(one, found[0].Value))]),
            $"On day 35, each base's interval comes within {Slack} points of everyone's mean");
    }
}
