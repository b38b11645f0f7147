using Lazaret.Experiments;

namespace Lazaret.Validation.Colubri;

/// <summary>Figure 4, by the whole chain: simulate, fit, score with the fitted model, and quarantine by the score.</summary>
internal sealed class ChainStudy() : Study("ilm-chain", "colubri", "Quarantine by a score fitted to an earlier epidemic.")
{
    private const string LatestDay = "latest-day";
    private const string AllDays = "paper";

    // The position of the one set in which the departures from their setting are tried.
    private const int Middle = 1;

    // The authors' released runs, one each: the most people exposed at once, and the infections in 100 days.
    private static readonly (string Name, (double Peak, double Infected)[] Sets)[] Published =
    [
        ("No quarantine", [(2677, 8750), (3196, 8890), (3262, 8975)]),
        ("Four days late", [(2273, 8621), (2449, 8808), (3195, 8965)]),
        ("Instant", [(1773, 8650), (2007, 8758), (3131, 8998)]),
    ];

    private static readonly Policy[] AsPublished =
    [
        new("Their coefficients, four days late", Source.Authors, DelayDays: 4),
        new("Their coefficients, instant", Source.Authors),
    ];

    private static readonly Policy[] Fitted =
    [
        new("Fitted to counts, four days late", Source.Counts, DelayDays: 4),
        new("Fitted to counts, instant", Source.Counts),
    ];

    private static readonly Policy[] Departures =
    [
        new("All, theirs, protects", Source.Counts),
        new("All, eq. 14, protects", Source.Counts, Form: AllDays),
        new("All, theirs, confines", Source.Counts, OnlyProtects: false),
        new("35%, theirs, protects", Source.Counts, Knowledge: Knowledge.Incomplete),
        new("35%, eq. 14, confines", Source.Counts, Knowledge: Knowledge.Incomplete, Form: AllDays, OnlyProtects: false),
    ];

    private enum Source
    {
        Authors,
        Counts,
    }

    public override void Run(StudyContext context)
    {
        StandInTown[] towns = [.. ParameterSet.All.Select(set => new StandInTown(context, set))];
        Outbreak[][] none = [.. towns.Select(town => town.Run("outbreak", _ => [], Outbreak.Of))];
        Dictionary<Policy, Outbreak[][]> runs = AsPublished.Concat(Fitted).ToDictionary(
            policy => policy, policy => ParameterSet.All.Zip(towns, (set, town) => Quarantine(town, set, policy)).ToArray());
        Interval Fall(Policy policy, int set) => 1 - Interval.Ratio(Peaks(runs[policy][set]), Peaks(none[set]));
        double Share(Outbreak[] outbreaks) => outbreaks.Average(outbreak => outbreak.Infected) / towns[0].People;
        string[] Row(Policy policy) =>
            [policy.Name, .. runs[policy].Select((own, set) => $"{Fall(policy, set):0%}; {Share(own):0%}")];
        string[] PublishedRow(int row) =>
        [
            $"Their runs, {Published[row].Name.ToLowerInvariant()}",
            .. Published[row].Sets.Zip(
                Published[0].Sets, (own, open) => $"{1 - (own.Peak / open.Peak):0%}; {own.Infected / ParameterSet.People:0%}"),
        ];
        string[] sets = [.. ParameterSet.All.Select(set => set.Name)];

        context.Text("size", $"{towns[0].People:N0} people, and the chain is run {towns[0].Repeats} times for each set");
        context.Table(
            "open",
            ["Without quarantine: peak exposed; infected", .. sets],
            [
                ["Their runs", .. Published[0].Sets.Select(run => $"{run.Peak:N0}; {run.Infected / ParameterSet.People:0%}")],
                ["Our town", .. none.Select(own => $"{Interval.Mean(Peaks(own)):N0}; {Share(own):0%}")],
            ]);
        ReportFits(context, towns);
        context.Table(
            "quarantine",
            ["Fall in the peak; infected", .. sets],
            [PublishedRow(1), PublishedRow(2), .. AsPublished.Concat(Fitted).Select(Row)]);
        ReportDepartures(context, towns[Middle], none[Middle]);
        context.Figure("curves", "People exposed by day, with quarantine by a score fitted to counts", sets.Select((name, set) =>
            new Panel(name, "Day", "People exposed") { XRange = (0, 75) }
                .Line("No quarantine", Curve(none[set]))
                .Line("Four days late", Curve(runs[Fitted[0]][set]))
                .Line("Instant", Curve(runs[Fitted[1]][set]))));

        bool Flattens(int set) => Fall(Fitted[0], set).Low > 0 && Fall(Fitted[1], set).Value > Fall(Fitted[0], set).Value
            && Share(runs[Fitted[1]][set]) > Share(none[set]) / 2;
        string Falls(Policy policy) =>
            string.Join(", ", sets.Select((_, set) => Markdown.Number(100 * Fall(policy, set).Value, "0")));
        context.Claim(
            "Quarantine by the fitted score flattens the curve, most if instant (Colubri, Figure 4)",
            "Peaks 15, 23, 2% lower if late; 34, 37, 4% if instant",
            $"{Falls(Fitted[0])}%; {Falls(Fitted[1])}%",
            Verdicts.Of([.. sets.Select((_, set) => Flattens(set))]),
            "In each set the late quarantine clearly lowers the peak, the instant one lowers it more, "
            + "and over half the infections remain");
    }

