using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Lazaret.Epidemics;

/// <summary>
/// Asks the processor for memory that is needed shortly. A large epidemic reads people in no order, and waiting for
/// each would take most of its time. It is only a hint: results do not depend on it, and a stale address is harmless.
/// </summary>
internal static class Prefetch
{
    private const int CacheLine = 64;

    /// <summary>Fetches the cache line that holds the start of a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Line<T>(ref readonly T value)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in value));
        }
    }

    /// <summary>Fetches that line and the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void TwoLines<T>(ref readonly T value)
    {
        if (Sse.IsSupported)
        {
            byte* start = (byte*)Unsafe.AsPointer(in value);
            Sse.Prefetch0(start);
            Sse.Prefetch0(start + CacheLine);
        }
    }

    /// <summary>Fetches the lines that hold a value and the 95 bytes after its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void ThreeLines<T>(ref readonly T value)
    {
        TwoLines(in value);
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((byte*)Unsafe.AsPointer(in value) + 95);
        }
    }
}
