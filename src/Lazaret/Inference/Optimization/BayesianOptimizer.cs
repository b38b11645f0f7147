using Lazaret.Randomness;

namespace Lazaret.Inference.Optimization;

/// <summary>
/// Minimises a noisy function on the unit cube: Sobol points first, then the point of greatest knowledge gradient.
/// Each proposal depends only on the key and the observations before it, so a search can resume from those alone.
/// </summary>
/// <param name="dimensions">The number of axes.</param>
/// <param name="initialPoints">How many Sobol points come first.</param>
/// <param name="surrogateOf">The form of the surrogate.</param>
/// <param name="key">The randomness of the search.</param>
internal sealed class BayesianOptimizer(
    int dimensions, int initialPoints, Func<GaussianProcess, ISurrogate> surrogateOf, RandomKey key)
{
    private const int Screened = 256, KeptOfScreened = 32, Incumbents = 8, NearMinimum = 40, NearIncumbents = 24;
    private const int MinimumSteps = 200, RefinementSteps = 24;
    private const double LeastReach = 0.003, MostReach = 0.3;

    private readonly SobolSequence sobol = new(dimensions, key.With("start"));
    private (int Observations, MaternKernel Kernel)? fitted;

    /// <summary>The point to evaluate next. The observations must extend those of earlier calls.</summary>
    public double[] Propose(IReadOnlyList<Measurement> observations)
    {
        if (observations.Count < initialPoints)
        {
            return sobol[observations.Count];
        }

        RandomKey step = key.With(observations.Count);
        RandomStream random = step.Stream();
        ISurrogate surrogate = Surrogate(observations);
        GaussianProcess process = surrogate.Process;
        (Measurement Seen, Belief Belief)[] incumbents = [.. observations
            .Select(seen => (seen, belief: process.At(seen.Point)))
            .OrderBy(pair => surrogate.ExpectedLoss(pair.belief))
            .Take(Incumbents)];
        Belief minimum = Descend(process, incumbents[0].Belief, surrogate.ExpectedLoss, MinimumSteps, ref random);

        // The inner minimum is taken over the points that could become the best: near today's best, or little known.
        var spread = new SobolSequence(dimensions, step.With("screen"));
        IEnumerable<Belief> promising = Enumerable.Range(0, Screened)
            .Select(i => process.At(spread[i]))
            .OrderBy(surrogate.OptimisticLoss)
            .Take(KeptOfScreened);
        List<Belief> alternatives = [minimum, .. incumbents.Select(pair => pair.Belief), .. promising];
        for (int i = 0; i < NearMinimum + NearIncumbents; i++)
        {
            Belief centre = i < NearMinimum ? minimum : incumbents[i % incumbents.Length].Belief;
            alternatives.Add(process.At(Near(centre.Point, ref random)));
        }

        double noise = incumbents.Select(pair => pair.Seen.NoiseVariance).Order().ElementAt(incumbents.Length / 2);
        Func<Belief, double> gain = surrogate.KnowledgeGradient(alternatives, noise, step.With("fantasies"));
        return Descend(process, alternatives.MinBy(Cost)!, Cost, RefinementSteps, ref random).Point;

        // A caller that uses the same randomness at every point would learn nothing from measuring one twice.
        double Cost(Belief belief) =>
            observations.Any(seen => IsSame(seen.Point, belief.Point)) ? double.PositiveInfinity : -gain(belief);
    }

    /// <summary>The point of least expected loss, which need not have been evaluated.</summary>
    public double[] Recommend(IReadOnlyList<Measurement> observations)
    {
        ISurrogate surrogate = Surrogate(observations);
        RandomStream random = key.With("recommend").Stream();
        Belief start = observations.Select(seen => surrogate.Process.At(seen.Point)).MinBy(surrogate.ExpectedLoss)!;
        return Descend(surrogate.Process, start, surrogate.ExpectedLoss, 4 * MinimumSteps, ref random).Point;
    }

    public ISurrogate Surrogate(IReadOnlyList<Measurement> observations)
    {
        // A fit costs the cube of the observations, and one more changes it little, so fits grow rarer.
        int count = observations.Count;
        int used = count - (count % (1 << Math.Max(0, int.Log2(count) - 3)));
        if (fitted?.Observations != used)
        {
            fitted = (used, KernelFit.Fit([.. observations.Take(used)]));
        }

        return surrogateOf(new GaussianProcess([.. observations], fitted.Value.Kernel));
    }

    /// <summary>Random descent with steps of every size, which follows narrow valleys and can rest on a bound.</summary>
    private static Belief Descend(
        GaussianProcess process, Belief start, Func<Belief, double> loss, int steps, ref RandomStream random)
    {
        Belief best = start;
        double least = loss(start);
        for (int step = 0; step < steps; step++)
        {
            Belief trial = process.At(Near(best.Point, ref random));
            if (loss(trial) is var value && value < least)
            {
                best = trial;
                least = value;
            }
        }

        return best;
    }

    private static bool IsSame(double[] a, double[] b) =>
        a.Zip(b).All(axis => Math.Abs(axis.First - axis.Second) < LeastReach / 2);

    private static double[] Near(double[] centre, ref RandomStream random)
    {
        double reach = LeastReach * Math.Pow(MostReach / LeastReach, random.Uniform());
        double[] point = new double[centre.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] = Math.Clamp(centre[axis] + (reach * random.Normal()), 0, 1);
        }

        return point;
    }
}
