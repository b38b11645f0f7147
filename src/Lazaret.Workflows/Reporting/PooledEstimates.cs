using Lazaret.Analysis;
using Lazaret.Formats.Results;
using Lazaret.Reports;
using Lazaret.Reports.Analyses;
using Lazaret.Reports.Runs;

namespace Lazaret.Workflows.Reporting;

/// <summary>Estimates R and k from all of an arm's rollouts together, out of a run's tables.</summary>
internal static class PooledEstimates
{
    private const int Decimals = 4;

    public static ReproductionEstimates[] Reproduction(ResultFiles files) =>
        [.. RunResults.Of(files).Charted.Select(arm => Reproduction(arm, files))];

    public static DispersionEstimate[] Dispersion(ResultFiles files) =>
    [
        .. from arm in RunResults.Of(files).Charted
           from unit in files.Read("offspring").Where("arm", arm.Name).GroupBy("per")
           select new DispersionEstimate(arm, unit.Key, Fit(unit.Rows, arm.Rollouts)),
    ];

    /// <summary>Fits rows of <c>secondary_cases</c> and <c>count</c>, which is multiplied by a scale.</summary>
    public static Offspring Fit(ResultRows rows, double scale) => Fit(OffspringCounts.Of(rows.Numbers("secondary_cases")
        .Zip(rows.Numbers("count"), (secondary, times) => (secondary, Math.Round(times * scale)))
        .Where(row => row.secondary is >= 0 and <= OffspringCounts.MostOffspring)));

    public static Offspring Fit(OffspringCounts counts) =>
        new(counts, NegativeBinomialFit.Of(counts), PoissonTests.GoodnessOfFit(counts), PoissonTests.Variance(counts));

    public static void WriteReproduction(string path, IEnumerable<ReproductionEstimates> arms)
    {
        using TableWriter table = TableWriter.Csv(path, "arm", "method", "day", "date", "estimate", "low", "high");
        foreach (ReproductionEstimates estimates in arms)
        {
            WriteRows(table, estimates.Arm, "tree", estimates.Tree);
            WriteRows(table, estimates.Arm, RtReport.Cori, estimates.Cori);
            WriteRows(table, estimates.Arm, RtReport.BettencourtRibeiro, estimates.BettencourtRibeiro);
        }

        table.Complete();
    }

    private static ReproductionEstimates Reproduction(ArmResults arm, ResultFiles files)
    {
        ResultRows rows = files.Read("reproduction").Where("arm", arm.Name);
        double[] Totals(string column) => [.. rows.ByDay(column, arm.Days).Select(mean => mean * arm.Rollouts)];
        IntervalEstimate[] tree = TreeEstimator.Estimate(
            Totals("cases"), Totals("secondary_cases"), Totals("secondary_cases_squared"), Totals("still_infectious"));

        // Day 0 holds the confirmed seeds, which infect nobody.
        double[] positive = DailyCurves.Of(files).Mean(arm, "cumulative_positive");
        double NewOn(int day) => day > 0 && positive[day] > positive[day - 1] ? positive[day] - positive[day - 1] : 0;
        double[] reported = [.. Enumerable.Range(0, positive.Length).Select(NewOn)];
        var interval = new SerialInterval(arm["generation_days"].Mean, arm["generation_sd_days"].Mean);
        if (!(reported.Sum() > 0 && interval is { MeanDays: > 1, SdDays: > 0 }))
        {
            return new ReproductionEstimates(arm, tree, [], []);
        }

        IntervalEstimate[] cori = CoriEstimator.Estimate(reported, interval);
        return new ReproductionEstimates(arm, tree, cori, BettencourtRibeiroEstimator.Estimate(reported, interval.MeanDays));
    }

    private static void WriteRows(TableWriter table, ArmResults arm, string method, IntervalEstimate[] days)
    {
        foreach ((int day, IntervalEstimate r) in days.Index())
        {
            double estimate = Math.Round(r.Value, Decimals);
            double low = Math.Round(r.Low, Decimals);
            double high = Math.Round(r.High, Decimals);
            table.Row(arm.Name, method, day, arm.Start.AddDays(day), estimate, low, high);
        }
    }
}
