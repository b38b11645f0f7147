using System.Globalization;

namespace Lazaret.Server.Service;

/// <summary>Writes values so that the readers of tables get exactly the same back, whatever else the table holds.</summary>
internal static class Cells
{
    public static string Number(double? value)
    {
        if (value is not { } number || double.IsNaN(number))
        {
            return "";
        }

        if (double.IsInteger(number) && Math.Abs(number) < 1e15)
        {
            return ((long)number).ToString(CultureInfo.InvariantCulture);
        }

        // The point in 1.234E-10 could pass for a mark between thousands.
        string shortest = number.ToString(CultureInfo.InvariantCulture);
        return shortest.Contains('E') ? number.ToString("E16", CultureInfo.InvariantCulture) : shortest;
    }

    public static string Time(double seconds, bool isDated) => isDated && seconds < Times.FirstUnixTime
        ? DateTime.UnixEpoch.AddSeconds(seconds).ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)
        : Number(seconds);
}
