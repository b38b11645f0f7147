namespace Lazaret.Inference.Calibration;

/// <summary>The infections behind the first reported cases of COVID-19, by the rule of Lorch et al. (2021, Appendix C).</summary>
internal readonly record struct FirstSeeds(long Confirmed, long Asymptomatic, long Exposed)
{
    private const double AsymptomaticShare = 0.4;
    private const double ExposedPerCase = 2;

    public static FirstSeeds Behind(double positives)
    {
        // A fraction of a case, which scaling can leave, still starts an epidemic.
        double confirmed = Math.Max(1, positives);
        double asymptomatic = confirmed * AsymptomaticShare / (1 - AsymptomaticShare);
        double exposed = ExposedPerCase * (confirmed + asymptomatic);
        return new FirstSeeds(Whole(confirmed), Whole(asymptomatic), Whole(exposed));
    }

    private static long Whole(double count) => (long)Math.Round(count, MidpointRounding.AwayFromZero);
}
