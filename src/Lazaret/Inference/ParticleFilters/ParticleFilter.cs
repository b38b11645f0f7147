using System.Numerics.Tensors;
using Lazaret.Randomness;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>A count that no particle could explain.</summary>
/// <param name="Count">The count and its days.</param>
/// <param name="Least">The least true number that a particle had behind it.</param>
/// <param name="Most">The greatest.</param>
internal sealed record Collapse(CaseCount Count, int Least, int Most);

/// <summary>A log-likelihood estimated by several filters.</summary>
/// <param name="LogLikelihood">The logarithm of their mean likelihood; minus infinity if all collapsed.</param>
/// <param name="Error">Its Monte Carlo standard error.</param>
/// <param name="Collapses">Where filters collapsed, the latest day first.</param>
internal sealed record FilterScore(double LogLikelihood, double Error, IReadOnlyList<Collapse> Collapses)
{
    public static FilterScore Of(IReadOnlyList<(double LogLikelihood, Collapse? Collapse)> filters)
    {
        Collapse[] collapses = [.. filters
            .Select(filter => filter.Collapse)
            .OfType<Collapse>()
            .OrderByDescending(collapse => collapse.Count.LastDay)];
        if (collapses.Length == filters.Count)
        {
            return new FilterScore(double.NegativeInfinity, double.NaN, collapses);
        }

        double top = filters.Max(filter => filter.LogLikelihood);
        double[] likelihoods = [.. filters.Select(filter => Math.Exp(filter.LogLikelihood - top))];
        double mean = likelihoods.Average();
        double variance = likelihoods.Sum(value => (value - mean) * (value - mean)) / (filters.Count - 1);
        return new FilterScore(top + Math.Log(mean), Math.Sqrt(variance / filters.Count) / mean, collapses);
    }
}

/// <summary>
/// The bootstrap particle filter with systematic resampling. It owns its buffers, so each thread needs its own.
/// </summary>
internal sealed class ParticleFilter(SeirModel model, int particles, CancellationToken cancellation = default)
{
    private readonly double[] weights = new double[particles];

    public Swarm Swarm { get; } = new(model, particles);

    /// <summary>
    /// For each particle, the one that it was copied from by the last <see cref="Resample"/>. One spare place follows.
    /// </summary>
    public int[] Ancestors { get; } = new int[particles + 1];

    /// <summary>The effective number of particles under the latest weights.</summary>
    public double EffectiveParticles =>
        Math.Pow(TensorPrimitives.Sum<double>(weights), 2) / TensorPrimitives.SumOfSquares<double>(weights);

    /// <summary>Combines independent filters at these parameter values.</summary>
    public FilterScore Score(double[] values, int filters, RandomKey key) =>
        FilterScore.Of([.. Enumerable.Range(0, filters).Select(filter => Run(values, key.With(filter)))]);

    /// <summary>One pass. <paramref name="watch"/> hears each count's position and conditional log-likelihood.</summary>
    public (double LogLikelihood, Collapse? Collapse) Run(double[] values, RandomKey key, Action<int, double>? watch = null)
    {
        RandomStream random = key.Stream();
        Swarm.Fill(values);
        Swarm.Restart();
        double total = 0;
        for (int i = 0; i < model.Counts.Count; i++)
        {
            double conditional = Weigh(model.Counts[i], ref random);
            if (double.IsNegativeInfinity(conditional))
            {
                ReadOnlySpan<int> truths = Swarm.TrueCounts;
                return (conditional, new Collapse(model.Counts[i], TensorPrimitives.Min(truths), TensorPrimitives.Max(truths)));
            }

            watch?.Invoke(i, conditional);
            total += conditional;
            Resample(ref random);
        }

        return (total, null);
    }

    /// <summary>
    /// Simulates through a count and weighs the particles by it. Returns its log-likelihood given the earlier counts.
    /// </summary>
    public double Weigh(CaseCount count, ref RandomStream random)
    {
        cancellation.ThrowIfCancellationRequested();
        Swarm.AdvanceThrough(count, ref random);
        double[] rhos = Swarm.Parameters[model.Rho];
        double[] sizes = Swarm.Parameters[model.Size];
        ReportedCounts.LogChances(model.Reporting, count.Count, Swarm.TrueCounts, rhos, sizes, weights);
        return Exponentiate();
    }

    /// <summary>
    /// Weighs the particles by how near they come to a count that none explains, so that a search can move towards it.
    /// </summary>
    public double WeighByNearness(CaseCount count)
    {
        for (int i = 0; i < particles; i++)
        {
            // The square root of a Poisson count has a variance of a quarter.
            double miss = Math.Sqrt(Swarm.Parameters[model.Rho][i] * Swarm.TrueCounts[i]) - Math.Sqrt(count.Count);
            weights[i] = -2 * miss * miss;
        }

        return Exponentiate();
    }

    /// <summary>Copies particles in proportion to their weights.</summary>
    public void Resample(ref RandomStream random)
    {
        // Each particle marks the first place that it fills. One that fills none is overwritten by the next, so no
        // branch is needed.
        int[] ancestors = Ancestors;
        Array.Clear(ancestors);
        double filled = random.Uniform();
        double placesPerWeight = particles / Total();
        for (int i = 0; i < weights.Length; i++)
        {
            ancestors[Math.Min(double.ConvertToIntegerNative<int>(filled), particles)] = i;
            filled += weights[i] * placesPerWeight;
        }

        int latest = 0;
        foreach (ref int ancestor in ancestors.AsSpan())
        {
            int gain = ancestor - latest;
            ancestor = latest += gain & ~(gain >> 31);
        }

        Swarm.Resample(ancestors);
    }

    // Summed in order, because a vector sum would round differently on each kind of processor.
    private double Total()
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        return total;
    }

    // Turns logarithms into weights relative to the greatest, and returns the logarithm of their true mean.
    private double Exponentiate()
    {
        double top = TensorPrimitives.Max<double>(weights);
        if (double.IsNegativeInfinity(top))
        {
            return top;
        }

        // The floor keeps the vector exponential off its slow path, and is far too small a weight ever to be drawn.
        TensorPrimitives.Subtract(weights, top, weights);
        TensorPrimitives.Max(weights, -300, weights);
        TensorPrimitives.Exp<double>(weights, weights);
        return top + Math.Log(Total() / particles);
    }
}
