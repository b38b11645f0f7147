using Lazaret.Diseases;
using Lazaret.Inference;
using Lazaret.Risk;
using Lazaret.Tests.Risk.Sampling;

namespace Lazaret.Validation.RiskScores;

/// <summary>The scorers in outbreaks of a simulator that shares nothing with them.</summary>
internal sealed class RiskTrialsStudy() : Study("risk-trials", "risk", "Risk scores on real contacts and in households.")
{
    // The aims: an area at most this far below that of exposure, and a mean risk within this factor of the prevalence.
    private const double AreaTolerance = 0.01;
    private const double RiskTolerance = 1.5;

    private const string School = "highschool_2011.csv.gz";

    private static readonly Scoring Sampling = new("sampling", new RiskScorer());
    private static readonly Scoring Exposure = new("exposure", new RiskScorer { Method = RiskMethod.Exposure });
    private static readonly Scoring Passing = new("message-passing", new RiskScorer { Method = RiskMethod.MessagePassing });

    public override void Run(StudyContext context)
    {
        int outbreaks = context.Size(20, 2);
        var homes = Venue.Households(context.Size(300, 30));
        Venue school = context.IsSmall ? homes : Venue.Read("High school 2011", School);
        Venue ward = Venue.Read("Hospital ward", "hospital_lyon_contacts.dat.gz", firstHour: 13);
        Venue[] venues = context.IsSmall ? [ward] :
        [
            ward,
            school,
            Venue.Read("High school 2012", "highschool_2012.csv.gz"),
            Venue.Read("Office 2015", "workplace_InVS15_tij.dat.gz"),
            Venue.Read("Primary school", "primaryschool.csv.gz"),
            homes,
        ];
        context.Text("outbreaks", $"{outbreaks}");
        Compare(context, venues, outbreaks);
        TellTruths(context, new Outbreaks(context, school, school.RateFor(context, 1), context.Size(100, 2)));
        Strain(context, homes, outbreaks);
    }

    private static void Compare(StudyContext context, Venue[] venues, int outbreaks)
    {
        double[] levels = context.Size<double[]>([1, 2, 4], [2]);
        Comparison[] rows = context.Parallelism.Map(venues.Length * levels.Length, row =>
        {
            Venue venue = venues[row / levels.Length];
            double level = levels[row % levels.Length];
            var trial = new Outbreaks(context, venue, venue.RateFor(context, level), outbreaks);
            return new Comparison(trial, level, trial.Score(Sampling), trial.Score(Exposure), trial.Score(Passing));
        });
        string Label(Comparison row) => row.R == levels[0] ? $"{row.Trial.Venue.Name} ({row.Trial.Venue.Contacts.People})" : "";
        string MeanArea(Func<Comparison, TrialScore> of) => $"{rows.Average(row => of(row).Area):0.000}";
        context.Table(
            "scores",
            ["Contacts (people)", "R", "True rate", "Infected", "`sampling`", "`exposure`", "Gain in area", "`message-passing`"],
            [
                .. rows.Select(string[] (row) =>
                [
                    Label(row), $"{row.R}", $"{row.Trial.Rate:G3}", $"{row.Trial.AttackRate:0%}", Judged(row.Sampled),
                    Brief(row.Exposed), Gain(row.Sampled, row.Exposed), Brief(row.Passed),
                ]),
                [
                    "Mean area", "", "", "", MeanArea(row => row.Sampled), MeanArea(row => row.Exposed),
                    $"{rows.Average(row => row.Sampled.Area - row.Exposed.Area):+0.000;−0.000}", MeanArea(row => row.Passed),
                ],
            ]);

        Panel PanelOf(double level, string measure, Func<TrialScore, Interval> of)
        {
            Comparison[] same = [.. rows.Where(row => row.R == level)];
            string[] people = [.. venues.Select(venue => $"{venue.Contacts.People}")];
            return new Panel($"R = {level}", "Contacts, by their people", measure) { Categories = people }
                .Points(Sampling.Name, same.Select(row => of(row.Sampled)))
                .Points(Exposure.Name, same.Select(row => of(row.Exposed)))
                .Points(Passing.Name, same.Select(row => of(row.Passed)));
        }

        context.Figure(
            "plot",
            "Each method's area under the ROC curve and mean risk over prevalence, for each list of contacts and R",
            [
                .. levels.Select(level =>
                    PanelOf(level, "Area under the ROC curve", score => Interval.Mean(score.Areas)).Level(0.5)
                        with { YRange = (0.25, 1) }),
                .. levels.Select(level =>
                    PanelOf(level, "Mean risk over prevalence", Excess).Level(1) with { LogY = true, YRange = (0.05, 20) }),
            ]);
    }

