using MathNet.Numerics.Distributions;

namespace Lazaret.Inference.Optimization;

/// <summary>The value of one more observation to someone who must then choose among finitely many points.</summary>
internal static class KnowledgeGradient
{
    /// <summary>
    /// min aᵢ − E[min (aᵢ + bᵢ Z)] for a standard normal Z, exactly: each corner of the lines' lower envelope adds
    /// its change of slope times the normal loss function at the corner.
    /// </summary>
    public static double OfLines(double[] intercepts, double[] slopes)
    {
        // Z is symmetric, so this is the upper envelope of −a + b Z, which meets the lines in order of slope.
        double[] b = [.. slopes];
        double[] a = [.. intercepts.Select(intercept => -intercept)];
        Array.Sort(b, a);
        var envelope = new Stack<(int Line, double From, double Turn)>();
        for (int line = 0; line < a.Length; line++)
        {
            double from = double.NegativeInfinity;
            double turn = 0;
            while (envelope.TryPeek(out (int Line, double From, double Turn) last))
            {
                turn = b[line] - b[last.Line];
                from = turn > 0 ? (a[last.Line] - a[line]) / turn
                    : a[line] > a[last.Line] ? double.NegativeInfinity
                    : double.PositiveInfinity;
                if (from > last.From)
                {
                    break;
                }

                envelope.Pop();
            }

            if (from < double.PositiveInfinity)
            {
                envelope.Push((line, from, turn));
            }
        }

        return envelope.Where(corner => double.IsFinite(corner.From))
            .Sum(corner => corner.Turn * NormalLoss(Math.Abs(corner.From)));
    }

    /// <summary>E[max(Z − z, 0)].</summary>
    private static double NormalLoss(double z) => Math.Max(0, Normal.PDF(0, 1, z) - (z * Normal.CDF(0, 1, -z)));
}
