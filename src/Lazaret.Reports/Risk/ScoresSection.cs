using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;
using Lazaret.Reports.Runs;

namespace Lazaret.Reports.Risk;

/// <summary>How well each estimator found the infectious: ROC curves, reliability diagrams and their summary.</summary>
internal sealed class ScoresSection : IRunSection
{
    private const int MostDaysShown = 4;

    // A share among fewer people than this is mostly noise.
    private const int LeastInBin = 20;

    public int Order => 35;

    public void AddTo(ReportPage page, ResultFiles files)
    {
        if (!files.Has("scores"))
        {
            return;
        }

        RunResults run = RunResults.Of(files);
        ResultRows scores = files.Read("scores");
        List<string> methods = [.. scores.Texts("method").Distinct()];
        (string Arm, string Day, string Label)[] views =
        [
            .. from arm in run.Charted
               from day in DaysToShow(scores.Where("arm", arm.Name))
               select (arm.Name, day, run.Arms.Count > 1 ? $"{arm.Label}, day {day}" : $"Day {day}"),
        ];
        if (views.Length == 0)
        {
            return;
        }

        IEnumerable<(string Key, ResultRows Rows)> ByMethod(string table, (string Arm, string Day, string) view) =>
            files.Read(table).Where("arm", view.Arm).Where("day", view.Day).GroupBy("method");
        static string[] Row(string label, ResultRows rows) =>
        [
            label,
            Words.Percent(Mean(rows, "tpr_at_8pct")),
            Words.Number(Mean(rows, "auc")),
            Words.Percent(Mean(rows, "flagged_share")),
            Words.Percent(Mean(rows, "tpr_flagged")),
            Words.Percent(Mean(rows, "mean_risk")),
            Words.Percent(Mean(rows, "prevalence")),
        ];
        string finding = Finding(ByMethod("scores", views[0]), views[0].Day, run.Arms.Count > 1 ? views[0].Arm : null);
        page.Section("Who is infectious?", finding)
            .Choice(views.Select(view => (view.Label, (Chart)Curves(ByMethod("roc", view), methods))))
            .Choice(views.Select(view => (view.Label, (Chart)Reliability(ByMethod("reliability", view), methods))))
            .Table(
                ["Method", "Found in the top 8%", "Area under curve", "Flagged", "Found if flagged", "Mean risk", "Infectious"],
                from view in views
                from method in ByMethod("scores", view)
                select Row($"{method.Key}\n{view.Label}", method.Rows),
                "Means over rollouts, among users. People are flagged above the scenario's threshold. "
                    + "Every day that was scored is in scores.csv.");
    }

    // Rollouts in which nobody is infectious have no true positive rate.
    private static double Mean(ResultRows rows, string column) =>
        rows.Numbers(column).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    // Days spread evenly over those on which anyone was infectious, the one with most infectious first.
    private static IEnumerable<string> DaysToShow(ResultRows scores)
    {
        (string Day, double Prevalence)[] days = [.. scores
            .GroupBy("day")
            .Select(day => (day.Key, Prevalence: Mean(day.Rows, "prevalence")))
            .Where(day => day.Prevalence > 0)];
        int step = (days.Length + MostDaysShown - 1) / MostDaysShown;
        int peak = Array.IndexOf(days, days.OrderByDescending(day => day.Prevalence).FirstOrDefault());
        return Enumerable.Range(0, days.Length)
            .Where(i => (i - peak) % step == 0).OrderBy(i => i != peak).Select(i => days[i].Day);
    }

    private static string Finding(IEnumerable<(string Key, ResultRows Rows)> methods, string day, string? arm)
    {
        string ofArm = arm is null ? "" : $" of {Words.Quoted(arm)}";
        string[] shares = [.. methods
            .Select(method => (method.Key, Found: Mean(method.Rows, "tpr_at_8pct")))
            .OrderByDescending(method => method.Found)
            .Select((method, i) => $"{Words.Percent(method.Found)}{(i == 0 ? " of the infectious" : "")} by {method.Key}")];
        return $"On day {day}{ofArm}, the 8% of users with the highest risk include {Words.List(shares)}. "
            + "A random choice would include 8%.";
    }

    private static Series Diagonal(string name, double from) =>
        new(name, [from, 1], [from, 1]) { Color = Palette.Grey, Size = 1, Style = SeriesStyle.Line };

    private static LineChart Curves(IEnumerable<(string Key, ResultRows Rows)> methods, List<string> order) => new(
        "Infectious users found (ROC)",
        new Axis("Share of users flagged") { Percent = true, Range = (0, 0.5), Mark = 0.08, MarkLabel = "8%" },
        new Axis("True positive rate") { Percent = true, Range = (0, 1.02) },
        [
            .. methods.Select(method =>
            {
                ResultRows[] points = [.. method.Rows.GroupBy("flagged_share").Select(point => point.Rows)];
                double[] flagged = [.. points.Select(point => Mean(point, "flagged_share"))];
                double[] found = [.. points.Select(point => Mean(point, "tpr"))];
                return new Series(method.Key, flagged, found)
                {
                    ColorIndex = order.IndexOf(method.Key),
                };
            }),
            Diagonal("random", 0),
        ])
    {
        Caption = "Users are flagged from the highest risk down, and at random among equal risks.",
    };

    private static ScatterChart Reliability(IEnumerable<(string Key, ResultRows Rows)> methods, List<string> order) => new(
        "Do the risks come true? (reliability)",
        new Axis("Estimated risk") { Log = true },
        new Axis("Share who are infectious") { Log = true },
        [
            .. methods.Select(method =>
            {
                ResultRows[] bins = [.. method.Rows
                    .GroupBy("risk_from")
                    .Select(bin => bin.Rows)
                    .Where(bin => bin.Sum("people") >= LeastInBin && bin.Sum("infectious") > 0)
                    .Where(bin => bin.Sum("expected") > 1e-4 * bin.Sum("people"))];
                double[] Shares(string column) => [.. bins.Select(bin => bin.Sum(column) / bin.Sum("people"))];
                return new Series(method.Key, Shares("expected"), Shares("infectious"))
                {
                    ColorIndex = order.IndexOf(method.Key),
                    Labels = [.. bins.Select(bin => Words.People(bin.Sum("people")))],
                };
            }),
            Diagonal("calibrated", 0.001),
        ])
    {
        Caption = $"Each point pools users with similar risks, at least {LeastInBin} over all rollouts. "
            + "Points below the line overstate the risk. The scores of tracing and test-only are flags, not risks.",
    };
}
