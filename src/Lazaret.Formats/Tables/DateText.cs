using System.Globalization;

namespace Lazaret.Formats.Tables;

/// <summary>Which number comes first in a date such as 01/02/2020.</summary>
public enum DateOrder
{
    /// <summary>1 February.</summary>
    DayFirst,

    /// <summary>2 January.</summary>
    MonthFirst,
}

/// <summary>The usual spellings of a date, with or without a time of day and an offset from UTC.</summary>
internal static class DateText
{
    private const int SecondsPerDay = 86_400;

    private static readonly int EpochDay = new DateOnly(1970, 1, 1).DayNumber;

    // English, German, French, Spanish and Italian, by their first letters.
    private static readonly string[][] Months =
    [
        ["jan", "ene", "gen", "jän"], ["feb", "fév", "fev"], ["mar", "mär", "mrz"], ["apr", "avr", "abr"], ["may", "mai", "mag"],
        ["jun", "juin", "giu"], ["jul", "juil", "lug"], ["aug", "aoû", "aou", "ago"], ["sep", "set"], ["oct", "okt", "ott"],
        ["nov"], ["dec", "dez", "déc", "dic"],
    ];

    public static string Write(DateTime time) =>
        time.ToString(time.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture);

    public static string Write(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>Seconds from the start of 1970 to a date's midnight.</summary>
    public static double Seconds(DateOnly date) => (double)(date.DayNumber - EpochDay) * SecondsPerDay;

    /// <summary>The date that holds a time in seconds since the start of 1970.</summary>
    public static DateOnly DateAt(double seconds) =>
        DateOnly.FromDayNumber(EpochDay + (int)Math.Floor(seconds / SecondsPerDay));

    public static bool IsDate(ReadOnlySpan<char> text) =>
        TryParse(text, DateOrder.DayFirst, out _, out _) || TryParse(text, DateOrder.MonthFirst, out _, out _);

    /// <summary>Whether only its dots suggest the order of a date, as in 01.02.2020.</summary>
    public static bool IsOrderedByDots(ReadOnlySpan<char> text) =>
        Digits(ref text, out _) is 1 or 2 && Skip(ref text, ".") && Digits(ref text, out _) > 0;

    /// <summary>The quick way for 2020-03-31T14:30:00, perhaps with Z. It gives seconds since the start of 1970.</summary>
    public static bool TryPlainTimestamp(ReadOnlySpan<char> text, out double seconds)
    {
        seconds = 0;
        if (text is not [_, _, _, _, '-', _, _, '-', _, _, 'T' or ' ', _, _, ':', _, _, ':', _, _, .. "" or "Z"])
        {
            return false;
        }

        int century = Pair(text, 0), years = Pair(text, 2), month = Pair(text, 5), day = Pair(text, 8);
        int hour = Pair(text, 11), minute = Pair(text, 14), second = Pair(text, 17), year = (century * 100) + years;
        if (century is < 10 or > 29 || years > 99 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)
            || hour > 23 || minute > 59 || second > 59)
        {
            return false;
        }

        seconds = Seconds(new DateOnly(year, month, day)) + (hour * 3600) + (minute * 60) + second;
        return true;

        static int Pair(ReadOnlySpan<char> text, int at) =>
            char.IsAsciiDigit(text[at]) && char.IsAsciiDigit(text[at + 1]) ? ((text[at] - '0') * 10) + text[at + 1] - '0' : 100;
    }

    /// <summary>
    /// A length of time as h:mm:ss with any number of hours, after days as .NET ("1.") or pandas ("1 days ") writes them.
    /// <see cref="TimeSpan"/> would take 25:00:00 for 25 days.
    /// </summary>
    public static bool TryDuration(ReadOnlySpan<char> text, out double seconds)
    {
        seconds = 0;
        int days = 0;
        int digits = Digits(ref text, out int hours);
        if (digits > 0 && (Skip(ref text, ".") || Skip(ref text, " days ") || Skip(ref text, " day, ")))
        {
            days = hours;
            digits = Digits(ref text, out hours);
        }

        if (digits == 0 || !Skip(ref text, ":") || Digits(ref text, out int minutes) != 2
            || !Skip(ref text, ":") || Digits(ref text, out int whole) != 2)
        {
            return false;
        }

        seconds = ((double)days * SecondsPerDay) + (hours * 3600.0) + (minutes * 60) + whole + Fraction(ref text);
        return text.IsEmpty && minutes < 60 && whole < 60;
    }

    /// <summary>The order that this text proves, as 13/01/2020 does.</summary>
    public static DateOrder? ProvenOrder(ReadOnlySpan<char> text) =>
        (TryParse(text, DateOrder.DayFirst, out _, out _), TryParse(text, DateOrder.MonthFirst, out _, out _)) switch
        {
            (true, false) => DateOrder.DayFirst,
            (false, true) => DateOrder.MonthFirst,
            _ => null,
        };

