using System.Globalization;
using Lazaret.Formats.Tables;
using Lazaret.Risk.Records;

namespace Lazaret.Formats.Risk;

/// <summary>The moment at which people are scored. Nothing later is used.</summary>
/// <param name="Seconds">The moment on the files' clock.</param>
/// <param name="IsDated">Whether it has a date.</param>
/// <param name="EndsDate">Whether it is the end of a date, so that what is stamped with that very midnight is later.</param>
internal sealed record AsOf(double Seconds, bool IsDated, bool EndsDate)
{
    /// <summary>The place of its errors.</summary>
    public static string Place => Mention.Option("as-of");

    /// <summary>The time of day at which days must end for the last one to end at this moment.</summary>
    public double OffsetSeconds => Seconds % ContactDiary.SecondsPerDay;

    public static AsOf Parse(string text, DateOrder? order, int? stepSeconds = null)
    {
        const double FirstUnixTime = 1e9, LastUnixTime = 3e10;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number is >= 0 and < LastUnixTime)
        {
            bool isDated = number >= FirstUnixTime;
            return new AsOf(isDated ? number : number * (stepSeconds ?? 1), isDated, EndsDate: false);
        }

        bool endsDate = !text.Contains(':');
        return DateText.TryParse(text.Trim(), order, out DateOnly date, out double seconds) && date.Year is >= 1970 and < 3000
            ? new AsOf(DateText.Seconds(date) + (endsDate ? ContactDiary.SecondsPerDay : seconds), IsDated: true, endsDate)
            : throw new InputException(
                Codes.BadValue,
                Place,
                $"{TableReader.Show(text)} is not a time. "
                + "Give a date such as 2020-03-31, a timestamp, or seconds if the files count seconds.");
    }

    public bool Covers(double seconds) => EndsDate ? seconds < Seconds : seconds <= Seconds;
}
