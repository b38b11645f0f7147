using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lazaret.Risk.Ensemble;

/// <summary>
/// Arithmetic across an ensemble. A row holds one quantity for every member, eight to a vector on every platform, so
/// sums round alike everywhere. Spare lanes at its end are carried along and never counted.
/// </summary>
internal sealed class Members(int count)
{
    private readonly Vector256<float> lastLanes =
        Vector256.LessThan(Vector256<float>.Indices, Vector256.Create((float)(((count - 1) % 8) + 1)));

    public int Count => count;

    /// <summary>The vectors in a row.</summary>
    public int Width { get; } = (count + 7) / 8;

    /// <summary>
    /// The share that leaves a state at rate x within a step, 1 − e⁻ˣ, and the share of an even inflow that is still
    /// there at its end, (1 − e⁻ˣ) / x. By Padé approximation: to 0.0001 up to x = 1, and x counts as 4 at most.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256<float> Leaves, Vector256<float> Stays) Decay(Vector256<float> x)
    {
        x = Vector256.MinNative(x, Vector256.Create(4f));
        Vector256<float> square = x * x, even = Vector256.Create(120f) + (square * 2), odd = x * (Vector256.Create(60f) + square);
        Vector256<float> stays = even / (even + (square * 10) + odd);
        return (x * stays, stays);
    }

    public static void Clip(Span<Vector256<float>> row, float low, float high)
    {
        foreach (ref Vector256<float> values in row)
        {
            values = Vector256.ClampNative(values, Vector256.Create(low), Vector256.Create(high));
        }
    }

    /// <summary>Adds <paramref name="factor"/> × <paramref name="other"/> to a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<Vector256<float>> row, float factor, ReadOnlySpan<Vector256<float>> other)
    {
        other = other[..row.Length];
        for (int i = 0; i < row.Length; i++)
        {
            row[i] += other[i] * factor;
        }
    }

    /// <summary>A row's members, one by one.</summary>
    public Span<float> Values(Span<Vector256<float>> row) => MemoryMarshal.Cast<Vector256<float>, float>(row)[..count];

    public float Mean(ReadOnlySpan<Vector256<float>> row)
    {
        Vector256<float> sum = row[^1] & lastLanes;
        foreach (Vector256<float> values in row[..^1])
        {
            sum += values;
        }

        return Total(sum) / count;
    }

    public double StandardDeviation(Span<Vector256<float>> row)
    {
        double mean = Mean(row);
        double squares = 0;
        foreach (float value in Values(row))
        {
            squares += (value - mean) * (value - mean);
        }

        return Math.Sqrt(squares / (count - 1));
    }

    /// <summary>The sum over members of the product of two rows.</summary>
    public float Dot(ReadOnlySpan<Vector256<float>> a, ReadOnlySpan<Vector256<float>> b)
    {
        b = b[..a.Length];
        Vector256<float> sum = (a[^1] * b[^1]) & lastLanes;
        for (int i = 0; i < a.Length - 1; i++)
        {
            sum += a[i] * b[i];
        }

        return Total(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Total(Vector256<float> lanes)
    {
        Vector128<float> half = lanes.GetLower() + lanes.GetUpper();
        return half[0] + half[1] + (half[2] + half[3]);
    }
}
