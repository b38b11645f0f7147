namespace Lazaret.Validation.RealData;

internal sealed class BoardingSchoolStudy() : Study("boarding-school", "real-data", "A fit to the influenza outbreak of 1978.")
{
    private const string DaysInBed = "disease.symptomatic.mean_days";
    private const string Latent = "disease.latent.mean_days";
    private const string Rate = "transmission.household_rate_per_hour";

    // The boys who fell ill, which the fit is not told.
    private const int Ill = 512;

    private static readonly Dictionary<string, string> Names = new()
    {
        [Rate] = "Rate per pair and hour",
        [Latent] = "Mean latent period, days",
        [DaysInBed] = "Mean days in bed",
        ["seeds.exposed"] = "Boys exposed on 20 January",
    };

    public override void Run(StudyContext context)
    {
        Results fit = context.Calibrate("validation/calibration/boarding-school.toml", context.Size<string[]>(
            [],
            [
                "calibration.evaluations=8", "calibration.rollouts=2",
                "calibration.fit_rollouts=20", "calibration.posterior_rollouts=0",
            ]));
        Dictionary<string, Interval> estimates = fit["estimates"]
            .ToDictionary(row => row.Text("parameter"), row => new Interval(row["estimate"], row["low"], row["high"]));
        context.Table("estimates", ["Parameter", "Best fit (90% interval)"], estimates
            .Select(estimate =>
                new[] { Names[estimate.Key], estimate.Value.ToString(estimate.Key == Rate ? "0.00000" : "0.##", null) }));

        Row[] days = fit["fit"];
        Row highest = days.MaxBy(day => day["mean"]);
        Row worst = days.MaxBy(day => day["observed"]);
        double correlation = context.IsSmall
            ? double.NaN
            : fit["correlations"].First(row => row.Text("parameter") == Rate && row.Text("other") == Latent)["correlation"];
        context.Text(
            "peak",
            $"{highest["mean"]:0} on {highest.Date("date"):d MMMM}, against {worst["observed"]} on {worst.Date("date"):d MMMM}");
        context.Text("error", $"{(double)fit.Record["rmse"]!:0}");
        context.Text("correlation", Markdown.Number(correlation, "0.00"));
        context.Figure(
            "plot",
            "Boys in bed on each day, reported and at the best fit",
            new Panel("", "1978", "Boys in bed") { Start = days[0].Date("date") }
                .Line(
                    "Best fit: mean and 90% of rollouts",
                    days.Select(day => new Interval(day["mean"], day["low"], day["high"])))
                .Points("Reported", days.Select(day => day["observed"])));

        double each = days.Sum(day => day["observed"]) / Ill;
        context.Claim(
            "Days in bed with influenza, boarding school of 1978",
            $"{each:0.00}",
            $"{estimates[DaysInBed]:0.00}, at 90%",
            Verdicts.Of(estimates[DaysInBed].Holds(each)),
            $"The fit's 90% interval holds the reported days in bed over the {Ill} boys who fell ill");
    }
}
