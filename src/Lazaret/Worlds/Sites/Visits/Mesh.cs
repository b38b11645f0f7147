using System.Runtime.CompilerServices;

namespace Lazaret.Mobility;

/// <summary>
/// Some habits to sift. Each is asked about the stretch that begins at <paramref name="From"/> + <paramref name="Spread"/> ×
/// a share drawn from its tag, in hours from the midnight that begins the mesh's later day.
/// </summary>
internal readonly record struct Probe<TAim>(TAim Aim, int Count, float From, float Spread)
    where TAim : struct, IAim;

/// <summary>What a sieve looks for: a visit, proposed on either of two days in a row, that meets a probe's stretch.</summary>
/// <param name="EarlierHash">The first day's hash.</param>
/// <param name="Earlier">That day's rhythm, at least as busy as that of any habit aimed at.</param>
/// <param name="LaterHash">The second day's hash.</param>
/// <param name="Later">Its rhythm.</param>
/// <param name="Width">The length of each stretch, in hours.</param>
internal readonly record struct Mesh(Hash32 EarlierHash, Rhythm Earlier, Hash32 LaterHash, Rhythm Later, double Width)
{
    /// <summary>A habit whose hash of the later day is above this proposes nothing on it.</summary>
    public uint HighestLater => HashAt(1 - Later.ChanceOfNone);

    /// <summary>A power of two that is at least e^(−x), for x ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float AtLeastDecay(double x) =>
        BitConverter.Int32BitsToSingle((127 - double.ConvertToIntegerNative<int>(double.MinNative(100, x * 1.4426))) << 23);

    /// <summary>A habit whose hash of the earlier day is above this has no visit from then that lasts until this hour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint HighestEarlier(double hour)
    {
        // The margin covers an hour that was rounded to a float.
        double wait = double.MaxNative(0, hour + 23.999 - Earlier.Opens - Earlier.ArrivalHours);
        return HashAt(double.MinNative(1 - Earlier.ChanceOfNone, Earlier.PerDay * AtLeastDecay(wait * Earlier.EndsPerHour)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint HashAt(double share) =>
        (uint)double.ConvertToIntegerNative<long>(double.MinNative(uint.MaxValue, share * (1L << 32)));
}
