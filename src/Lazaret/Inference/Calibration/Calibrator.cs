using Lazaret.Randomness;

namespace Lazaret.Inference.Calibration;

/// <summary>
/// Runs a calibration: the search, the posterior, and fresh rollouts. One seed gives one result on any number of
/// threads.
/// </summary>
internal sealed class Calibrator(CalibrationProblem problem, CalibrationMethod method, long seed)
{
    // Rough shares of the work, for progress.
    private const double SearchShare = 0.45, FreshShare = 0.1;

    private readonly RandomKey key = RandomKey.FromSeed(seed).With("calibration");

    public ParallelOptions Parallelism { get; init; } = new() { MaxDegreeOfParallelism = 1 };

    /// <summary>What is already done. New work is added to it.</summary>
    public CalibrationHistory History { get; init; } = new();

    /// <summary>Told the share that is done and the best fit so far, on any thread.</summary>
    public Action<double, string> Progress { get; init; } = (_, _) => { };

    private double ShareAfterSearch => method.PosteriorRollouts > 0 ? SearchShare : 1 - FreshShare;

    public CalibrationResult Run()
    {
        var search = new ParameterSearch(problem, method, key.With("search"), Parallelism);
        while (History.Evaluations.Count < method.Evaluations)
        {
            History.Add(search.Next(History.Evaluations));
            int done = History.Evaluations.Count;
            Progress(ShareAfterSearch * done / method.Evaluations, $"evaluation {done} of {method.Evaluations}, {BestSoFar()}");
        }

        Evaluation best = ParameterSearch.Best(History.Evaluations);
        if (best.Censored > 0)
        {
            throw new InputException(
                "calibration.parameters",
                "At every point tried, the simulation ran far past the data. "
                + "Lower the bounds or the seeds, or search a wide range with scale = \"log\".");
        }

        Posterior? posterior = method.PosteriorRollouts > 0 ? SamplePosterior(best) : null;
        TargetFit[] fits = FreshFits(best, posterior);
        return new CalibrationResult(problem, History.Evaluations, posterior, fits, search.PredictedError(History.Evaluations));
    }

    private Posterior? SamplePosterior(Evaluation best)
    {
        IEnumerable<double[]> goodPoints = History.Evaluations.OrderBy(one => one.Error).Prepend(best).Select(one => one.Point);
        var sampler = new PosteriorSampler(problem, goodPoints, method.PosteriorRollouts, key.With("posterior"), Parallelism);
        for (int round = 0; round < PosteriorSampler.Rounds; round++)
        {
            double shareDone = double.Lerp(SearchShare, 1 - FreshShare, round / (double)PosteriorSampler.Rounds);
            Progress(shareDone, $"posterior round {round + 1} of {PosteriorSampler.Rounds}, {BestSoFar()}");
            if (round == History.Rounds.Count)
            {
                History.Add(sampler.Next());
            }

            sampler.Add(History.Rounds[round]);
        }

        return sampler.Result();
    }

    private TargetFit[] FreshFits(Evaluation best, Posterior? posterior)
    {
        Func<double[], Simulator> model = problem.FullModel ?? problem.Model;
        Simulator atEstimate = model(problem.ValuesAt(best.Point));
        int done = 0;
        int total = method.FitRollouts * (posterior is null ? 1 : 2);
        Band[] bands = Simulate(_ => atEstimate, FirstRollout.Fit);
        Band[]? predictive = posterior is null ? null
            : Simulate(rollout => model(posterior.Draws[rollout % posterior.Draws.Length]), FirstRollout.Prediction);
        return [.. problem.Targets.Select((target, i) => new TargetFit(target, bands[i], predictive?[i]))];

        void OnRollout() => Progress(1 - FreshShare + (FreshShare * Interlocked.Increment(ref done) / total), "fresh rollouts");
        Band[] Simulate(Func<int, Simulator> simulatorOf, int first) =>
            Band.Simulate(problem.Targets, simulatorOf, first, method.FitRollouts, Parallelism, OnRollout);
    }

    private string BestSoFar()
    {
        Evaluation best = ParameterSearch.Best(History.Evaluations);
        return $"best error {best.Error:0.0} at "
            + $"{string.Join(", ", problem.ValuesAt(best.Point).Select(value => $"{value:G3}"))}";
    }
}