    private static void ReportDepartures(StudyContext context, StandInTown town, Outbreak[] none)
    {
        (string Name, Outbreak[] Runs)[] arms =
            [.. Departures.Select(policy => (policy.Name, Quarantine(town, ParameterSet.All[Middle], policy)))];
        context.Table(
            "departures",
            ["Cases known, score, and what quarantine does", "Fall in the peak", "Infected"],
            arms.Select(arm => new[]
            {
                arm.Name, $"{1 - Interval.Ratio(Peaks(arm.Runs), Peaks(none)):0%}",
                $"{Interval.Mean(arm.Runs.Select(outbreak => outbreak.Infected / town.People)):0%}",
            }));
        context.Figure("departure-curves", "People exposed by day, as knowledge, score and quarantine vary", arms.Aggregate(
            new Panel(ParameterSet.All[Middle].Name, "Day", "People exposed").Line("No quarantine", Curve(none)),
            (panel, arm) => panel.Line(arm.Name, Curve(arm.Runs))));
    }

    private static void ReportFits(StudyContext context, StandInTown[] towns)
    {
        string[] Row(string name, Func<StandInTown, int, Results> fit, string parameter) =>
        [
            name,
            .. towns.Select(town => Interval.Spread(
                Enumerable.Range(0, town.Repeats).Select(repeat =>
                    fit(town, repeat)["estimates"].Single(row => row.Text("parameter") == parameter)["estimate"]),
                share: 1)).Select(spread => $"{spread:0.00}"),
        ];
        string[] Truth(string name, Func<Coefficients, double> value) =>
            [name, .. ParameterSet.All.Select(set => $"{value(set.Truth):0.00}")];
        static Results Counts(StandInTown town, int repeat) => town.FitCases(repeat, Knowledge.Complete);
        static bool HasCovariates(Results fit) =>
            File.ReadAllText(fit.PathOf("model.toml")).Contains("frail", StringComparison.Ordinal);
        context.Table(
            "fits",
            ["Median and range of the fits", .. ParameterSet.All.Select(set => set.Name)],
            [
                Truth("a₁/a₀, truth", truth => truth.A1 / truth.A0),
                Row("from contacts", (town, repeat) => town.FitContacts(repeat), "a1_over_a0"),
                Row("from counts", Counts, "a1_over_a0"),
                Row("Chance per contact, from counts", Counts, "chance_per_contact"),
                [
                    "Fits to counts that keep the covariates",
                    .. towns.Select(town =>
                        $"{Enumerable.Range(0, town.Repeats).Count(repeat => HasCovariates(Counts(town, repeat)))}"),
                ],
            ]);
    }

    private static Outbreak[] Quarantine(StandInTown town, ParameterSet set, Policy policy) => town.Run(
        "outbreak",
        repeat =>
        [
            .. policy.Source == Source.Authors
                ? town.AuthorsModel
                : StandInTown.ModelOf(town.FitCases(repeat, policy.Knowledge)),
            .. StandInTown.Scoring(policy.Knowledge, policy.Form),
            "risk.isolate_by='ilm'", "risk.isolation_days=14", $"risk.threshold={set.Threshold}",
            $"risk.delay_days={policy.DelayDays}",
            $"risk.isolation_only_protects={(policy.OnlyProtects ? "true" : "false")}",
        ],
        Outbreak.Of);

    private static double[] Peaks(Outbreak[] outbreaks) => [.. outbreaks.Select(outbreak => (double)outbreak.Exposed.Max())];

    private static IEnumerable<Interval> Curve(Outbreak[] outbreaks) => Enumerable.Range(0, outbreaks[0].Exposed.Length)
        .Select(day => Interval.Mean(outbreaks.Select(outbreak => (double)outbreak.Exposed[day])));

    private sealed record Policy(
        string Name,
        Source Source,
        int DelayDays = 0,
        Knowledge Knowledge = Knowledge.Complete,
        string Form = LatestDay,
        bool OnlyProtects = true);

    /// <summary>The people exposed by day, which the authors' figure shows, and all infections.</summary>
    private sealed record Outbreak(int[] Exposed, double Infected)
    {
        public static Outbreak Of(Simulation simulation, int rollout)
        {
            RolloutResult result = simulation.Run(rollout, new() { CountsOnly = true });
            return new Outbreak([.. result.Daily.Select(day => day.Exposed)], result.Metrics["infected"]);
        }
    }
}
