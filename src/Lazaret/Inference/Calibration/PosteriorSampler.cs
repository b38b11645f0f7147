using Lazaret.Randomness;

namespace Lazaret.Inference.Calibration;

/// <summary>A point of the unit cube whose rollout came near the data, with that rollout's summary.</summary>
internal sealed record Match(double[] Point, double[] Summary);

/// <summary>One round of the posterior.</summary>
/// <param name="Proposed">The points proposed, those outside the bounds included.</param>
/// <param name="Matches">Those within the round's tolerance.</param>
internal sealed record PosteriorRound(int Proposed, Match[] Matches);

/// <summary>
/// Sequential approximate Bayesian computation. Each round proposes points near the best matches so far and runs
/// one fresh rollout at each. The nearest matches of all rounds are pooled, each weighted by the prior over the
/// mixture of all proposals, so no rollout is spent only on finding the way.
/// </summary>
internal sealed class PosteriorSampler
{
    public const int Rounds = 8;
    private const int PilotRollouts = 40, GoodPoints = 8;
    private const int RolloutsPerKept = 15, LeastKept = 150, LeastUsable = 40;

    private readonly CalibrationProblem problem;
    private readonly CurveSummary summary;
    private readonly int rollouts;
    private readonly RandomKey key;
    private readonly ParallelOptions parallel;
    private readonly List<(Proposal Proposal, int Proposed)> past = [];
    private Proposal proposal;
    private Match[] kept = [];
    private double tolerance;

    /// <param name="problem">What is fitted.</param>
    /// <param name="goodPoints">Points of the search, the estimate first and then by their error.</param>
    /// <param name="rollouts">The rollouts of all rounds together.</param>
    /// <param name="key">The randomness of the proposals.</param>
    /// <param name="parallel">The threads.</param>
    public PosteriorSampler(
        CalibrationProblem problem, IEnumerable<double[]> goodPoints, int rollouts, RandomKey key, ParallelOptions parallel)
    {
        this.problem = problem;
        this.rollouts = rollouts;
        this.key = key;
        this.parallel = parallel;
        summary = new CurveSummary(problem.Targets);
        double[][] points = [.. goodPoints.Take(GoodPoints)];
        proposal = Proposal.Around(points);

        // The first tolerance admits most rollouts at the estimate, and lets all that are worse stop early.
        Simulator atEstimate = problem.Model(problem.ValuesAt(points[0]));
        double[] Pilot(int i) => summary.Run(atEstimate, FirstRollout.Pilot + i, double.PositiveInfinity)!;
        double[] distances = parallel.Map(PilotRollouts, i => summary.Distance(Pilot(i)));
        tolerance = distances.Order().ElementAt(PilotRollouts * 3 / 4);
    }

    /// <summary>Simulates the round that follows those added so far.</summary>
    public PosteriorRound Next()
    {
        int first = past.Count * rollouts / Rounds;
        int count = ((past.Count + 1) * rollouts / Rounds) - first;
        int proposed = 0;
        RandomStream random = key.With(past.Count).Stream();
        List<double[]> points = [];
        for (; points.Count < count; proposed++)
        {
            if (proposal.Draw(ref random) is var point && point.All(position => position is > 0 and < 1))
            {
                points.Add(point);
            }
        }

        double[]?[] summaries = parallel.Map(count, i =>
        {
            Simulator simulator = problem.Model(problem.ValuesAt(points[i]));
            return summary.Run(simulator, FirstRollout.Posterior + first + i, tolerance);
        });
        IEnumerable<int> accepted = Enumerable.Range(0, count).Where(i => summaries[i] is not null);
        Match[] matches = [.. accepted.Select(i => new Match(points[i], summaries[i]!))];
        return new PosteriorRound(proposed, matches);
    }

    /// <summary>Takes in a round, fresh or from a checkpoint, and narrows the tolerance and the proposal.</summary>
    public void Add(PosteriorRound round)
    {
        past.Add((proposal, round.Proposed));
        Match[] all = [.. kept, .. round.Matches];
        int wanted = Math.Max(LeastKept, rollouts / RolloutsPerKept);
        tolerance = all.Select(match => summary.Distance(match.Summary)).Order().Skip(wanted - 1).FirstOrDefault(tolerance);
        kept = [.. all.Where(match => summary.Distance(match.Summary) <= tolerance)];
        if (kept.Length >= LeastUsable)
        {
            proposal = Proposal.Like(new WeightedCloud(kept.Select(match => match.Point), Weights()));
        }
    }

    /// <summary>The posterior, or null if too few rollouts came near the data to give one.</summary>
    public Posterior? Result()
    {
        if (kept.Length < LeastUsable)
        {
            return null;
        }

        (WeightedCloud adjusted, bool misfit) = RegressionAdjustment.Apply(kept, Weights(), summary.Observed);
        return new Posterior(adjusted, problem, key.With("order")) { Misfit = misfit };
    }

    private double[] Weights() =>
        [.. kept.Select(match => 1 / past.Sum(round => round.Proposed * round.Proposal.Density(match.Point)))];
}
