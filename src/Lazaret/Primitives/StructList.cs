using System.Runtime.CompilerServices;

namespace Lazaret.Epidemics;

/// <summary>
/// A list for hot loops, whose items are written in place: <c>list.Add() = new(…)</c>. <see cref="List{T}"/> builds an
/// item field by field and then copies it whole, which stalls the processor.
/// </summary>
internal sealed class StructList<T>
    where T : struct
{
    private T[] items = new T[16];

    public int Count { get; set; }

    /// <summary>Valid until the next <see cref="Add"/>.</summary>
    public Span<T> Items => items.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Add()
    {
        if (Count == items.Length)
        {
            Array.Resize(ref items, 2 * items.Length);
        }

        return ref items[Count++];
    }

    public void Clear() => Count = 0;
}
