using System.Runtime.CompilerServices;

namespace Lazaret.Mobility;

/// <summary>
/// A necessary condition for a regular to be at a site of one type: a visit that overlaps a window of time was proposed
/// on that day or the day before, and only a low hash proposes one. Hours count from the midnight between the two days.
/// </summary>
/// <param name="EarlierHash">The first day's hash.</param>
/// <param name="Earlier">That day's rhythm, at least as busy as that of any habit asked about.</param>
/// <param name="LaterHash">The second day's hash.</param>
/// <param name="Later">Its rhythm, likewise.</param>
/// <param name="WindowHours">The window's length; zero to ask about a moment.</param>
internal readonly record struct PresenceBound(
    Hash32 EarlierHash, Rhythm Earlier, Hash32 LaterHash, Rhythm Later, double WindowHours)
{
    // Rounded down, so that the bound errs upwards.
    private const double Log2OfE = 1.4426;

    // A day, less a margin for an hour that was rounded to a float.
    private const double AlmostADay = 23.999;

    /// <summary>A habit whose hash of the later day is above this proposes nothing on it.</summary>
    public uint HighestLater => HashAt(1 - Later.ChanceOfNone);

    /// <summary>A power of two that is at least e^(−x), for x ≥ 0. It is written straight into a float's exponent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float AtLeastDecay(double x)
    {
        int halvings = double.ConvertToIntegerNative<int>(double.MinNative(100, x * Log2OfE));
        return BitConverter.Int32BitsToSingle((127 - halvings) << 23);
    }

    /// <summary>A habit whose hash of the earlier day is above this has no visit from then that lasts until this hour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint HighestEarlier(double hour)
    {
        double sinceLastArrival = double.MaxNative(0, hour + AlmostADay - Earlier.Opens - Earlier.ArrivalHours);
        double longEnough = Earlier.PerDay * AtLeastDecay(sinceLastArrival * Earlier.EndsPerHour);
        return HashAt(double.MinNative(1 - Earlier.ChanceOfNone, longEnough));
    }

    // The hash below which this share of all hashes lies.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint HashAt(double share) =>
        (uint)double.ConvertToIntegerNative<long>(double.MinNative(uint.MaxValue, share * (1L << 32)));
}
