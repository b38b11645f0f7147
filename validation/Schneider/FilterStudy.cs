namespace Lazaret.Validation.Schneider;

/// <summary>The paper's main experiment at its own size, and which of the filter's details it depends on.</summary>
internal sealed class FilterStudy() : Study("filter", "schneider", "The filter as its authors ran it, and as they describe it.")
{
    private static readonly string[] AsInTheText =
    [
        "risk.ensemble.closure='ensemble'",
        "risk.ensemble.member_rates=true",
        "risk.ensemble.exact_observations=false",
        "risk.ensemble.record_inflation=3",
    ];

    public override void Run(StudyContext context)
    {
        CompareForms(context);
        AtPaperSize(context);
    }

    private static void CompareForms(StudyContext context)
    {
        const string Symmetric = "risk.ensemble.adjustment='symmetric'";
        var trial = new Trial(context.Of<ControlStudy>());
        Trial preset = trial.Tested(0.05).Filtering(Users.Most);
        (string Name, Trial Trial)[] forms =
        [
            ("`schneider-2022`", preset),
            ("With the symmetric adjustment", preset.With(Symmetric)),
            ("Without the spin-up", preset.With("risk.ensemble.spin_up_days=0")),
            ("With the text's closure, rates, variances and inflation", preset.With(AsInTheText)),
            ("With those and the symmetric adjustment", preset.With([.. AsInTheText, Symmetric])),
            ("Lazaret's default filter", trial.IsolatingBy("ensemble-kalman", Users.Most)),
            ("Message passing", trial.IsolatingBy("message-passing", Users.Most)),
        ];
        context.Text("size", preset.Run().Size());
        context.Table(
            "forms",
            ["Filter", "Isolated, %", "Deaths per 100,000", "Mean risk on day 35, %", "Infectious then, %"],
            forms.Select(form =>
            {
                Results run = form.Trial.Run();
                string OnDay35(string column) => run["scores"].Select(row => 100 * row[column]).Cell("0.00");
                string isolated = run.Isolated().Cell("0.0");
                return new[] { form.Name, isolated, run.Deaths().Cell(), OnDay35("mean_risk"), OnDay35("prevalence") };
            }));
    }

    private static void AtPaperSize(StudyContext context)
    {
        var trial = new Trial(context) { AtPaperSize = true, Rollouts = 5 };
        Results free = trial.Run();
        Results lockdown = trial.Lockdown().Run();
        Results tracing = trial.IsolatingBy("tracing", Users.Most).Run();
        Results filter = trial.Filtering(Users.Most).Run();
        (string Name, Results Run)[] runs =
            [("No measures", free), ("Lockdown", lockdown), ("Tracing", tracing), ("Filter", filter)];
        context.Text("paper-size", filter.Size());
        context.Table(
            "policies",
            ["Policy", "Deaths per 100,000", "Infected, %", "Isolated, %", "At the peak, %"],
            runs.Select(run => new[]
            {
                run.Name,
                run.Run.Deaths().Cell(),
                run.Run.PerHead("infected").Select(infected => 100 * infected / Outcomes.Per).Cell("0.0"),
                run.Run.Isolated().Cell("0.0"),
                run.Run.Curve("isolated", 100).MaxBy(day => day.Value).Cell("0.0"),
            }));
        Panel Curves(string title, string unit, string column, double per) => runs.Aggregate(
            new Panel(title, "Day", unit), (panel, run) => panel.Line(run.Name, run.Run.Curve(column, per)));
        context.Figure(
            "curves", "Infectious people, deaths and isolation under four policies",
            Curves("Infectious", "%", "infectious", 100),
            Curves("Deaths", "Per 100,000", "dead", Outcomes.Per),
            Curves("In isolation", "%", "isolated", 100));

        Interval saved = 1 - Interval.Ratio(filter.Deaths(), lockdown.Deaths());
        double isolated = filter.Isolated().Average();
        context.Claim(
            "With 75% users, the filter has fewer deaths than lockdown and isolates few (Schneider)",
            "63% fewer; 5 to 10% isolated",
            $"{saved:0%} fewer; {isolated:0.0}% isolated",
            Verdicts.Of(Math.Abs(saved.Value - 0.63) <= 0.1, isolated is >= 5 and <= 10),
            "The saving is within 10 points, and the mean share isolated is in the range");
        Interval times = Interval.Ratio(tracing.Deaths(), filter.Deaths());
        context.Claim(
            "Tracing has more deaths than the filter, and isolates more (Schneider)",
            "About 4 times the deaths",
            $"{times:0.0} times; {tracing.Isolated().Average():0.0}% isolated",
            Verdicts.Of(times.Value is >= 3 and <= 5, tracing.Isolated().Average() > isolated),
            "The ratio is from 3 to 5, and tracing isolates more");
    }
}
