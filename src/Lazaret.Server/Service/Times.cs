using System.Globalization;

namespace Lazaret.Server.Service;

/// <summary>The wall clock, and the records' clock, which counts seconds: since 1970 if they are dated.</summary>
internal static class Times
{
    public const double SecondsPerDay = 86_400;

    /// <summary>The readers take a number from here on as a date, and below it as plain seconds.</summary>
    public const double FirstUnixTime = 1e9;

    public static double Seconds(this TimeProvider clock) => clock.GetUtcNow().ToUnixTimeSeconds();

    public static int Today(this TimeProvider clock) => DayOf(clock.Seconds());

    public static string Stamp(this TimeProvider clock) =>
        clock.GetUtcNow().ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture);

    public static int DayOf(double seconds) => (int)Math.Floor(seconds / SecondsPerDay);

    /// <summary>A day as <c>as_of</c> names its end: by its date, or by the plain second at which it ends.</summary>
    public static string EndOf(int day, bool isDated) => isDated
        ? DateTime.UnixEpoch.AddDays(day).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
        : Cells.Number((day + 1) * SecondsPerDay);
}
