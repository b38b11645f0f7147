using System.Globalization;

namespace Lazaret.Risk.Records;

/// <summary>How the days of a user's files lie on their clock, which counts seconds: since 1970 if they are dated.</summary>
/// <param name="IsDated">Whether the files have dates.</param>
/// <param name="OffsetSeconds">The time of day at which one day ends and the next begins.</param>
/// <param name="Origin">The day, counted on that clock, that is the estimators' day 0.</param>
internal readonly record struct RecordClock(bool IsDated, double OffsetSeconds, int Origin)
{
    /// <summary>The clock's reading at some hours after day 0 began.</summary>
    public double SecondsAt(double hours) => OffsetSeconds + (Origin * ContactDiary.SecondsPerDay) + (hours * 3600);

    /// <summary>The day that holds a moment, as its date or as the files' own day number.</summary>
    public string DayAt(double hours)
    {
        double seconds = SecondsAt(hours);
        return IsDated
            ? DateTime.UnixEpoch.AddSeconds(seconds).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : $"day {Math.Floor(seconds / ContactDiary.SecondsPerDay)}";
    }

    /// <summary>The moment at which a day ends, in words.</summary>
    public string EndOf(int day)
    {
        if (OffsetSeconds == 0)
        {
            return $"the end of {DayAt(24.0 * day)}";
        }

        double seconds = SecondsAt(24.0 * (day + 1));
        return IsDated
            ? DateTime.UnixEpoch.AddSeconds(seconds).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
            : $"second {seconds:0.###}";
    }
}
