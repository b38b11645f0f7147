using Lazaret.Inference.Forecasts;
using Lazaret.Workflows;
using MathNet.Numerics.Statistics;

namespace Lazaret.Validation.Forecasts;

/// <summary>Backtests of weekly admissions, scored beside the forecasts that the CDC's hubs made at the time.</summary>
internal sealed class HubStudy() : Study("hubs", "forecasts", "Forecasts of admissions beside the CDC's hubs.")
{
    private static readonly DateOnly HeldOutFrom = new(2025, 7, 1);

    public override void Run(StudyContext context)
    {
        Week[] flu = Weeks(context, "flu", "influenza");
        Week[] covid = Weeks(context, "covid", "sars-cov-2");
        static Week[] Season(Week[] weeks, int year) => [.. weeks.Where(week => week.Reference.AddMonths(-6).Year == year)];
        Week[] fluHeldOut = [.. flu.Where(week => week.Reference >= HeldOutFrom)];
        Week[] covidHeldOut = [.. covid.Where(week => week.Reference >= HeldOutFrom)];
        (string Name, Week[] Weeks, string Team)[] periods =
        [
            ("Influenza, all", flu, MedianTeam("flu", "all")),
            ("2023-24", Season(flu, 2023), ""),
            ("2024-25", Season(flu, 2024), ""),
            ("**2025-26, held out**", fluHeldOut, MedianTeam("flu", $"from {HeldOutFrom:O}")),
            ("COVID-19, all", covid, MedianTeam("covid", "all")),
            ("To June 2025", [.. covid.Where(week => week.Reference < HeldOutFrom)], ""),
            ("**From July 2025, held out**", covidHeldOut, MedianTeam("covid", $"from {HeldOutFrom:O}")),
        ];
        context.Table(
            "scores",
            [
                "Reference dates", "Weeks scored", "Over the hub's ensemble", "The median team's", "Over the hub's baseline",
                "In the 50%; 90% interval", "The ensemble's 90%",
            ],
            periods.Where(period => period.Weeks.Length > 0).Select(period => Cells(period.Name, period.Weeks, period.Team)));
        context.Figure(
            "plot",
            "Admissions in Maine, with Lazaret's and the ensemble's forecasts two weeks ahead, in the held-out period",
            PanelOf("Influenza in Maine", fluHeldOut),
            PanelOf("COVID-19 in Maine", covidHeldOut));
        foreach ((string disease, Week[] weeks) in new[] { ("influenza", fluHeldOut), ("COVID-19", covidHeldOut) })
        {
            Interval ratio = Over(weeks, week => week.Ensemble);
            context.Claim(
                $"Forecasts of {disease} admissions err no more than the CDC hub's ensemble",
                $"Mean score {weeks.Average(week => week.Ensemble.Score):0.0}",
                $"{ratio:0.00} times that",
                Verdicts.Within(ratio, 0, 1),
                "On held-out dates, the 95% interval of the ratio lies below 1; it differs if it lies above");
        }
    }

    private static string[] Cells(string name, Week[] weeks, string team)
    {
        string Share(Func<Week, bool> covered) => $"{(double)weeks.Count(covered) / weeks.Length:0%}";
        return
        [
            name, $"{weeks.Length:N0}", $"{Over(weeks, week => week.Ensemble):0.00}", team,
            $"{Over(weeks, week => week.Baseline):0.00}",
            $"{Share(week => week.Ours.In50)}; {Share(week => week.Ours.In90)}", Share(week => week.Ensemble.In90),
        ];
    }

    // Places and neighbouring weeks err together, so whole months are resampled.
    private static Interval Over(Week[] weeks, Func<Week, Scored> rival) => Bootstrap.Of(
        weeks.GroupBy(week => (week.Reference.Year, week.Reference.Month))
            .Select(month => (Ours: month.Sum(week => week.Ours.Score), Theirs: month.Sum(week => rival(week).Score))),
        months => months.Sum(month => month.Ours) / months.Sum(month => month.Theirs));

