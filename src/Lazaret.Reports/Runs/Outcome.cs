namespace Lazaret.Reports.Runs;

/// <summary>A metric that arms are compared on.</summary>
/// <param name="Metric">Its column in <c>rollouts.csv</c>.</param>
/// <param name="Label">Its name on the page.</param>
internal sealed record Outcome(string Metric, string Label)
{
    public static Outcome Infections { get; } = new("infected", "Infections");

    public static Outcome Confinement { get; } = new("isolated_person_days", "Person-days confined");

    /// <summary>What an epidemic does.</summary>
    public static IReadOnlyList<Outcome> Harms { get; } =
        [Infections, new("dead", "Deaths"), new("peak_hospitalized", "Peak in hospital")];

    /// <summary>What a policy takes.</summary>
    public static IReadOnlyList<Outcome> Costs { get; } =
        [new("visits_forgone_share", "Share of visits forgone"), Confinement, new("tests", "Tests"),
            new("doses", "Doses of vaccine"), new("triggered_days", "Days of triggered measures")];
}
