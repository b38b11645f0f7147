namespace Lazaret.Formats.Cases;

/// <summary>A number as a file gives it.</summary>
/// <param name="Date">Its date, or the last day of the period that the file names.</param>
/// <param name="First">The first day of that period, if the file names one.</param>
/// <param name="Value">Null for a blank.</param>
internal readonly record struct DatedCount(DateOnly Date, DateOnly? First, double? Value)
{
    /// <summary>The count of the week that ends on a day.</summary>
    public static DatedCount OfWeek(DateOnly last, double? value = null) => new(last, last.AddDays(-6), value);

    /// <summary>The count of the month that holds a day.</summary>
    public static DatedCount OfMonth(DateOnly day, double? value = null)
    {
        var first = new DateOnly(day.Year, day.Month, 1);
        return new DatedCount(first.AddMonths(1).AddDays(-1), first, value);
    }

    /// <summary>The numbers without the blanks.</summary>
    public static double[] Values(IEnumerable<DatedCount> counts) => [.. counts.Select(count => count.Value).OfType<double>()];
}
