using Lazaret.Risk.MessagePassing;
using Lazaret.Risk.Sampling;

namespace Lazaret.Risk.Records;

/// <summary>The signs that an assessment should not be trusted as it stands.</summary>
internal static class Doubts
{
    // Most infections go unseen, but rarely more than this many for each known case.
    private const double MostInfectionsPerCase = 5;

    // Infections from no recorded contact pass on to others, which multiplies them.
    private const double MostTimesBackground = 3;

    public static IEnumerable<Notice> About(Assessment assessment) => assessment.Estimator switch
    {
        SamplingEstimator sampling => About(sampling.Posterior),
        MessagePassingEstimator passing => About(passing, assessment),
        _ => [],
    };

    private static IEnumerable<Notice> About(HistoryPosterior posterior)
    {
        Convergence convergence = Convergence.Of(posterior);
        if (convergence.ChainsDisagree)
        {
            string about = convergence.DisputesRisks
                ? $"about the risks of {convergence.Disputed:N0} of the people, so those scores and the intervals are rough"
                : $"about the rate or the outbreak's size (R-hat {convergence.RHat:0.00}), so the intervals are rough";
            yield return new Notice(
                Codes.ImpreciseFit,
                "risk.sampling.sweeps",
                $"The {posterior.Effort.Chains} chains disagree {about}. Raise this from {posterior.Effort.Sweeps:N0}, "
                + "or give network.transmission_per_day if you know it.");
        }

        if (posterior.Problem.Known.BackgroundPerDay is null
            && posterior.Of(chain => chain.Backgrounds).Median > 0.9 * TransmissionSampler.MostBackground)
        {
            yield return new Notice(
                Codes.EstimateAtBound,
                "risk.background_per_day",
                $"The recorded contacts leave many cases unexplained, and the learnt background has reached its limit of "
                + $"{TransmissionSampler.MostBackground} a day. If much infection comes from elsewhere, set a higher one.");
        }
    }

    private static IEnumerable<Notice> About(MessagePassingEstimator estimator, Assessment assessment)
    {
        RecordedEvidence evidence = assessment.Evidence;
        double susceptible = Enumerable.Range(0, evidence.Names.Count).Sum(person => estimator.StatesOf(person).Susceptible);
        double inferred = estimator.SusceptibleAtFirst - susceptible;
        double unexplained = evidence.Names.Count * assessment.Plan.BackgroundOver(evidence.LastDay + 1 - evidence.FirstDay);
        int cases = evidence.KnownCases;
        if (inferred > 1 + (MostInfectionsPerCase * cases) + (MostTimesBackground * unexplained))
        {
            yield return new Notice(
                Codes.PoorFit,
                "network.transmission_per_day",
                $"Message passing infers {inferred:N0} infections where the evidence has {cases:N0} known, so its ranking may "
                + "be worse than chance. That happens in groups who meet daily, and when this rate is too high. "
                + $"Use {Mention.Option("method", "sampling")}.");
        }
    }
}
