using Lazaret.Analysis;
using Lazaret.Randomness;

namespace Lazaret.Inference.ParticleFilters;

/// <summary>A count beside what the fitted model says of it.</summary>
/// <param name="Count">The count and its days.</param>
/// <param name="Mean">The mean report in fresh simulations, which do not see the counts.</param>
/// <param name="Low">Their 2.5th percentile.</param>
/// <param name="High">Their 97.5th.</param>
/// <param name="LogLikelihood">The count's log-likelihood given the earlier ones, in one filter.</param>
/// <param name="EffectiveParticles">How many particles of that filter carried weight.</param>
internal sealed record FittedCount(
    CaseCount Count, double Mean, double Low, double High, double LogLikelihood, double EffectiveParticles)
{
    private const int Simulations = 4000;

    public static FittedCount[] Of(SeirModel model, double[] values, SearchSettings settings, RandomKey key)
    {
        var filter = new ParticleFilter(model, settings.Particles, settings.Cancellation);
        (double LogLikelihood, double Effective)[] filtered = [.. model.Counts.Select(_ => (double.NaN, double.NaN))];
        filter.Run(values, key.With("filter"), (i, conditional) => filtered[i] = (conditional, filter.EffectiveParticles));

        var swarm = new Swarm(model, Simulations);
        swarm.Fill(values);
        swarm.Restart();
        RandomStream random = key.Stream();
        double[] reports = new double[Simulations];
        return [.. model.Counts.Select((count, i) =>
        {
            swarm.AdvanceThrough(count, ref random);
            for (int run = 0; run < Simulations; run++)
            {
                int trueCount = swarm.TrueCounts[run];
                reports[run] = ReportedCounts.Draw(model.Reporting, trueCount, values[model.Rho], values[model.Size], ref random);
            }

            Array.Sort(reports);
            double low = Quantiles.OfSorted(reports, 0.025);
            double high = Quantiles.OfSorted(reports, 0.975);
            return new FittedCount(count, reports.Average(), low, high, filtered[i].LogLikelihood, filtered[i].Effective);
        })];
    }
}
