using static Lazaret.Validation.Lorch.TownFit;

namespace Lazaret.Validation.Lorch;

/// <summary>The calibrations of the 2020 paper, at full scale and on the smaller towns that it used.</summary>
internal sealed class EarlyFitsStudy() : Study("fits-2020", "lorch", "Fits with the 2020 kernel, at full and at smaller scale.")
{
    public static TownFit Tuebingen(StudyContext context) => Of(context, PathOf("tuebingen-2020"));

    public override void Run(StudyContext context)
    {
        TownFit tuebingen = Tuebingen(context);
        TownFit kaiserslautern = Of(context, PathOf("kaiserslautern-2020"));
        context.Table(
            "rates",
            ["Town", "Rates from", "β", "ξ", "p", "Positives at the end", "Reported"],
            [
                .. RowsOf(context, "Tübingen", tuebingen, PublishedRates.Tuebingen),
                .. RowsOf(context, "Kaiserslautern", kaiserslautern, PublishedRates.Kaiserslautern),
            ]);
        context.Claim(
            "Three parameters fit Tübingen's cases (Lorch 2020)",
            "Mean absolute error of 10 to 30 cases",
            $"{tuebingen.MeanAbsoluteError:0}",
            Verdicts.Of(tuebingen.MeanAbsoluteError <= 30),
            "The error is at most 30");
        ReportDownscaling(context, tuebingen);
    }

    private static string[][] RowsOf(StudyContext context, string town, TownFit fit, PublishedRates paper)
    {
        var arms = new Arms(context, fit.Scenario, context.Size(48, 2));
        string Positives(params string[] set) => $"{arms.Run("", set).Mean("positive"):0}";
        string reported = $"{fit.Days[^1]["observed"]:0}";
        return
        [
            [town, "Our fit", fit.Cell(SiteRate), fit.Cell(HouseholdRate), fit.Cell(Strength), Positives(), reported],
            [
                "", "The paper's Table 6", $"{paper.SiteRatePerHour:G3}", $"{paper.HouseholdRatePerHour:G3}",
                $"{paper.Skipped:G3}", Positives(paper.Keys), reported,
            ],
        ];
    }

    // The factors are those of the authors' runs. A fit's own curves are always at full scale.
    private static void ReportDownscaling(StudyContext context, TownFit tuebingen)
    {
        string[] effort =
        [
            "calibration.evaluations=50", "calibration.rollouts=32", "calibration.posterior_rollouts=0",
            "calibration.fit_rollouts=100",
        ];
        TownFit smallTuebingen = Of(context, PathOf("tuebingen-2020"), [.. effort, "calibration.downscale=10"]);
        TownFit villages = Of(context, PathOf("tirschenreuth-2020"));
        TownFit smallVillages = Of(context, PathOf("tirschenreuth-2020"), "calibration.downscale=5");
        (string Cases, int Factor, TownFit Fit)[] rows =
            [("Tübingen", 1, tuebingen), ("", 10, smallTuebingen), ("Tirschenreuth", 1, villages), ("", 5, smallVillages)];
        context.Table(
            "downscaling",
            ["Cases of", "Town smaller by", "β", "ξ", "p", "Error there", "Error at full scale", "Positives over reported"],
            rows.Select(row => new[]
            {
                row.Cases, $"{row.Factor}", $"{row.Fit.Best(SiteRate):G3}", $"{row.Fit.Best(HouseholdRate):G3}",
                $"{row.Fit.Best(Strength):G3}", $"{row.Fit.Results["evaluations"].TakeLast(3).Min(last => last["rmse"]):0}",
                $"{row.Fit.Error:0}", $"{Overshoot(row.Fit):0.00}",
            }));

        Panel Both(string title, TownFit full, TownFit small) =>
            small.WithCurve(full.WithCurve(full.Reported(title), "Fitted at full scale"), "Fitted on the smaller town");
        context.Figure(
            "curves",
            "Positives at full scale, at rates fitted at full scale and on a smaller town",
            Both("Tübingen", tuebingen, smallTuebingen),
            Both("Tirschenreuth's cases in Jura", villages, smallVillages));
        context.Claim(
            "Downscaled fits carry over in Tübingen, and overshoot in Tirschenreuth (Lorch 2020)",
            "A good fit; too pessimistic",
            $"{Overshoot(smallTuebingen).Value:0.0} and, in a stand-in, {Overshoot(smallVillages).Value:0.0} times the cases",
            Verdicts.Of(Math.Abs(Overshoot(smallTuebingen).Value - 1) <= 0.25, Overshoot(smallVillages).Low > 1.25),
            "At full scale, the last total is within a quarter of the reported one in Tübingen, "
            + "and further above it in the stand-in");
    }

    // The mean total on the last day, over the reported one.
    private static Interval Overshoot(TownFit fit)
    {
        Row last = fit.Days[^1];
        int rollouts = (int)fit.Results.Record["calibration"]!["fit_rollouts"]!;
        double margin = Analysis.IntervalEstimate.Z * last["sd"] / Math.Sqrt(rollouts);
        return new Interval(last["mean"], last["mean"] - margin, last["mean"] + margin) * (1 / last["observed"]);
    }
}
