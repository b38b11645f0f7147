using Lazaret.Analysis;
using Lazaret.Formats.Results;
using Lazaret.Reports.Analyses;

namespace Lazaret.Reports.Runs;

/// <summary>An arm's reproduction number by day, by each method. Those from reported cases are empty without any.</summary>
internal sealed record ReproductionEstimates(
    ArmResults Arm, IntervalEstimate[] Tree, IntervalEstimate[] Cori, IntervalEstimate[] BettencourtRibeiro)
{
    public const string FileName = "rt.csv";

    public static ReproductionEstimates Of(ArmResults arm, ResultFiles files)
    {
        ResultRows rows = files.Read("reproduction").Where("arm", arm.Name);
        double[] Totals(string column) => [.. rows.ByDay(column, arm.Days).Select(mean => mean * arm.Rollouts)];
        IntervalEstimate[] tree = TreeEstimator.Estimate(
            Totals("cases"), Totals("secondary_cases"), Totals("secondary_cases_squared"), Totals("still_infectious"));

        // Day 0 holds the confirmed seeds, which infect nobody.
        double[] positive = DailyCurves.Of(files).Mean(arm, "cumulative_positive");
        double[] reported =
            [.. positive.Select((total, day) => day > 0 && total > positive[day - 1] ? total - positive[day - 1] : 0)];
        var interval = new SerialInterval(arm["generation_days"].Mean, arm["generation_sd_days"].Mean);
        return reported.Sum() > 0 && interval is { MeanDays: > 1, SdDays: > 0 }
            ? new(arm, tree, CoriEstimator.Estimate(reported, interval),
                BettencourtRibeiroEstimator.Estimate(reported, interval.MeanDays))
            : new(arm, tree, [], []);
    }

    public static void Write(string path, IEnumerable<ReproductionEstimates> arms)
    {
        using TableWriter table = TableWriter.Csv(path, "arm", "method", "day", "date", "estimate", "low", "high");
        foreach (ReproductionEstimates estimates in arms)
        {
            estimates.WriteRows(table, "tree", estimates.Tree);
            estimates.WriteRows(table, RtReport.Cori, estimates.Cori);
            estimates.WriteRows(table, RtReport.BettencourtRibeiro, estimates.BettencourtRibeiro);
        }

        table.Complete();
    }

    private void WriteRows(TableWriter table, string method, IntervalEstimate[] days)
    {
        foreach ((int day, IntervalEstimate r) in days.Index())
        {
            table.Row(
                Arm.Name, method, day, Arm.Start.AddDays(day),
                Math.Round(r.Value, 4), Math.Round(r.Low, 4), Math.Round(r.High, 4));
        }
    }
}
