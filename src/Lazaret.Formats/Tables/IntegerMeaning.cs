using System.Globalization;

namespace Lazaret.Formats.Tables;

/// <summary>What a stored integer can stand for.</summary>
internal enum IntegerKind
{
    Signed,
    Unsigned,
    Decimal,
    Date,
    Timestamp,
    TimeOfDay,
    Duration,
}

/// <summary>What the integers of a column stand for, and so which text a CSV file would hold in their place.</summary>
/// <param name="Kind">The kind of value.</param>
/// <param name="PerUnit">How many make a second, or for a decimal make 1.</param>
/// <param name="Zone">Where a timestamp's date is to be taken, if not in UTC.</param>
internal sealed record IntegerMeaning(IntegerKind Kind, long PerUnit = 1, TimeZoneInfo? Zone = null)
{
    /// <summary>The text of a value, in <paramref name="text"/> or in a new string.</summary>
    public ReadOnlySpan<char> Write(long value, Span<char> text) => Kind switch
    {
        IntegerKind.Signed => Format(value, text),
        IntegerKind.Unsigned => Format((ulong)value, text),
        IntegerKind.Decimal => Format((decimal)value / PerUnit, text),
        IntegerKind.Date => Moment((Int128)value * TimeSpan.TicksPerDay, text),
        IntegerKind.Timestamp => Moment(Ticks(value), text),
        IntegerKind.TimeOfDay when value >= 0 && value / PerUnit < TimeSpan.SecondsPerDay =>
            Format(new TimeSpan((long)Ticks(value)), text),
        _ => Duration(Ticks(value)),
    };

    /// <summary>A duration as pandas writes it, which no reader takes for a time of day.</summary>
    public static string Duration(Int128 ticks)
    {
        (Int128 days, Int128 rest) = Int128.DivRem(Int128.Abs(ticks), TimeSpan.TicksPerDay);
        return string.Create(CultureInfo.InvariantCulture, $"{(ticks < 0 ? "-" : "")}{days} days {new TimeSpan((long)rest)}");
    }

    private static Span<char> Format<T>(T value, Span<char> text, string format = "")
        where T : ISpanFormattable
    {
        value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture);
        return text[..length];
    }

    private Int128 Ticks(long value) => PerUnit <= TimeSpan.TicksPerSecond
        ? (Int128)value * (TimeSpan.TicksPerSecond / PerUnit)
        : value / (PerUnit / TimeSpan.TicksPerSecond);

    private ReadOnlySpan<char> Moment(Int128 sinceEpoch, Span<char> text)
    {
        // Databases write such values for infinity.
        Int128 ticks = sinceEpoch + DateTime.UnixEpoch.Ticks;
        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
        {
            return "a date out of range";
        }

        var time = new DateTime((long)ticks, DateTimeKind.Utc);
        if (Zone is not null)
        {
            return Format(TimeZoneInfo.ConvertTime(new DateTimeOffset(time), Zone), text, "yyyy-MM-dd HH:mm:ss.FFFFFFzzz");
        }

        if (time.TimeOfDay == default || time.Ticks % TimeSpan.TicksPerSecond != 0)
        {
            return DateText.Write(time);
        }

        // The standard format is several times quicker than a custom one.
        Span<char> sortable = Format(time, text, "s");
        sortable.Replace('T', ' ');
        return sortable;
    }
}
