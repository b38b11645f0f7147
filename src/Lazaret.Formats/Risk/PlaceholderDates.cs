namespace Lazaret.Formats.Risk;

/// <summary>Finds the records that a file dates in 1970, or as far back, because their time is unknown.</summary>
internal static class PlaceholderDates
{
    private const int LongestSilenceDays = 365;

    /// <summary>The day on which the real records begin and the number of those before it, or null if all look real.</summary>
    /// <param name="recordsByDay">In any order. A day may come more than once.</param>
    public static (int FirstRealDay, long Placeholders)? Find(IEnumerable<(int Day, long Records)> recordsByDay)
    {
        (int Day, long Records)[] days = [.. recordsByDay.Order()];
        bool EndsSilence(int i) => i > 0 && days[i].Day - days[i - 1].Day > LongestSilenceDays;
        int resumes = Enumerable.Range(0, days.Length).LastOrDefault(EndsSilence);
        long before = days.Take(resumes).Sum(day => day.Records);
        long after = days.Skip(resumes).Sum(day => day.Records);

        // If most records come before the silence, it is the late ones that are suspect.
        return before > 0 && before < after ? (days[resumes].Day, before) : null;
    }
}
