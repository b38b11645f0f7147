using System.Globalization;

namespace Lazaret;

/// <summary>A day of a scenario, given as a date or as a number counted from its start, which is day 0.</summary>
public readonly record struct Day
{
    private readonly int number;
    private readonly DateOnly? date;

    /// <summary>The day with this number.</summary>
    public Day(int number) => this.number = number;

    /// <summary>The day with this date.</summary>
    public Day(DateOnly date) => this.date = date;

    /// <summary>The day with this number.</summary>
    public static implicit operator Day(int number) => new(number);

    /// <summary>The day with this date.</summary>
    public static implicit operator Day(DateOnly date) => new(date);

    /// <summary>The day's number in a scenario that starts on <paramref name="start"/>. It may be negative.</summary>
    public int Since(DateOnly start) => date is { } given ? given.DayNumber - start.DayNumber : number;

    /// <summary>The number, or the date as yyyy-mm-dd.</summary>
    public override string ToString() =>
        date?.ToString("O", CultureInfo.InvariantCulture) ?? number.ToString(CultureInfo.InvariantCulture);
}
