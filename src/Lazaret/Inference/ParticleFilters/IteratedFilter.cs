using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Lazaret.Randomness;
using MathNet.Numerics.Distributions;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>
/// The swarm's mean parameters after an iteration, and the log-likelihood of that pass, which its perturbations lower.
/// </summary>
internal sealed record SearchStep(double[] Values, double LogLikelihood);

/// <summary>One search: where it began, each iteration, and the score of where it ended.</summary>
internal sealed record Search(double[] Start, IReadOnlyList<SearchStep> Trace, FilterScore Score)
{
    public double[] Values => Trace.Count > 0 ? Trace[^1].Values : Start;
}

/// <summary>Iterated filtering (IF2): the parameters take a cooling random walk while the filter selects among them.</summary>
internal static class IteratedFilter
{
    // What a count that no particle explains costs in the trace, besides its distance.
    private const double CollapsePenalty = -40;

    // The walk's steps need not be exactly normal, and looking up a quantile is several times quicker than drawing one.
    private const int StepKinds = 1024;
    private static readonly double[] NormalSteps =
        [.. Enumerable.Range(0, StepKinds).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / StepKinds))];

    /// <summary>Searches from points spread over the starting ranges as a Latin hypercube.</summary>
    public static Search[] FromManyStarts(SeirModel model, SearchSettings settings, RandomKey key, Action? finishedOne = null) =>
        settings.Parallelism.Map(settings.Starts, start =>
        {
            int Stratum(int i) => new RandomOrder(key.With("stratum").With(i), settings.Starts)[start];
            double Quantile(int i) => (Stratum(i) + key.With("start").With(i).With(start).Uniform) / settings.Starts;
            double[] values = [.. model.Parameters.Select((parameter, i) => parameter.StartAt(Quantile(i)))];
            Search search = Run(model, values, settings, key.With(start));
            finishedOne?.Invoke();
            return search;
        });

    public static Search Run(SeirModel model, double[] start, SearchSettings settings, RandomKey key)
    {
        var filter = new ParticleFilter(model, settings.Particles, settings.Cancellation);
        RandomStream random = key.With("walk").Stream();
        int[] estimated = model.Estimated;
        double[] AllAtStart(int i) => [.. Enumerable.Repeat(model.Parameters[i].ToSearch(start[i]), settings.Particles)];
        double[][] places = [.. estimated.Select(AllAtStart)];
        double[] spare = new double[settings.Particles];
        filter.Swarm.Fill(start);
        filter.Swarm.Perturbed = true;
        double stepSd = settings.StepSdFor(model);
        var trace = new List<SearchStep>();
        for (int iteration = 0; iteration < settings.Iterations && estimated.Length > 0; iteration++)
        {
            double total = 0;
            filter.Swarm.Restart();
            for (int i = 0; i < model.Counts.Count; i++)
            {
                double sd = stepSd * Math.Pow(settings.Cooling, (iteration + ((double)i / model.Counts.Count)) / 50);
                for (int k = 0; k < estimated.Length; k++)
                {
                    Perturb(model.Parameters[estimated[k]], places[k], sd, filter.Swarm.Parameters[estimated[k]], ref random);
                }

                double conditional = filter.Weigh(model.Counts[i], ref random);
                total += double.IsNegativeInfinity(conditional)
                    ? CollapsePenalty + filter.WeighByNearness(model.Counts[i])
                    : conditional;
                filter.Resample(ref random);
                for (int k = 0; k < estimated.Length; k++)
                {
                    Swarm.Gather(ref places[k], ref spare, filter.Ancestors);
                }
            }

            double[] mean = [.. start];
            for (int k = 0; k < estimated.Length; k++)
            {
                mean[estimated[k]] = model.Parameters[estimated[k]].FromSearch(places[k].Sum() / settings.Particles);
            }

            trace.Add(new SearchStep(mean, total));
        }

        double[] reached = trace.Count > 0 ? trace[^1].Values : start;
        return new Search(start, trace, filter.Score(reached, settings.Filters, key.With("score")));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Perturb(SeirParameter parameter, Span<double> places, double sd, double[] values, ref RandomStream stream)
    {
        RandomStream random = stream;
        double[] steps = NormalSteps;
        foreach (ref double place in places)
        {
            place += sd * steps[random.NextBits() % StepKinds];
        }

        stream = random;
        TensorPrimitives.Clamp(places, parameter.ToSearch(parameter.Least), parameter.ToSearch(parameter.Most), places);
        if (parameter.IsShare)
        {
            TensorPrimitives.Sigmoid<double>(places, values);
        }
        else
        {
            TensorPrimitives.Exp<double>(places, values);
        }
    }
}