    /// <summary>Reads a date. Without an order, one that needs it fails, unless dots suggest that the day is first.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="order">The order of day and month, if known.</param>
    /// <param name="date">The date as written.</param>
    /// <param name="seconds">The time since that date's midnight, less any offset from UTC.</param>
    public static bool TryParse(ReadOnlySpan<char> text, DateOrder? order, out DateOnly date, out double seconds)
    {
        date = default;
        seconds = 0;
        if (!Part(ref text, out Field a) || !Gap(ref text, out char mark) || !Part(ref text, out Field b)
            || !Gap(ref text, out _) || !Part(ref text, out Field c))
        {
            return false;
        }

        bool dayFirst = b.IsName || (!a.IsName && (order == DateOrder.DayFirst || (mark == '.' && order is null)));
        (Field year, Field month, Field day) = a.Digits == 4 ? (a, b, c) : dayFirst ? (c, b, a) : (c, a, b);
        if (year.Digits is not (2 or 4) || day.Digits is not (1 or 2) || month.Digits > 2
            || (order is null && a.Digits != 4 && !month.IsName && mark != '.' && a.Value != b.Value))
        {
            return false;
        }

        // Spreadsheets take two-digit years to lie in 1950 to 2049.
        int fullYear = year.Digits == 4 ? year.Value : year.Value + (year.Value < 50 ? 2000 : 1900);
        if (fullYear is < 1000 or > 2999 || month.Value is < 1 or > 12
            || day.Value < 1 || day.Value > DateTime.DaysInMonth(fullYear, month.Value))
        {
            return false;
        }

        date = new DateOnly(fullYear, month.Value, day.Value);
        return text.IsEmpty || (text[0] is 'T' or 't' or ' ' or ',' && TryClock(text[1..].TrimStart(), out seconds));
    }

    private static bool TryClock(ReadOnlySpan<char> text, out double seconds)
    {
        seconds = 0;
        if (Digits(ref text, out int hour) is not (1 or 2) || !Skip(ref text, ":") || Digits(ref text, out int minute) != 2)
        {
            return false;
        }

        int second = 0;
        if (Skip(ref text, ":") && Digits(ref text, out second) != 2)
        {
            return false;
        }

        seconds = Fraction(ref text);
        text = text.TrimStart();
        bool afternoon = Skip(ref text, "pm");
        if (afternoon || Skip(ref text, "am"))
        {
            hour = hour is >= 1 and <= 12 ? (hour % 12) + (afternoon ? 12 : 0) : 99;
            text = text.TrimStart();
        }

        seconds += (hour * 3600) + (minute * 60) + second;
        if (minute > 59 || second > 60 || seconds > SecondsPerDay + 1)
        {
            return false;
        }

        _ = text.IsEmpty || Skip(ref text, "z") || Skip(ref text, "utc") || Skip(ref text, "gmt") || Skip(ref text, "uhr");
        if (text is ['+' or '-', ..])
        {
            int sign = text[0] == '-' ? -1 : 1;
            text = text[1..];
            int digits = Digits(ref text, out int offset), minutes = 0;
            if (digits == 4)
            {
                (offset, minutes) = Math.DivRem(offset, 100);
            }
            else if (digits is not (1 or 2) || (Skip(ref text, ":") && Digits(ref text, out minutes) != 2))
            {
                return false;
            }

            seconds -= sign * ((offset * 3600) + (minutes * 60));
            return text.IsEmpty && offset <= 14 && minutes < 60;
        }

        return text.IsEmpty;
    }

    private static double Fraction(ref ReadOnlySpan<char> text)
    {
        if (!Skip(ref text, ".") && !Skip(ref text, ","))
        {
            return 0;
        }

        int places = Digits(ref text, out int fraction);
        return fraction / Math.Pow(10, places);
    }

    private static bool Part(ref ReadOnlySpan<char> text, out Field field)
    {
        int digits = Digits(ref text, out int value);
        field = new Field(value, digits);
        if (digits > 0)
        {
            return true;
        }

        int letters = 0;
        while (letters < text.Length && char.IsLetter(text[letters]))
        {
            letters++;
        }

        for (int month = 0; month < Months.Length && letters >= 3; month++)
        {
            foreach (string start in Months[month])
            {
                if (text.StartsWith(start, StringComparison.OrdinalIgnoreCase))
                {
                    field = new Field(month + 1, 0);
                    text = text[letters..];
                    return true;
                }
            }
        }

        return false;
    }

    private static bool Gap(ref ReadOnlySpan<char> text, out char mark)
    {
        mark = text.IsEmpty ? '\0' : text[0];
        if (mark is not ('-' or '/' or '.' or ' ' or ','))
        {
            return false;
        }

        text = text[(text is [_, ' ', ..] ? 2 : 1)..];
        return true;
    }

    private static int Digits(ref ReadOnlySpan<char> text, out int value)
    {
        int count = 0;
        for (value = 0; count < text.Length && count < 9 && char.IsAsciiDigit(text[count]); count++)
        {
            value = (value * 10) + (text[count] - '0');
        }

        text = text[count..];
        return count;
    }

    private static bool Skip(ref ReadOnlySpan<char> text, string word)
    {
        bool found = text.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        text = found ? text[word.Length..] : text;
        return found;
    }

    private readonly record struct Field(int Value, int Digits)
    {
        public bool IsName => Digits == 0;
    }
}
