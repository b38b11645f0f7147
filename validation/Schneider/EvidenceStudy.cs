namespace Lazaret.Validation.Schneider;

/// <summary>What sensors and aimed tests add, and what the filter learns (the paper's Figures 3 and S18).</summary>
internal sealed class EvidenceStudy() : Study("evidence", "schneider", "Sensors, testing strategies and learnt parameters.")
{
    private const string Filter = "ensemble-kalman";
    private const string Messages = "message-passing";
    private const string OnlyTwo = $"risk.methods=['{Filter}', '{Messages}']";

    public override void Run(StudyContext context)
    {
        var trial = new Trial(context.Of<DetectionStudy>());
        AddSensors(context, trial);
        AimTests(context, trial);
        ListParameters(context, trial.Tested(0.05));
    }

    private static void AddSensors(StudyContext context, Trial trial)
    {
        (string Name, string Method, Func<Trial, Trial> Scoring, string[] Reading)[] estimators =
        [
            ("`schneider-2022`", Filter, DetectionStudy.PaperFilter, []),
            ("The same, ignoring normal readings", Filter, DetectionStudy.PaperFilter, ["risk.ensemble.negative_readings=false"]),
            ("Lazaret's default filter", Filter, DetectionStudy.Rivals, [OnlyTwo]),
            ("Message passing", Messages, DetectionStudy.Rivals, [OnlyTwo]),
        ];
        double[] shares = Trial.TestedShares[..2];
        (double[] Without, double[] With)[][] found = [.. estimators.Select(estimator => shares.Select(share =>
        {
            Trial scoring = estimator.Scoring(trial.Tested(share));
            Trial sensing = scoring.With(["risk.sensors.share=0.75", "days=36", "risk.score_on=[35]", .. estimator.Reading]);
            return (scoring.Run().Found(35, estimator.Method), sensing.Run().Found(35, estimator.Method));
        }).ToArray())];
        context.Table(
            "sensors",
            ["Estimator", .. shares.SelectMany(share => new[] { $"{share:0%} tested", "With sensors" })],
            estimators.Zip(found, (estimator, pairs) =>
                pairs.SelectMany(pair => new[] { pair.Without.Cell(), pair.With.Cell() }).Prepend(estimator.Name)));
        Interval[] gains = [.. found[0].Select(pair => Interval.Difference(pair.With, pair.Without))];
        context.Claim(
            "Sensors help the filter modestly at 1% tested, and hardly at 5% (Schneider)",
            "Modest; not substantial",
            $"{gains[0].Value:+0;−0} and {gains[1].Value:+0;−0} points",
            Verdicts.Of(gains[0] is { Low: > 0, Value: <= 10 }, gains[1].Value <= 5),
            "The first gain is above 0 and at most 10 points, and the second at most 5");
    }

    private static void AimTests(StudyContext context, Trial trial)
    {
        static string[] Aimed(string method, double share) =>
            [$"risk.test_by='{method}'", $"risk.test_share_per_day={share}", "risk.retest_days=1", "risk.from=8"];
        string[] panel = ["covariates=[{ name = 'panel', prevalence = 0.05 }]", "testing.who.panel=1"];
        (string Name, Trial Trial)[] strategies =
        [
            ("At random", trial.Tested(0.05)),
            ("Half at random, and half for contacts of positives", trial.Tested(0.025).With(Aimed("exposure", 0.025))),
            ("The same people daily", trial.Tested(1).With(panel)),
            ("The highest risks", trial.Tested(0).With(Aimed(Filter, 0.05))),
        ];
        Results[] runs = [.. strategies.Select(strategy => DetectionStudy.PaperFilter(strategy.Trial).Run())];
        context.Table(
            "strategies",
            ["Who is tested", "Tests", .. Outcomes.ScoredDays.Select(day => $"Found on day {day}")],
            strategies.Zip(runs, (strategy, run) =>
                (string[])[strategy.Name, $"{run.Metric("tests").Average():N0}", .. DetectionStudy.Cells([run], Filter)]));
        Interval[] gains = [.. runs[1..].Select(run => Interval.Difference(run.Found(35), runs[0].Found(35)))];
        context.Claim(
            "Random tests beat testing contacts, a fixed panel or the highest risks (Schneider)",
            "Consistently",
            $"The others differ by {string.Join(", ", gains.Select(gain => $"{gain.Value:+0;−0}"))} points",
            Verdicts.Of([.. gains.Select(gain => gain.High < 0)]),
            "On day 35, each paired interval lies below 0");
    }

    private static void ListParameters(StudyContext context, Trial trial)
    {
        const string TooHigh = "risk.assumed_rate_factor=1.5";
        (string Name, Results Run)[] runs =
        [
            ("`schneider-2022`", DetectionStudy.PaperFilter(trial).Run()),
            ("The same, from a rate 1.5 times too high", DetectionStudy.PaperFilter(trial).With(TooHigh).Run()),
            ("The default with `member_rates`, from that rate",
                trial.Scoring(Filter).With(TooHigh, "risk.ensemble.member_rates=true").Run()),
        ];
        string[] parameters = ["latent_days", "infectious_days", "hospital_days", "rate_factor"];
        static double Mean(Results run, int day, string parameter, string column) =>
            run["learnt"].Where(row => row["day"] == day && row.Text("parameter") == parameter).Average(row => row[column]);
        static string Belief(Results run, int day, string parameter) =>
            $"{Mean(run, day, parameter, "mean"):0.00} ({Mean(run, day, parameter, "spread"):0.00})";
        context.Table(
            "parameters",
            ["Filter", "Latent days", "Infectious days", "Days in hospital", "Rate over the true one"],
            [
                ["The truth", .. parameters.Select(parameter => $"{Mean(runs[0].Run, 7, parameter, "truth"):0.00}")],
                ["The prior", .. parameters.Select(parameter => Belief(runs[0].Run, 7, parameter))],
                .. runs.Select(run => parameters.Select(parameter => Belief(run.Run, 56, parameter)).Prepend(run.Name)),
            ]);
        double learnt = Mean(runs[1].Run, 56, "rate_factor", "mean");
        context.Claim(
            "The filter does not correct a wrong prior (Schneider)",
            "The bias stays",
            $"A rate 1.50 times too high ends at {learnt:0.00}",
            Verdicts.Of(learnt > 1.4),
            "At least four fifths of the bias remain");
    }
}
