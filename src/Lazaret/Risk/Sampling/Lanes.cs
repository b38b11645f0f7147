using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Lazaret.Risk.Sampling;

/// <summary>
/// Arithmetic on four doubles at once. It only adds and multiplies, in a fixed order, so a processor without such vectors
/// gets the same bits from the runtime's fallback. The runtime's own exponential and sum make no such promise.
/// </summary>
internal static class Lanes
{
    public const int Count = 4;

    // e⁻⁶⁰⁰ is as good as zero, and leaves room to multiply before doubles run out.
    private const double LargestExponent = 600;

    // Adding it rounds to a whole number, which is then in the lowest bits.
    private const double Rounder = 6755399441055744;
    private const double Log2OfE = 1.4426950408889634;
    private const double LogOf2 = 0.6931471805599453;

    /// <summary>e⁻ˣ for x of 0 or more, to nine digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> ExpOfMinus(Vector256<double> x)
    {
        Vector256<double> exponent = -Vector256.MinNative(x, Vector256.Create(LargestExponent));
        Vector256<double> rounded = (exponent * Log2OfE) + Vector256.Create(Rounder);
        Vector256<double> rest = exponent - ((rounded - Vector256.Create(Rounder)) * LogOf2);
        Vector256<double> series = (rest * (1.0 / 40320)) + Vector256.Create(1.0 / 5040);
        series = (series * rest) + Vector256.Create(1.0 / 720);
        series = (series * rest) + Vector256.Create(1.0 / 120);
        series = (series * rest) + Vector256.Create(1.0 / 24);
        series = (series * rest) + Vector256.Create(1.0 / 6);
        series = (series * rest) + Vector256.Create(0.5);
        series = (series * rest) + Vector256<double>.One;
        series = (series * rest) + Vector256<double>.One;
        return (series.AsInt64() + (rounded.AsInt64() << 52)).AsDouble();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> values)
    {
        Vector128<double> halves = values.GetLower() + values.GetUpper();
        return halves[0] + halves[1];
    }

    /// <summary>
    /// The entry in which a draw from 0 to the sum of the weights falls. If rounding leaves some of the draw over, it is
    /// the last entry with any weight.
    /// </summary>
    public static int Pick(ReadOnlySpan<double> weights, double draw)
    {
        int picked = 0;
        for (int i = 0; i < weights.Length && draw >= 0; i++)
        {
            picked = weights[i] > 0 ? i : picked;
            draw -= weights[i];
        }

        return picked;
    }

    /// <summary>The same for a lane.</summary>
    public static int Pick(Vector256<double> weights, double draw) =>
        Pick([weights[0], weights[1], weights[2], weights[3]], draw);

    /// <summary>The same for a vector, by the sum of its lanes.</summary>
    public static int Pick(Vector256<double>[] weights, double draw)
    {
        int picked = 0;
        for (int i = 0; i < weights.Length && draw >= 0; i++)
        {
            double weight = Sum(weights[i]);
            picked = weight > 0 ? i : picked;
            draw -= weight;
        }

        return picked;
    }
}
