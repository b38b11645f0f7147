using Lazaret.Inference.Optimization;
using Lazaret.Randomness;

namespace Lazaret.Validation.Checks;

/// <summary>Bayesian optimisation against Sobol search on two standard test functions with noise.</summary>
internal sealed class OptimizerStudy() : Study("optimizer", "checks", "The knowledge gradient against Sobol search.")
{
    private static readonly double[] HartmannDepths = [1, 1.2, 3, 3.2];

    private static readonly double[][] HartmannWidths =
        [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]];

    private static readonly double[][] HartmannCentres =
    [
        [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886], [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991],
        [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.6650], [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381],
    ];

    private static readonly (string Name, Func<Regrets, double> Regret)[] Methods =
    [
        ("Knowledge gradient", regrets => regrets.Guided),
        ("Sobol, best seen", regrets => regrets.BestSeen),
        ("Sobol, then the Gaussian process's minimum", regrets => regrets.Fitted),
    ];

    public override void Run(StudyContext context)
    {
        int repeats = context.Size(10, 2);
        Problem[] problems =
        [
            new("Branin", Branin, [(Math.PI + 5) / 15, 2.275 / 15], Noise: 1, Budget: context.Size(40, 11)),
            new("Hartmann-6", Hartmann, [0.20169, 0.150011, 0.476874, 0.275332, 0.311652, 0.6573], 0.1, context.Size(100, 31)),
        ];
        Regrets[][] all = [.. problems.Select(problem =>
            context.Cached(problem.Name, new { problem.Noise, problem.Budget }, repeats, seed => Compare(problem, seed)))];
        context.Text("repeats", $"{repeats}");
        context.Table(
            "regrets",
            ["Function", "Noise (sd)", "Evaluations", .. Methods.Select(method => method.Name), "Wins over best seen"],
            problems.Zip(all, string[] (problem, regrets) =>
            [
                problem.Name, $"{problem.Noise}", $"{problem.Budget}",
                .. Methods.Select(method => $"{Interval.Spread(regrets.Select(method.Regret), 1):0.000}"),
                $"{regrets.Count(regret => regret.Guided < regret.BestSeen)} of {repeats}",
            ]));
    }

    private static Regrets Compare(Problem problem, int seed)
    {
        (_, Func<double[], double> function, double[] minimum, double noise, int budget) = problem;
        (_, double[] guided) = Search(initialPoints: 5 * minimum.Length);
        (double[] bestSeen, double[] fitted) = Search(initialPoints: budget);
        return new Regrets(Regret(guided), Regret(bestSeen), Regret(fitted));

        double Regret(double[] point) => function(point) - function(minimum);

        (double[] BestSeen, double[] Recommended) Search(int initialPoints)
        {
            var key = RandomKey.FromSeed(seed);
            RandomStream random = key.With("noise").Stream();
            var optimizer = new BayesianOptimizer(minimum.Length, initialPoints, process => new ScalarSurrogate(process), key);
            List<Measurement> seen = [];
            while (seen.Count < budget)
            {
                double[] point = optimizer.Propose(seen);
                seen.Add(new Measurement(point, [function(point) + (noise * random.Normal())], noise * noise));
            }

            return (seen.MinBy(observation => observation.Values[0])!.Point, optimizer.Recommend(seen));
        }
    }

    private static double Branin(double[] point)
    {
        double x = (15 * point[0]) - 5;
        double y = 15 * point[1];
        double valley = y - (5.1 * x * x / (4 * Math.PI * Math.PI)) + (5 * x / Math.PI) - 6;
        return (valley * valley) + (10 * (1 - (1 / (8 * Math.PI))) * Math.Cos(x)) + 10;
    }

    private static double Hartmann(double[] point)
    {
        double DistanceTo(int well) =>
            point.Select((x, axis) => HartmannWidths[well][axis] * Math.Pow(x - HartmannCentres[well][axis], 2)).Sum();
        return -HartmannDepths.Select((depth, well) => depth * Math.Exp(-DistanceTo(well))).Sum();
    }

    private sealed record Problem(string Name, Func<double[], double> Function, double[] Minimum, double Noise, int Budget);

    private sealed record Regrets(double Guided, double BestSeen, double Fitted);
}