    private static string MedianTeam(string hub, string period)
    {
        // The hubs' own models are no teams.
        double median = DataRow.Read(StudyContext.Shared($"data/forecasts/{hub}/hub_model_scores.csv"))
            .Where(row => row["period"] == period && row["model"].Split('-')[0] is not ("FluSight" or "CovidHub"))
            .Select(row => row.Number("vs_ensemble"))
            .Median();
        return $"{median:0.00}";
    }

    private static Panel PanelOf(string title, Week[] weeks)
    {
        Week[] shown = [.. weeks.Where(week => week is { Location: "ME", Horizon: 1 }).OrderBy(week => week.Reference)];
        double[] days = [.. shown.Select(week => (double)week.Reference.DayNumber - shown[0].Reference.DayNumber)];
        return new Panel(title, "", "Weekly admissions") { Start = shown[0].Reference.AddDays(7) }
            .Line("Lazaret, with 90% interval", shown.Select(week => week.Ours.Range), days)
            .Dashed("The hub's ensemble", shown.Select(week => week.Ensemble.Range.Value), days)
            .Points("Reported", shown.Select(week => week.Observed), days);
    }

    private static Week[] Weeks(StudyContext context, string hub, string disease)
    {
        string PathOf(string file) => StudyContext.Shared($"data/forecasts/{hub}/{file}");
        var request = new BacktestRequest(
            PathOf("observed_as_of.csv.gz"), new() { Disease = disease, Outcome = ForecastOutcome.Admissions })
        {
            Locations = PathOf("locations.csv"),
            From = context.Size<DateOnly?>(null, new(2026, 1, 10)),
            To = context.Size<DateOnly?>(null, new(2026, 1, 10)),
            Threads = context.Threads,
            NoReport = true,
        };
        string[] files = [.. Directory.GetFiles(PathOf(""), "*.csv*").Order(StringComparer.Ordinal).Select(StudyContext.Hash)];
        var key = new { files, disease, request.From, request.To };
        return context.Cached($"{hub}-scores", key, Week[] () =>
        {
            Results ours = context.Job(hub, key, (folder, sink) =>
                BacktestJob.Run(request with { Out = folder, Overwrite = true }, sink));
            ILookup<Target, double> own = Quantiles(DataRow.Read(ours.PathOf("forecast.csv")), "output_type_id");
            ILookup<string, DataRow> models = DataRow.Read(PathOf("hub_forecasts.csv.gz"))
                .Where(row => !(row.Date("reference_date") < request.From || row.Date("reference_date") > request.To))
                .ToLookup(row => row["model"]);
            ILookup<Target, double> ensemble = Quantiles(models["ensemble"], "quantile");
            Dictionary<(string, DateOnly), double> counts =
                DataRow.Read(PathOf("observed.csv"))
                    .ToDictionary(row => (row["location"], row.Date("date")), row => row.Number("value"));
            return [.. Quantiles(models["baseline"], "quantile").Select(baseline =>
            {
                (string location, DateOnly reference, int horizon) = baseline.Key;
                double observed = counts[(location, reference.AddDays(7 * horizon))];
                Scored Of(IEnumerable<double> quantiles) => Scored.Of([.. quantiles], observed);
                return new Week(
                    location, reference, horizon, observed, Of(own[baseline.Key]), Of(ensemble[baseline.Key]), Of(baseline));
            })];
        });
    }

    private static ILookup<Target, double> Quantiles(IEnumerable<DataRow> rows, string level) => rows
        .OrderBy(row => row.Number(level))
        .ToLookup(
            row => new Target(row["location"], row.Date("reference_date"), (int)row.Number("horizon")),
            row => row.Number("value"));

    private readonly record struct Target(string Location, DateOnly Reference, int Horizon);

    private sealed record Scored(double Score, bool In50, bool In90, Interval Range)
    {
        public static Scored Of(double[] quantiles, double observed) => new(
            HubQuantiles.Score(quantiles, observed),
            HubQuantiles.Covers(quantiles, HubQuantiles.Central50, observed),
            HubQuantiles.Covers(quantiles, HubQuantiles.Central90, observed),
            new(quantiles[HubQuantiles.Median], quantiles[HubQuantiles.Central90], quantiles[^(HubQuantiles.Central90 + 1)]));
    }

    private sealed record Week(
        string Location, DateOnly Reference, int Horizon, double Observed, Scored Ours, Scored Ensemble, Scored Baseline);
}
