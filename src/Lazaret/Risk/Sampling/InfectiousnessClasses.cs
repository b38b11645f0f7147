using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;

namespace Lazaret.Risk.Sampling;

/// <summary>How much cases differ in infectiousness, as four classes that are weighed side by side in one vector.</summary>
/// <param name="Factors">Each class's factor on transmission. Their mean is 1.</param>
/// <param name="Shares">Each class's share of cases.</param>
internal readonly record struct InfectiousnessClasses(Vector256<double> Factors, Vector256<double> Shares)
{
    private static readonly Vector256<double> UsualShares = Vector256.Create(0.2, 0.3, 0.35, 0.15);

    public static InfectiousnessClasses Equal => new(Vector256<double>.One, UsualShares);

    /// <summary>
    /// Very unequal, as real cases are. A case who infects nobody is then no surprise, which also lets a chain move.
    /// </summary>
    public static InfectiousnessClasses Usual
    {
        get
        {
            Vector256<double> factors = Vector256.Create(0.02, 0.2, 1, 4);
            return new InfectiousnessClasses(factors / Lanes.Sum(factors * UsualShares), UsualShares);
        }
    }

    /// <summary>The means of four slices of a gamma distribution with mean 1.</summary>
    public static InfectiousnessClasses OfGamma(double shape)
    {
        Span<double> factors = stackalloc double[Lanes.Count];
        double cases = 0;
        double transmissionBelow = 0;
        for (int slice = 0; slice < Lanes.Count; slice++)
        {
            cases += UsualShares[slice];
            double transmission = slice == Lanes.Count - 1 ? 1 : Gamma.CDF(shape + 1, shape, Gamma.InvCDF(shape, shape, cases));
            factors[slice] = (transmission - transmissionBelow) / UsualShares[slice];
            transmissionBelow = transmission;
        }

        return new InfectiousnessClasses(Vector256.Create<double>(factors), UsualShares);
    }
}
