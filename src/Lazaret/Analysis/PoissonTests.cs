using MathNet.Numerics;

namespace Lazaret.Analysis;

/// <summary>A statistic that has a chi-squared distribution if the counts are Poisson.</summary>
internal readonly record struct ChiSquaredTest(double Statistic, double DegreesOfFreedom)
{
    public static ChiSquaredTest Undefined => new(double.NaN, double.NaN);

    /// <summary>The chance of a statistic at least this large.</summary>
    public double PValue =>
        double.IsNaN(Statistic) ? double.NaN : SpecialFunctions.GammaUpperRegularized(DegreesOfFreedom / 2, Statistic / 2);
}

/// <summary>The two tests of counts against a Poisson distribution that Lorch et al. (2021) use.</summary>
internal static class PoissonTests
{
    private const double LeastExpected = 5;

    /// <summary>Pearson's test, on neighbouring counts pooled until each class expects five. It needs three classes.</summary>
    public static ChiSquaredTest GoodnessOfFit(OffspringCounts counts)
    {
        double observedLeft = counts.Observations, expectedLeft = observedLeft, observed = 0, expected = 0, statistic = 0;
        int classes = 1;
        for (int count = 0; counts.SecondaryCases > 0; count++)
        {
            expected += counts.Observations * NegativeBinomialFit.Probability(count, counts.Mean, double.PositiveInfinity);
            observed += count < counts.Frequencies.Length ? counts.Frequencies[count] : 0;
            if (expectedLeft - expected < LeastExpected)
            {
                break;
            }

            if (expected >= LeastExpected)
            {
                statistic += (observed - expected) * (observed - expected) / expected;
                observedLeft -= observed;
                expectedLeft -= expected;
                observed = 0;
                expected = 0;
                classes++;
            }
        }

        // The last class is the whole tail. The total and the fitted mean each cost a degree of freedom.
        statistic += (observedLeft - expectedLeft) * (observedLeft - expectedLeft) / expectedLeft;
        return classes < 3 ? ChiSquaredTest.Undefined : new ChiSquaredTest(statistic, classes - 2);
    }

    /// <summary>The variance test: whether the counts vary by more than their mean.</summary>
    public static ChiSquaredTest Variance(OffspringCounts counts) => counts.Observations < 2 || counts.SecondaryCases == 0
        ? ChiSquaredTest.Undefined
        : new ChiSquaredTest(counts.SquaredDeviations / counts.Mean, counts.Observations - 1);
}
