using Lazaret.Analysis;
using Lazaret.Reports.Analyses;
using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Runs;

/// <summary>The reproduction number over time, from the transmission tree and from reported cases.</summary>
internal sealed class ReproductionSection : IRunSection
{
    public int Order => 60;

    public void AddTo(ReportPage page, ResultFiles files)
    {
        RunResults run = RunResults.Of(files);
        ReproductionEstimates[] arms = files.Supplied<ReproductionEstimates[]>();
        Series[] trees =
            [.. arms.Where(of => HasAny(of.Tree)).Select(of => run.AsCurveOf(of.Arm, RtReport.Curve("", of.Tree, 0)))];
        if (trees.Length == 0)
        {
            return;
        }

        double generation = Math.Round(run.First["generation_days"].Mean, 1);
        page.Section(
                "The reproduction number",
                "R is the mean number of people whom one case infects. Above 1 the epidemic grows."
                    + (double.IsNaN(generation) ? ""
                        : $" {run.Opening("One")} infection leads to the next "
                            + $"after {Words.Count(generation, "day")} on average."))
            .Add(new LineChart("From the transmission tree", run.Dates, RtReport.Fitting(trees), trees)
            {
                Caption = "The true mean for cases that became infectious within three days of each date, with its 95% "
                    + "interval. It stops where many are still infectious at the end of the run.",
            })
            .Choice(arms.Where(of => HasAny(of.Cori)).Select(of => (of.Arm.Label, (Chart)Reported(of))));
    }

    private static bool HasAny(IntervalEstimate[] days) => days.Any(day => !double.IsNaN(day.Value));

    private static LineChart Reported(ReproductionEstimates estimates)
    {
        Series tree = Series.Indexed("Tree", [.. estimates.Tree.Select(day => day.Value)]);
        Series[] curves =
        [
            .. RtReport.Curves(estimates.Cori, estimates.BettencourtRibeiro),
            tree with { Style = SeriesStyle.Dashed, Color = Palette.Ink, Size = 1.5 },
        ];
        return new LineChart("From reported cases", Axis.Dates(estimates.Arm.Start), RtReport.Fitting(curves), curves)
        {
            Caption = "What a health authority would estimate from the mean daily positives, with 95% intervals. "
                + "It lags the tree, because cases are found late.",
        };
    }
}
