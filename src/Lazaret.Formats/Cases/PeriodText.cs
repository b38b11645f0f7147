using System.Text.RegularExpressions;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>The usual spellings of a week or a month, and the two ways of numbering weeks.</summary>
internal static partial class PeriodText
{
    /// <summary>Reads 2020-W10, 2019-KW01, 2020 week 10 or W10/2020.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="isWeekColumn">Whether the column is known to hold weeks, so that 2020-10 and 202010 are too.</param>
    public static (int Year, int Week)? Week(ReadOnlySpan<char> text, bool isWeekColumn)
    {
        bool isMarked = MarkedWeek().IsMatch(text);
        if (!isMarked && !(isWeekColumn && YearAndNumber().IsMatch(text)))
        {
            return null;
        }

        return Numbers((isMarked ? MarkedWeek() : YearAndNumber()).Match(text.ToString()));
    }

    /// <summary>Reads 2020-03, 2020M03, 03/2020 or March 2020, and gives the month's first day.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="isMonthColumn">Whether the column is known to hold months, so that 202003 is one too.</param>
    public static DateOnly? Month(ReadOnlySpan<char> text, bool isMonthColumn)
    {
        bool isMarked = MarkedMonth().IsMatch(text);
        if (isMarked || (isMonthColumn && YearAndNumber().IsMatch(text)))
        {
            (int year, int month) = Numbers((isMarked ? MarkedMonth() : YearAndNumber()).Match(text.ToString()));
            return month is >= 1 and <= 12 ? new DateOnly(year, month, 1) : null;
        }

        return NamedMonth().IsMatch(text) && DateText.TryParse($"1 {text}", DateOrder.DayFirst, out DateOnly first, out _)
            ? first
            : null;
    }

    /// <summary>The last day of a numbered week, or null if the year has no such week.</summary>
    public static DateOnly? LastDayOf(int year, int week, CasePeriod numbering)
    {
        // In both systems week 1 is the first with four days in the year, so it holds 4 January.
        DateOnly last = LastDayOfWeek(new DateOnly(year, 1, 4), numbering).AddDays(7 * (week - 1));
        return week >= 1 && last < LastDayOfWeek(new DateOnly(year + 1, 1, 4), numbering) ? last : null;
    }

    /// <summary>The last day of the ISO or MMWR week that holds a date.</summary>
    public static DateOnly LastDayOfWeek(DateOnly date, CasePeriod numbering)
    {
        DayOfWeek last = numbering == CasePeriod.MmwrWeek ? DayOfWeek.Saturday : DayOfWeek.Sunday;
        return date.AddDays((last - date.DayOfWeek + 7) % 7);
    }

    private static (int Year, int Number) Numbers(Match match) =>
        (int.Parse(match.Groups["year"].ValueSpan, null), int.Parse(match.Groups["number"].ValueSpan, null));

    [GeneratedRegex(
        "^(?:(?<year>[12][0-9]{3})[-_/ ]?(?:k?w|wk|week|ew|se?) ?(?<number>[0-9]{1,2})"
        + "|(?:k?w|wk|week) ?(?<number>[0-9]{1,2}),?[-_/ ](?<year>[12][0-9]{3}))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex MarkedWeek();

    [GeneratedRegex(
        "^(?:(?<year>[12][0-9]{3})(?:[-_/ ](?<number>[0-9]{1,2})|(?<number>[0-9]{2})(?:[.,]0)?)"
        + "|(?<number>[0-9]{1,2})[-/](?<year>[12][0-9]{3}))$")]
    private static partial Regex YearAndNumber();

    [GeneratedRegex("^(?:(?<year>[12][0-9]{3})(?:[-/]|-?M)(?<number>[0-9]{2})|(?<number>[0-9]{1,2})/(?<year>[12][0-9]{3}))$")]
    private static partial Regex MarkedMonth();

    [GeneratedRegex(@"^\p{L}{3,10}[-. ] ?[12][0-9]{3}$")]
    private static partial Regex NamedMonth();
}
