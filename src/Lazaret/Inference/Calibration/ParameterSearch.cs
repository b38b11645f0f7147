using Lazaret.Inference.Optimization;
using Lazaret.Randomness;

namespace Lazaret.Inference.Calibration;

/// <summary>The search for the best fit: Sobol points, then the knowledge gradient, then a final among the best.</summary>
internal sealed class ParameterSearch
{
    private const int InitialPerParameter = 8, MostFinalists = 3, FinalRolloutFactor = 4;

    private readonly CalibrationMethod method;
    private readonly CurveLoss loss;
    private readonly Evaluator evaluator;
    private readonly BayesianOptimizer optimizer;
    private readonly int initial, searched;

    public ParameterSearch(CalibrationProblem problem, CalibrationMethod method, RandomKey key, ParallelOptions parallel)
    {
        this.method = method;
        loss = new CurveLoss(problem.Targets);
        evaluator = new Evaluator(problem, loss, method.EarlyStopping, parallel);
        searched = method.Evaluations - Math.Clamp(method.Evaluations / 10, 1, MostFinalists);
        initial = method.InitialEvaluations ?? Math.Min(InitialPerParameter * problem.Parameters.Count, method.Evaluations / 2);
        ISurrogate SurrogateOf(GaussianProcess process) =>
            IsComposite ? new CompositeSurrogate(process, loss.Observed, loss.Weights) : new ScalarSurrogate(process);
        optimizer = new BayesianOptimizer(problem.Parameters.Count, initial, SurrogateOf, key);
    }

    private bool IsComposite => method.Surrogate == SurrogateForm.Composite;

    /// <summary>
    /// The best finalist or, before the final, the best point so far. A censored error counts only if all are.
    /// </summary>
    public static Evaluation Best(IEnumerable<Evaluation> evaluations) => Ranked(evaluations).First();

    /// <summary>The evaluation that follows these. It depends on nothing else.</summary>
    public Evaluation Next(IReadOnlyList<Evaluation> done)
    {
        if (done.Count < searched)
        {
            Stage stage = done.Count < initial ? Stage.Sobol : Stage.KnowledgeGradient;
            double[] proposed = optimizer.Propose(Measurements(done));
            return evaluator.Evaluate(stage, proposed, method.Rollouts, ErrorToBeat(done, method.Rollouts));
        }

        // The least of many noisy errors is partly luck, so the surrogate's own choice meets the best points in a final.
        int rollouts = FinalRolloutFactor * method.Rollouts;
        double[] point = done.Count == searched
            ? optimizer.Recommend(Measurements(done))
            : Ranked(done.Take(searched))
                .OrderBy(one => done.Skip(searched).Any(final => final.Point.SequenceEqual(one.Point))).First().Point;
        return evaluator.Evaluate(Stage.Final, point, rollouts, ErrorToBeat(done, rollouts));
    }

    /// <summary>The error at any point, as the surrogate predicts it.</summary>
    public Func<double[], double> PredictedError(IReadOnlyList<Evaluation> done)
    {
        GaussianProcess process = optimizer.Surrogate(Measurements(done)).Process;
        return point => IsComposite
            ? loss.Error([.. process.At(point).Means.Select(root => root * root)])
            : Math.Exp(process.At(point).Means[0] / 2);
    }

    private static IEnumerable<Evaluation> Ranked(IEnumerable<Evaluation> evaluations) =>
        evaluations.OrderBy(one => one.Censored > 0).ThenBy(one => one.Stage != Stage.Final).ThenBy(one => one.Error);

    private static double ErrorToBeat(IEnumerable<Evaluation> done, int rollouts) =>
        done.Where(one => one.Rollouts == rollouts).Select(one => one.Error).DefaultIfEmpty(double.PositiveInfinity).Min();

    private Measurement[] Measurements(IEnumerable<Evaluation> done) => [.. done.Select(MeasurementOf)];

    private Measurement MeasurementOf(Evaluation one) => IsComposite
        ? new Measurement(one.Point, [.. one.Curve.Select(Math.Sqrt)], one.RootVariance)
        : new Measurement(one.Point, [Evaluation.LogLossOf(one.Error)], one.LogLossVariance);
}
