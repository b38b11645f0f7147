using System.Globalization;
using Lazaret.Analysis;
using Lazaret.Formats;

namespace Lazaret.Reports;

/// <summary>Numbers and lists as a reader wants them.</summary>
internal static class Words
{
    /// <summary>What stands in for a number that is undefined.</summary>
    public const string Missing = "–";

    /// <summary>Whole above 100, with thousands separated, and otherwise to three significant digits.</summary>
    public static string Number(double value)
    {
        double size = Math.Abs(value);
        string format = size >= 100 || size == 0 ? "N0" : size >= 10 ? "0.#" : size >= 1 ? "0.##"
            : size >= 1e-4 ? "0." + new string('#', 2 - (int)Math.Floor(Math.Log10(size))) : "0.##e+0";
        return double.IsNaN(value) ? Missing
            : (value < 0 ? "−" : "") + (double.IsInfinity(value) ? "∞" : size.ToString(format, CultureInfo.InvariantCulture));
    }

    /// <summary>A share, from 0 to 1, as a percentage. It never rounds to all or nothing.</summary>
    public static string Percent(double share) => double.IsNaN(share) ? Missing : Math.Abs(share) switch
    {
        > 0.999 and < 1 => Number(Math.Sign(share) * 99) + ".9%",
        (> 0.99 and < 1) or (>= 0.01 and < 0.1) => Number(Math.Round(share * 100, 1)) + "%",
        >= 0.1 => Number(Math.Round(share * 100)) + "%",
        >= 0.001 => Number(Math.Round(share * 100, 2)) + "%",
        _ => Number(share * 100) + "%",
    };

    public static string Range(double low, double high) =>
        double.IsNaN(low) && double.IsNaN(high) ? Missing : $"{Number(low)} to {Number(high)}";

    public static string Range(IntervalEstimate estimate) => Range(estimate.Low, estimate.High);

    /// <summary>Such as "2.5 (2.1 to 2.9)".</summary>
    public static string Estimate(IntervalEstimate estimate) =>
        Number(estimate.Value) + (Range(estimate) is not Missing and var range ? $" ({range})" : "");

    public static string PValue(double p) => p < 0.001 ? "< 0.001" : Number(Math.Round(p, 3));

    /// <summary>Such as "1 day" or "1,200 days".</summary>
    public static string Count(double count, string one, string? many = null) =>
        $"{Number(count)} {Plural.Noun(count, one, many)}";

    public static string People(double count) => Count(count, "person", "people");

    /// <summary>Such as "7 March 2020".</summary>
    public static string Date(DateOnly date) => date.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    /// <summary>A day's date, or its number where days have no dates.</summary>
    public static string Day(DateOnly? dayZero, int day) => dayZero is { } zero ? Date(zero.AddDays(day)) : $"day {day}";

    /// <summary>Such as "1 to 7 February 2021" or "day 0 to day 6".</summary>
    public static string Period(DateOnly? dayZero, int first, int last)
    {
        if (dayZero is not { } zero)
        {
            return $"day {first} to day {last}";
        }

        DateOnly from = zero.AddDays(first);
        DateOnly to = zero.AddDays(last);
        string format = from.Year != to.Year ? "d MMMM yyyy" : from.Month != to.Month ? "d MMMM" : "%d";
        return $"{from.ToString(format, CultureInfo.InvariantCulture)} to {Date(to)}";
    }

    /// <summary>A user's name for something, set off from the sentence around it.</summary>
    public static string Quoted(string name) => $"“{name}”";

    /// <summary>Such as "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items, string last = "and") =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} {last} {items[^1]}";

    /// <summary>Cuts a text that would crowd a chart.</summary>
    public static string Shortened(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 2]) ? length - 2 : length - 1)] + "…";
}
