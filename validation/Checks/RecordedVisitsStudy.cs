namespace Lazaret.Validation.Checks;

/// <summary>An outbreak on generated visits beside the same one on a recording of them.</summary>
internal sealed class RecordedVisitsStudy() : Study("recorded-visits", "checks", "Locarno's visits, exported and replayed.")
{
    public override void Run(StudyContext context)
    {
        int rollouts = context.Size(40, 2);
        string days = $"days={context.Size(45, 3)}";
        Results export = context.Run("validation/recorded-visits/export.toml", 1, days);
        (string Name, Results Run)[] runs =
        [
            ("Generated", context.Run(StudyContext.Shared("scenarios/locarno-open.toml"), rollouts, days)),
            ("Recorded", context.Run(
                "validation/recorded-visits/replay.toml", rollouts, days, $"mobility.visits='{export.PathOf("visits.csv")}'")),
        ];

        context.Text("size", $"{export.Population:N0} people and {rollouts} rollouts");
        string[] metrics = ["infected", "infected_household", "infected_at_education", "peak_infectious"];
        context.Table(
            "totals",
            ["Visits", "Infected", "In households", "At education sites", "Peak infectious"],
            runs.Select(run => metrics.Select(metric => $"{Interval.Mean(run.Run.Metric(metric)):N0}").Prepend(run.Name)));
        context.Figure("curves", "People infectious by day, on generated and on recorded visits", runs.Aggregate(
            new Panel("Median and 90% of rollouts", "Day", "People infectious"),
            (panel, run) => panel.Line(run.Name, run.Run.Daily("infectious").Select(day => Interval.Spread(day)))));
    }
}
