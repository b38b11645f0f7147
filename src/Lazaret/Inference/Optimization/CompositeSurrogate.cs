using Lazaret.Randomness;

namespace Lazaret.Inference.Optimization;

/// <summary>
/// A Gaussian process of a whole curve of counts, with a known loss Σ wₜ (cₜ − curveₜ)² (Lorch et al. 2020). Its
/// outputs are the curve's square roots, which evens out their noise and makes the expected loss a polynomial.
/// </summary>
internal sealed class CompositeSurrogate : ISurrogate
{
    private readonly double[] targets;
    private readonly double[] weights;

    /// <param name="process">A process of the curve's square roots.</param>
    /// <param name="targets">The counts to be met.</param>
    /// <param name="weights">The weight of each squared error.</param>
    public CompositeSurrogate(GaussianProcess process, double[] targets, double[] weights)
    {
        Process = process;
        this.targets = targets;
        this.weights = weights;
        OutputScales = [.. process.WhitenedResiduals.Select(output => Cholesky.Dot(output, output) / output.Length)];
    }

    public GaussianProcess Process { get; }

    /// <summary>Each output's variance as a multiple of the kernel's, by maximum likelihood.</summary>
    public double[] OutputScales { get; }

    /// <summary>The imagined outcomes of an observation over which the knowledge gradient is averaged.</summary>
    public int Fantasies { get; init; } = 16;

    public double ExpectedLoss(Belief belief)
    {
        double loss = 0;
        for (int t = 0; t < targets.Length; t++)
        {
            double square = belief.Means[t] * belief.Means[t];
            double variance = OutputScales[t] * belief.Variance;
            double miss = targets[t] - square - variance;
            loss += weights[t] * ((miss * miss) + (4 * square * variance) + (2 * variance * variance));
        }

        return loss;
    }

    public double OptimisticLoss(Belief belief)
    {
        double loss = 0;
        for (int t = 0; t < targets.Length; t++)
        {
            double reach = 2 * Math.Sqrt(OutputScales[t] * belief.Variance);
            double root = Math.Clamp(Math.Sqrt(targets[t]), belief.Means[t] - reach, belief.Means[t] + reach);
            double miss = targets[t] - (root * root);
            loss += weights[t] * miss * miss;
        }

        return loss;
    }

    public Func<Belief, double> KnowledgeGradient(IReadOnlyList<Belief> alternatives, double noiseVariance, RandomKey key)
    {
        double[][] surprises = Surprises(key);
        Quartic[][] known = [.. alternatives.Select(alternative => LossesAfter(alternative, surprises))];
        return measured =>
        {
            Quartic[][] losses = [.. known, LossesAfter(measured, surprises)];
            double[] shifts = Process.Shifts([.. alternatives, measured], measured, noiseVariance);
            int best = Enumerable.Range(0, losses.Length).MinBy(choice => losses[choice][0].Constant);

            // Today's choice keeps its expected loss on average, so the gain over it has the right mean and less noise.
            double gain = 0;
            for (int fantasy = 0; fantasy < surprises.Length; fantasy++)
            {
                double least = double.PositiveInfinity;
                for (int choice = 0; choice < losses.Length; choice++)
                {
                    least = Math.Min(least, losses[choice][fantasy].At(shifts[choice]));
                }

                gain += losses[best][fantasy].At(shifts[best]) - least;
            }

            return gain / surprises.Length;
        };
    }

    /// <summary>Normal deviates for all outputs, in opposite pairs, correlated as the observed curves are.</summary>
    private double[][] Surprises(RandomKey key)
    {
        RandomStream random = key.Stream();
        double[] mix = new double[Process.WhitenedResiduals[0].Length];
        double[][] surprises = new double[Fantasies][];
        for (int pair = 0; pair < Fantasies; pair += 2)
        {
            for (int i = 0; i < mix.Length; i++)
            {
                mix[i] = random.Normal() / Math.Sqrt(mix.Length);
            }

            surprises[pair] = [.. Process.WhitenedResiduals.Select(output => Cholesky.Dot(output, mix))];
            surprises[pair + 1] = [.. surprises[pair].Select(deviate => -deviate)];
        }

        return surprises;
    }

    /// <summary>
    /// For each surprise z, the expected loss once the means have moved by s z and the variance has fallen by s².
    /// </summary>
    private Quartic[] LossesAfter(Belief belief, double[][] surprises)
    {
        double now = ExpectedLoss(belief);
        var losses = new Quartic[surprises.Length];
        for (int pair = 0; pair < surprises.Length; pair += 2)
        {
            double first = 0;
            double second = 0;
            double third = 0;
            double fourth = 0;
            for (int t = 0; t < targets.Length; t++)
            {
                double mean = belief.Means[t];
                double z = surprises[pair][t];
                double scale = OutputScales[t];
                double square = mean * mean;
                double variance = scale * belief.Variance;
                double zz = z * z;
                first += weights[t] * 4 * mean * z * (square + (3 * variance) - targets[t]);
                second += weights[t] * (zz - scale) * ((6 * (square + variance)) - (2 * targets[t]));
                third += weights[t] * 4 * mean * z * (zz - (3 * scale));
                fourth += weights[t] * ((zz * (zz - (6 * scale))) + (3 * scale * scale));
            }

            losses[pair] = new Quartic(now, first, second, third, fourth);
            losses[pair + 1] = new Quartic(now, -first, second, -third, fourth);
        }

        return losses;
    }

    private readonly record struct Quartic(double Constant, double First, double Second, double Third, double Fourth)
    {
        public double At(double s) => Constant + (s * (First + (s * (Second + (s * (Third + (s * Fourth)))))));
    }
}
