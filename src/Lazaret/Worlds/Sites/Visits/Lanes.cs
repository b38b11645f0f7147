using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Lazaret.Mobility;

/// <summary>Filters vectors of eight numbers without branches. A set of lanes is the low eight bits of a number.</summary>
internal static class Lanes
{
    public const int Count = 8;

    // For each set of lanes, the permutation that moves them to the front.
    private static readonly uint[] Packings = ListPackings();

    /// <summary>
    /// Writes some lanes to a list from a position on, and returns the position after them. It needs room for all eight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nuint Append(Vector256<uint> values, uint lanes, ref uint list, nuint position)
    {
        var order = Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(Packings), (nuint)lanes * Count);
        Vector256<uint> packed = Avx2.IsSupported ? Avx2.PermuteVar8x32(values, order) : Vector256.Shuffle(values, order);
        packed.StoreUnsafe(ref list, position);
        return position + (nuint)BitOperations.PopCount(lanes);
    }

    /// <summary>The lanes of the vector at a position that lie before the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Before(nuint position, nuint end)
    {
        int past = (int)(position + Count - end);
        return 0xFFu >> (past & ~(past >> 31));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<uint> AtMost(Vector256<uint> values, Vector256<uint> limit) =>
        Vector256.Equals(Vector256.Min(values, limit), values);

    private static uint[] ListPackings()
    {
        uint[] packings = new uint[Count << Count];
        for (int lanes = 0; lanes < 1 << Count; lanes++)
        {
            for (int left = lanes, to = lanes * Count; left != 0; left &= left - 1)
            {
                packings[to++] = (uint)BitOperations.TrailingZeroCount(left);
            }
        }

        return packings;
    }
}
