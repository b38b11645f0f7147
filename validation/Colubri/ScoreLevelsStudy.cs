using Lazaret.Diseases;
using Lazaret.Epidemics;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;
using MathNet.Numerics.Statistics;

namespace Lazaret.Validation.Colubri;

/// <summary>Table 3: the mean score of the susceptible and of the newly infected, wherever it is above zero.</summary>
internal sealed class ScoreLevelsStudy() : Study("ilm-scores", "colubri", "The level of the risk score, by state.")
{
    private const double Tolerance = 0.1;

    private static readonly ScoreLevels[] Published = [new(0.24, 0.52), new(0.28, 0.45), new(0.55, 0.63)];

    public override void Run(StudyContext context)
    {
        ContactReplay[] replays = [.. ParameterSet.All.Select(set => new ContactReplay(set))];
        StandInTown[] towns = [.. ParameterSet.All.Select(set => new StandInTown(context, set))];
        ScoreLevels[][] Replayed(IlmForm form) => [.. ParameterSet.All.Zip(replays, (set, replay) => context.Cached(
            "replay",
            new { set, form, file = StudyContext.Hash(set.OutcomesFile) },
            context.Size(3, 1),
            draw => replay.Score(form, draw)))];
        ScoreLevels[][] Simulated(string form, Func<StandInTown, int, string[]> model) =>
        [
            .. ParameterSet.All.Zip(towns, (set, town) => town.Run(
                "levels",
                repeat =>
                [
                    .. model(town, repeat), .. StandInTown.Scoring(Knowledge.Complete, form),
                    $"days={set.LastScoredDay + 2}", $"risk.score_on=[{set.LastScoredDay + 1}]",
                ],
                (simulation, repeat) => simulation.Inspect(repeat, Watch))),
        ];
        static string[] ToCounts(StandInTown town, int repeat) => StandInTown.ModelOf(town.FitCases(repeat, Knowledge.Complete));

        (string Name, ScoreLevels[][] Sets)[] rows =
        [
            ("The paper", [.. Published.Select(levels => new[] { levels })]),
            ("Their contacts, their coefficients", Replayed(IlmForm.LatestDay)),
            ("Our town, their coefficients", Simulated("latest-day", (town, _) => town.AuthorsModel)),
            ("Our town, fitted to counts", Simulated("latest-day", ToCounts)),
            ("Our town, their coefficients, eq. 14", Simulated("paper", (town, _) => town.AuthorsModel)),
        ];
        static Interval Susceptible(ScoreLevels[] runs) => Interval.Mean(runs.Select(run => run.Susceptible));
        static Interval Infected(ScoreLevels[] runs) => Interval.Mean(runs.Select(run => run.Infected));
        context.Table(
            "table",
            ["Susceptible / infected", .. ParameterSet.All.Select(set => set.Name)],
            rows.Select(row =>
                row.Sets.Select(runs => $"{Susceptible(runs).Value:0.00} / {Infected(runs).Value:0.00}").Prepend(row.Name)));
        Panel Plot(string title, Func<ScoreLevels[], Interval> level) => rows.Aggregate(
            new Panel(title, "", "Mean score") { Categories = [.. ParameterSet.All.Select(set => set.Name)], YRange = (0, 1) },
            (panel, row) => panel.Points(row.Name, row.Sets.Select(level)));
        context.Figure("plot", "Mean scores with their intervals", Plot("Susceptible", Susceptible), Plot("Infected", Infected));

        ScoreLevels[][] ours = rows[2].Sets;
        context.Claim(
            "The infected score higher than the susceptible (Colubri, Table 3)",
            string.Join("; ", Published.Select(levels => $"{levels.Susceptible:0.00}, {levels.Infected:0.00}")),
            string.Join("; ", ours.Select(runs => $"{Susceptible(runs).Value:0.00}, {Infected(runs).Value:0.00}")),
            Verdicts.Of([.. ours.Zip(Published).SelectMany(set => new[]
            {
                Math.Abs(Susceptible(set.First).Value - set.Second.Susceptible) <= Tolerance,
                Math.Abs(Infected(set.First).Value - set.Second.Infected) <= Tolerance,
            })]),
            $"In our town, with their score and coefficients, each of the six means is within {Tolerance} of theirs");
    }

    // The estimator has heard of the days before the one that has just ended, so states are read at its start.
    private static ScoreLevels Watch(Epidemic epidemic)
    {
        var tally = new ScoreTally();
        float[] risk = new float[epidemic.People.Count];
        epidemic.Run((day, _) =>
        {
            epidemic.Find<RiskWatch>()!.Estimators.Single().Score(risk);
            foreach (int person in Enumerable.Range(0, risk.Length).Where(person => risk[person] > 0))
            {
                // The authors record no contact of someone who is infected already.
                DiseaseState now = epidemic.StateAt(person, Clock.StartOf(day));
                bool wasSusceptible = epidemic.StateAt(person, Clock.StartOf(Math.Max(0, day - 1))) == DiseaseState.Susceptible;
                if (wasSusceptible && now is DiseaseState.Susceptible or DiseaseState.Exposed)
                {
                    tally.Add(risk[person], now == DiseaseState.Exposed);
                }
            }

            return false;
        });
        return tally.Levels;
    }
}

/// <summary>The mean scores of one run.</summary>
internal sealed record ScoreLevels(double Susceptible, double Infected);

internal sealed class ScoreTally
{
    private readonly RunningStatistics susceptible = new();
    private readonly RunningStatistics infected = new();

    public ScoreLevels Levels => new(susceptible.Mean, infected.Mean);

    public void Add(double score, bool isInfected) => (isInfected ? infected : susceptible).Push(score);
}