    /// <summary>Where the mean risk is furthest off: more outbreaks, and the simulator's truths told one after another.</summary>
    private static void TellTruths(StudyContext context, Outbreaks trial)
    {
        var knowsDurations = new RiskScorer
        {
            // Gamma distributions with the means and spreads of the simulator's own.
            Disease = Course(3.3, 1.55, 6.3, 2.1) with { Hospitalization = 0, Fatality = 0 },
        };
        RiskScorer knowsRates = knowsDurations with
        {
            TransmissionPerDay = trial.Rate,
            Settings = new() { BackgroundPerDay = IndependentOutbreak.ImportsPerDay },
        };
        (string Told, Scoring Scoring)[] steps =
        [
            ("Nothing", Sampling),
            ("The tests' error rates", new("told-tests", Sampling.Scorer, KnowsTests: true)),
            ("And the durations", new("told-durations", knowsDurations, KnowsTests: true)),
            ("And the rate and background", new("told-rates", knowsRates, KnowsTests: true)),
        ];
        TrialScore[] scores = context.Parallelism.Map(steps.Length, step => trial.Score(steps[step].Scoring));
        context.Text("told-outbreaks", $"{scores[0].Risks.Length}");
        context.Table("told", ["Told", "Area", "Mean risk over prevalence"], steps.Zip(
            scores, string[] (step, score) => [step.Told, $"{Interval.Mean(score.Areas):0.000}", $"{Excess(score):0.00}"]));
    }

    private static void Strain(StudyContext context, Venue homes, int outbreaks)
    {
        // The durations that sampling assumes by default, with cases who are all alike.
        var alike = new RiskScorer { Disease = Course(3, 1.7, 7, 3.5) with { InfectiousnessDispersion = 1000 } };
        var deaf = new RiskScorer { Settings = new() { Sampling = new() { ComeForwardShare = 0 } } };
        Outbreaks At(double rate) => new(context, homes, rate, outbreaks);
        double usual = homes.RateFor(context, 2);
        (string Name, Outbreaks Trial, Scoring Scoring)[] cases =
        [
            ("A rate of 12", At(12), Sampling),
            ("The same, with equal infectiousness assumed", At(12), new("alike", alike)),
            ("A rate of 120", At(120), Sampling),
            ("Nobody comes forward, R = 2", new(context, homes, usual, outbreaks, forwardShare: 0), Sampling),
            ("Almost nothing spreads, R = 0.1", At(homes.RateFor(context, 0.1)), Sampling),
            ("Silence ignored (`come_forward_share = 0`), R = 2", At(usual), new("deaf", deaf)),
        ];
        TrialScore[] sampled = context.Parallelism.Map(cases.Length, row => cases[row].Trial.Score(cases[row].Scoring));
        context.Table("hard", ["Case", "Infected", "`sampling`", "`exposure`", "Gain in area"], cases.Zip(sampled, (row, score) =>
        {
            TrialScore exposed = row.Trial.Score(Exposure);
            return new[] { row.Name, $"{row.Trial.AttackRate:0%}", Judged(score), Brief(exposed), Gain(score, exposed) };
        }));
    }

    private static Disease Course(double latentDays, double latentSd, double infectiousDays, double infectiousSd) => new()
    {
        Latent = new Duration { Distribution = Distribution.Gamma, MeanDays = latentDays, SdDays = latentSd },
        Presymptomatic = new Duration { Distribution = Distribution.Fixed, MeanDays = 0 },
        Symptomatic = new Duration { Distribution = Distribution.Gamma, MeanDays = infectiousDays, SdDays = infectiousSd },
        AsymptomaticShare = 0,
    };

    private static Interval Excess(TrialScore score) => Interval.Ratio(score.Risks, score.Infectious);

    private static string Brief(TrialScore score) => $"{score.Area:0.000}, {score.RiskOverPrevalence:0.00}";

    private static string Judged(TrialScore score) => $"{score.Area:0.000}, "
        + Markdown.BoldIf(score.RiskOverPrevalence is > RiskTolerance or < 1 / RiskTolerance, $"{score.RiskOverPrevalence:0.00}");

    private static string Gain(TrialScore score, TrialScore exposure) =>
        Markdown.BoldIf(score.Area < exposure.Area - AreaTolerance, $"{Interval.Difference(score.Areas, exposure.Areas):0.000}");

    private sealed record Comparison(Outbreaks Trial, double R, TrialScore Sampled, TrialScore Exposed, TrialScore Passed);
}
