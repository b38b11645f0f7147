using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Lazaret.Mobility;

/// <summary>
/// The natural logarithm to ten significant digits, which places a departure within a millisecond. Unlike
/// <see cref="Math.Log(double)"/> it is inlined, so the loops that call it keep their registers.
/// </summary>
internal static class Logarithm
{
    private const int TableBits = 7, FractionBits = 52, Shift = FractionBits - TableBits;
    private const double OfTwo = 0.6931471805599453;

    // For c = 1, 1 + 1/128, …: its inverse and its logarithm.
    private static readonly (double Inverse, double Log)[] Table = CreateTable();

    /// <param name="x">Positive and not subnormal.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(double x)
    {
        // x is 2ᵏ c (1 + r), with c the nearest in the table. Around 1 that leaves only the series, so nothing cancels.
        long bits = BitConverter.DoubleToInt64Bits(x);
        long rounded = bits + (1L << (Shift - 1));
        long k = (rounded >> FractionBits) - 1023;
        nint nearest = (nint)(rounded >> Shift) & ((1 << TableBits) - 1);
        (double inverse, double log) = Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Table), nearest);
        double r = (BitConverter.Int64BitsToDouble(bits - (k << FractionBits)) * inverse) - 1;
        double square = r * r;
        return (k * OfTwo) + log + (r + (square * (-0.5 + (r * (1.0 / 3)) - (square * 0.25))));
    }

    private static (double, double)[] CreateTable()
    {
        var table = new (double, double)[1 << TableBits];
        for (int i = 0; i < table.Length; i++)
        {
            double centre = 1 + ((double)i / table.Length);
            table[i] = (1 / centre, Math.Log(centre));
        }

        return table;
    }
}
