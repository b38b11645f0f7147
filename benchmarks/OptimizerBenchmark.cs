using Lazaret.Inference.Optimization;
using Lazaret.Randomness;
using MathNet.Numerics.Statistics;

namespace Lazaret.Benchmarks;

/// <summary>Bayesian optimisation against Sobol search on two standard test functions with noise.</summary>
internal sealed class OptimizerBenchmark : IBenchmark
{
    private static readonly double[] HartmannDepths = [1, 1.2, 3, 3.2];

    private static readonly double[][] HartmannWidths =
        [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]];

    private static readonly double[][] HartmannCentres =
    [
        [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886], [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991],
        [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.6650], [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381],
    ];

    public string Name => "optimizer";

    public string Description =>
        "The knowledge gradient against Sobol search on noisy Branin and Hartmann-6. Argument: repeats (20).";

    public void Run(string[] arguments)
    {
        int repeats = arguments.Length > 0 ? int.Parse(arguments[0], null) : 20;
        Console.WriteLine("Median regret: the true value at the chosen point, less the minimum.");
        Console.WriteLine("function    noise  budget  knowledge gradient  Sobol, best seen  Sobol, then a fit  wins");
        Compare("Branin", Branin, [(Math.PI + 5) / 15, 2.275 / 15], noise: 1, budget: 40, repeats);
        double[] hartmannMinimum = [0.20169, 0.150011, 0.476874, 0.275332, 0.311652, 0.6573];
        Compare("Hartmann-6", Hartmann, hartmannMinimum, noise: 0.1, budget: 100, repeats);
    }

    private static void Compare(
        string name, Func<double[], double> function, double[] minimum, double noise, int budget, int repeats)
    {
        (double Guided, double BestSeen, double Fitted)[] regrets = [.. Enumerable.Range(0, repeats).Select(seed =>
        {
            (_, double[] guided) = Search(seed, initialPoints: 5 * minimum.Length);
            (double[] bestSeen, double[] fitted) = Search(seed, initialPoints: budget);
            return (Regret(guided), Regret(bestSeen), Regret(fitted));
        })];
        Console.WriteLine(
            $"{name,-11} {noise,5} {budget,7} {regrets.Select(regret => regret.Guided).Median(),19:0.000}"
            + $" {regrets.Select(regret => regret.BestSeen).Median(),17:0.000}"
            + $" {regrets.Select(regret => regret.Fitted).Median(),18:0.000}"
            + $"  {regrets.Count(regret => regret.Guided < regret.BestSeen)} of {repeats}");

        double Regret(double[] point) => function(point) - function(minimum);

        (double[] BestSeen, double[] Recommended) Search(int seed, int initialPoints)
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
}
