using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lazaret.Epidemics;

namespace Lazaret.Risk.Ensemble;

/// <summary>Several rows for each person, aligned so that no vector straddles two cache lines.</summary>
internal sealed class EnsembleTable
{
    private const int LineBytes = 64;

    private readonly float[] values;
    private readonly int offset, rows, width;

    public EnsembleTable(int people, int rows, int width)
    {
        this.rows = rows;
        this.width = width;
        values = GC.AllocateArray<float>(checked((people * rows * width * Vector256<float>.Count) + LineBytes), pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & (LineBytes - 1)) / sizeof(float);
    }

    public Span<Vector256<float>> this[int person, int row] => Vectors(((person * rows) + row) * width, width);

    /// <summary>A person's rows, one after another.</summary>
    public Span<Vector256<float>> this[int person] => Vectors(person * rows * width, rows * width);

    /// <summary>Asks the processor to fetch a person's rows, which are about to be read out of order.</summary>
    public void FetchSoon(int person)
    {
        Span<Vector256<float>> wanted = this[person];
        for (int i = 0; i < wanted.Length; i += 2)
        {
            Prefetch.Line(in wanted[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector256<float>> Vectors(int first, int count)
    {
        Span<float> floats = values.AsSpan(offset + (first * Vector256<float>.Count), count * Vector256<float>.Count);
        return MemoryMarshal.CreateSpan(ref Unsafe.As<float, Vector256<float>>(ref floats[0]), count);
    }
}
