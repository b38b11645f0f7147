using System.Runtime.CompilerServices;

namespace Lazaret.Epidemics;

/// <summary>Simulated time is in hours since the midnight at which day 0 begins.</summary>
internal static class Clock
{
    public const double HoursPerDay = 24;

    /// <summary>
    /// The day that holds a moment from the start on. Moments beyond any scenario give <see cref="int.MaxValue"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int DayOf(double hours) =>
        hours < 1e9 ? (int)((uint)double.ConvertToIntegerNative<int>(hours) / 24) : int.MaxValue;

    /// <summary>The midnight at which a day begins.</summary>
    public static double StartOf(int day) => day * HoursPerDay;
}
