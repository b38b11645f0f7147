using Lazaret.Analysis;
using Lazaret.Randomness;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>The best score found with one parameter held at a value.</summary>
internal sealed record ProfilePoint(double Value, FilterScore Score);

/// <summary>A parameter's profile likelihood and its 95% interval.</summary>
/// <param name="Points">The points, by value.</param>
/// <param name="Cutoff">The log-likelihood at which the interval ends.</param>
/// <param name="Low">Its lower end, or NaN if the profile stays above the cutoff down to the parameter's limit.</param>
/// <param name="High">Its upper end, likewise.</param>
internal sealed record LikelihoodProfile(IReadOnlyList<ProfilePoint> Points, double Cutoff, double Low, double High)
{
    private const double FirstStride = 0.25;
    private const int MostRefinements = 6;

    // An end is interpolated once its two neighbours are this near on the search's scale, or one is this near the cutoff.
    private const double NearDistance = 0.1, NearLogLikelihood = 0.25;

    /// <summary>
    /// Profiles some parameters around the maximum. The cutoff is lowered by the Monte Carlo error of the maximum.
    /// </summary>
    public static LikelihoodProfile[] Of(
        SeirModel model, int[] parameters, double[] best, FilterScore maximum, SearchSettings settings, RandomKey key,
        Action? finishedSide = null)
    {
        double cutoff = maximum.LogLikelihood - IntervalEstimate.ProfileDrop - maximum.Error;
        SearchSettings shorter = settings with { Iterations = (settings.Iterations + 1) / 2 };
        (List<ProfilePoint> Points, double End)[] sides = settings.Parallelism.Map(2 * parameters.Length, side =>
        {
            int parameter = parameters[side / 2];
            var top = new ProfilePoint(best[parameter], maximum);
            var walk = Walk(model.Parameters[parameter], top, cutoff, upwards: side % 2 == 1, (value, number) =>
            {
                SeirModel held = model.Fixing(parameter, value);
                double[] start = OnRidge(held, best, parameter, value);
                return new ProfilePoint(value, IteratedFilter.Run(held, start, shorter, key.With(side).With(number)).Score);
            });
            finishedSide?.Invoke();
            return walk;
        });
        return [.. parameters.Select((parameter, i) =>
        {
            int below = 2 * i;
            int above = (2 * i) + 1;
            IEnumerable<ProfilePoint> points = sides[below].Points
                .Concat(sides[above].Points)
                .Append(new ProfilePoint(best[parameter], maximum))
                .OrderBy(point => point.Value);
            return new LikelihoodProfile([.. points], cutoff, sides[below].End, sides[above].End);
        })];
    }

    // Strides outwards, three times further each time, until the profile is below the cutoff, and then closes in.
    private static (List<ProfilePoint> Points, double End) Walk(
        SeirParameter parameter, ProfilePoint best, double cutoff, bool upwards, Func<double, int, ProfilePoint> evaluate)
    {
        double centre = parameter.ToSearch(best.Value);
        double room = Math.Abs(parameter.ToSearch(upwards ? parameter.Most : parameter.Least) - centre);
        double ValueAt(double distance) => parameter.FromSearch(centre + (upwards ? distance : -distance));

        // The root of the fall in log-likelihood is linear in the distance where the profile is a parabola.
        double Depth(double logLikelihood) => Math.Sqrt(Math.Max(0, best.Score.LogLikelihood - logLikelihood));
        var points = new List<ProfilePoint>();
        (double Distance, double Depth) inner = (0, 0), outer = (double.NaN, double.NaN);
        void Visit(double distance)
        {
            points.Add(evaluate(ValueAt(distance), points.Count));
            double logLikelihood = points[^1].Score.LogLikelihood;
            (logLikelihood >= cutoff ? ref inner : ref outer) = (distance, Depth(logLikelihood));
        }

        for (double stride = FirstStride; double.IsNaN(outer.Distance); stride *= 3)
        {
            if (inner.Distance >= room)
            {
                return (points, double.NaN);
            }

            Visit(Math.Min(stride, room));
        }

        double Crossing() => double.IsFinite(outer.Depth) ? (Depth(cutoff) - inner.Depth) / (outer.Depth - inner.Depth) : 0.5;
        double Between(double share) => inner.Distance + (share * (outer.Distance - inner.Distance));
        bool Settled() =>
            outer.Distance - inner.Distance < NearDistance
                || Math.Abs(points[^1].Score.LogLikelihood - cutoff) < NearLogLikelihood;
        for (int i = 0; i < MostRefinements && !Settled(); i++)
        {
            Visit(Between(Math.Clamp(Crossing(), 0.35, 0.65)));
        }

        return (points, ValueAt(Between(Crossing())));
    }

    // Counts mostly fix the mean chance of transmission, so the other coefficients start scaled to keep it.
    private static double[] OnRidge(SeirModel held, double[] best, int parameter, double value)
    {
        double[] Scaled(double factor) => [.. best.Select((other, i) => held.Parameters[i] switch
        {
            _ when i == parameter => value,
            { Fixed: null } free when i < held.Coefficients => Math.Clamp(other * factor, free.Least, free.Most),
            _ => other,
        })];
        if (held.Sample is null || parameter >= held.Coefficients)
        {
            return Scaled(1);
        }

        double target = held.MeanChance(best);
        double low = -14;
        double high = 14;
        while (high - low > 0.01)
        {
            double middle = (low + high) / 2;
            (held.MeanChance(Scaled(Math.Exp(middle))) < target ? ref low : ref high) = middle;
        }

        return Scaled(Math.Exp(low));
    }
}
