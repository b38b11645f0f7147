namespace Lazaret.Risk.Sampling;

/// <summary>How well the chains agree with each other.</summary>
/// <param name="RHat">The largest split R̂ of the rate and of the number of infections: 1 where they agree.</param>
/// <param name="Disputed">The people whose risk differs by more than a half between two chains.</param>
/// <param name="ExpectedInfectious">The sum of everyone's risks.</param>
internal readonly record struct Convergence(double RHat, int Disputed, double ExpectedInfectious)
{
    private const double MostRHat = 1.2;
    private const double DisputedGap = 0.5;

    // Among very many people a few are always in dispute.
    private const double MostDisputedShare = 0.05;

    public bool DisputesRisks => Disputed > MostDisputedShare * ExpectedInfectious;

    public bool ChainsDisagree => RHat > MostRHat || DisputesRisks;

    public static Convergence Of(HistoryPosterior posterior)
    {
        int disputed = 0;
        double infectious = 0;
        for (int person = 0; person < posterior.Problem.People; person++)
        {
            float lowest = 1;
            float highest = 0;
            for (int chain = 0; chain < posterior.Chains.Count; chain++)
            {
                float risk = posterior.Chains[chain].ChancesOf(person).Infectious;
                lowest = Math.Min(lowest, risk);
                highest = Math.Max(highest, risk);
                infectious += risk / posterior.Chains.Count;
            }

            disputed += highest - lowest > DisputedGap ? 1 : 0;
        }

        double ofRate = SplitRHat(posterior.Chains.Select(chain => chain.Rates.Select(rate => Math.Log(rate + 1e-300))));
        double ofInfections = SplitRHat(posterior.Chains.Select(chain => chain.InfectedByDay.Select(days => (double)days.Sum())));
        return new Convergence(Math.Max(ofRate, ofInfections), disputed, infectious);
    }

    /// <summary>
    /// Gelman and Rubin's ratio over the halves of each chain, so that a drift shows too. It is 1 for a constant.
    /// </summary>
    public static double SplitRHat(IEnumerable<IEnumerable<double>> chains)
    {
        double[][] halves = [.. chains.Select(chain => chain.ToArray())
            .SelectMany(draws => (double[][])[draws[..(draws.Length / 2)], draws[^(draws.Length / 2)..]])];
        int length = halves[0].Length;
        if (length < 2 || halves.All(half => half.All(draw => draw == halves[0][0])))
        {
            return 1;
        }

        double within = halves.Average(Variance);
        double between = Variance([.. halves.Select(half => half.Average())]);
        return Math.Sqrt(((length - 1.0) / length) + (between / Math.Max(within, 1e-6 * between)));
    }

    private static double Variance(double[] values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1);
    }
}
