using System.Runtime.CompilerServices;

namespace Lazaret.Formats.Tables;

// Numbers, dates and times. A cell that could mean two things, such as 1.234 or 01/02/2020, is settled by a second
// pass over the file, once per column, which stops at the first cell that can mean only one.
internal sealed partial class TableReader
{
    private const double FirstUnixTime = 1e9, LastUnixTime = 3e10;

    private readonly char[] decimalMarks;
    private readonly DateOrder?[] dateOrders;
    private bool? timesAreDated;

    /// <summary>A finite number within a closed range.</summary>
    public double Number(Column column, double min = double.MinValue, double max = double.MaxValue)
    {
        double value = TryNumber(column, isWhole: false) ?? throw Error(column, "Write a number.");
        return value >= min && value <= max
            ? value
            : throw Error(column, $"Write a number{Range(min, max, double.MinValue, double.MaxValue)}.", Codes.OutOfRange);
    }

    /// <summary>A number, or null if the column is absent or the cell is blank.</summary>
    public double? OptionalNumber(Column? column, double min = double.MinValue, double max = double.MaxValue) =>
        column is { } present && !IsBlank(present) ? Number(present, min, max) : null;

    /// <summary>A whole number within a closed range. 12.0 is whole.</summary>
    public int Integer(Column column, int min = int.MinValue, int max = int.MaxValue) =>
        TryNumber(column, isWhole: true) is { } value && double.IsInteger(value) && value >= min && value <= max
            ? (int)value
            : throw Error(column, $"Write a whole number{Range(min, max, int.MinValue, int.MaxValue)}.", Codes.OutOfRange);

    /// <summary>A latitude or longitude. It is below 1000, so a point or comma in it marks decimals.</summary>
    public double Degrees(Column column) => NumberText.TryPlain(Span(column), out double plain, out _)
        ? plain
        : NumberText.Parse(Span(column), Span(column).Contains(',') ? ',' : '.')
            ?? throw Error(column, "Write decimal degrees, such as 46.948.");

    /// <summary>Whether the cell is a number in any spelling.</summary>
    public bool IsNumber(Column column) =>
        NumberText.TryPlain(Span(column), out _, out _) || NumberText.IsNumber(Span(column));

    /// <summary>True for 1, true, yes or y, and false for 0, false, no or n, in any case.</summary>
    public bool Flag(Column column) => Name(column) switch
    {
        "1" => true,
        "0" => false,
        var cell => Key(cell) switch
        {
            "true" or "yes" or "y" => true,
            "false" or "no" or "n" => false,
            _ => throw Error(column, "Write 1 or 0, true or false, or yes or no."),
        },
    };

    /// <summary>A date as written, without any time of day. It may be yyyymmdd or a spreadsheet's serial number.</summary>
    public DateOnly Date(Column column)
    {
        const int FirstSerial = 20_000, LastSerial = 80_000;
        if (TryDate(column, out DateOnly date, out _) || DateOnly.TryParseExact(Span(column), "yyyyMMdd", out date))
        {
            return date;
        }

        return NumberText.Parse(Span(column), '.') is >= FirstSerial and < LastSerial and var serial
            ? DateOnly.FromDateTime(DateTime.FromOADate(serial))
            : throw Error(column, "Write a date, such as 2020-03-31.");
    }

    /// <summary>
    /// A timestamp, a date (its midnight) or a number of seconds. One table cannot mix dated and plain times.
    /// </summary>
    /// <param name="column">The cell's column.</param>
    /// <param name="isWhole">Whether seconds are expected to be whole, which settles what 4.420 means.</param>
    /// <param name="unit">The seconds that a plain 1 stands for, if the file tells. By default a step, or else 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TableTime Time(Column column, bool isWhole = false, double? unit = null)
    {
        TableTime time;
        ReadOnlySpan<char> cell = Span(column);
        double secondsEach = unit ?? options.StepSeconds ?? 1;
        if (NumberText.TryPlain(cell, out double seconds, out int decimals) && decimals != 3 && Math.Abs(seconds) < FirstUnixTime)
        {
            time = new TableTime(seconds * secondsEach, IsDated: false);
        }
        else if (DateText.TryPlainTimestamp(cell, out seconds))
        {
            time = new TableTime(seconds, IsDated: true);
        }
        else
        {
            time = RarerTime(column, isWhole, secondsEach);
        }

        return (timesAreDated ??= time.IsDated) == time.IsDated ? time : throw MixedTimes(column, time.IsDated);
    }

    /// <summary>Whether the cell begins as a time of day does, such as 8:30 or 14:30:15.</summary>
    public bool IsTimeOfDay(Column column) => Span(column) is [_, ':', ..] or [_, _, ':', ..];

    /// <summary>The moment that a date and a time of day give from two columns.</summary>
    public TableTime Time(Column date, Column timeOfDay)
    {
        const string AnyDate = "2000-01-01 ";
        Span<char> timestamp = stackalloc char[64];
        if (!timestamp.TryWrite($"{AnyDate}{Span(timeOfDay)}", out int length)
            || !DateText.TryParse(timestamp[..length], null, out _, out double seconds))
        {
            throw Error(timeOfDay, "Write a time of day, such as 14:30.");
        }

        return (timesAreDated ??= true)
            ? new TableTime(DateText.Seconds(Date(date)) + seconds, IsDated: true)
            : throw MixedTimes(timeOfDay, isDated: true);
    }

    /// <summary>The error for dates whose order nothing shows.</summary>
    public InputException AmbiguousDate(string place, ReadOnlySpan<char> date) => new(
        Codes.AmbiguousDates,
        place,
        $"Is the day or the month first in {Show(date)}? No date in the file tells. "
        + $"Write the dates as yyyy-mm-dd{(options.DateOrderFix is { } fix ? $", or {fix}" : "")}.");

    private static string Range(double min, double max, double lowest, double highest) =>
        min > lowest && max < highest ? $" from {min:#,0.######} to {max:#,0.######}"
        : min > lowest ? $" of at least {min:#,0.######}"
        : max < highest ? $" of at most {max:#,0.######}" : "";

    private TableTime RarerTime(Column column, bool isWhole, double secondsEach)
    {
        ReadOnlySpan<char> cell = Span(column);
        bool isPlain = NumberText.TryPlain(cell, out _, out _);
        if (!isPlain && TryDate(column, out DateOnly date, out double seconds))
        {
            return new TableTime(DateText.Seconds(date) + seconds, IsDated: true);
        }

        if (!isPlain && cell.Contains(" day", StringComparison.Ordinal) && DateText.TryDuration(cell, out seconds))
        {
            return new TableTime(seconds, IsDated: false);
        }

        return TryNumber(column, isWhole) switch
        {
            null => throw Error(
                column,
                "Write a timestamp, such as 2020-03-31 14:30:00, or a number of seconds."
                + (IsTimeOfDay(column) ? " A time of day needs a column called 'date'." : "")),
            > -FirstUnixTime and < FirstUnixTime and double plain => new TableTime(plain * secondsEach, IsDated: false),
            >= FirstUnixTime and < LastUnixTime and double unix => new TableTime(unix, IsDated: true),
            _ => throw Error(column, "That is too large for seconds. If it counts milliseconds, divide it by 1000."),
        };
    }

    private InputException MixedTimes(Column column, bool isDated) =>
        Error(column, $"Earlier times are {(isDated ? "plain seconds" : "dates")}. Write all times one way.", Codes.MixedTimes);

    private double? TryNumber(Column column, bool isWhole)
    {
        ReadOnlySpan<char> cell = Span(column);
        char mark = decimalMarks[column.Index];
        if (NumberText.TryPlain(cell, out double plain, out int decimals)
            && (decimals != 3 || mark == '.' || separator is null))
        {
            return plain;
        }

        double? withPoint = NumberText.Parse(cell, '.');
        double? withComma = NumberText.Parse(cell, ',');
        if (withPoint is null || withComma is null || withPoint == withComma)
        {
            return withPoint ?? withComma;
        }

        if (mark == default)
        {
            mark = decimalMarks[column.Index] = DecimalMark(column, cell.Contains(',') ? ',' : '.', isWhole);
        }

        return mark == '.' ? withPoint : withComma;
    }

    /// <summary>
    /// Decides whether <paramref name="seen"/>, before exactly three digits, marks decimals or thousands.
    /// </summary>
    private char DecimalMark(Column column, char seen, bool isWhole)
    {
        char other = seen == '.' ? ',' : '.';
        char? elsewhere = null;
        bool hasBareNumber = false, hasFinalZero = false, hasFraction = false;
        using (TableReader again = Reopen())
        {
            while (again.Read())
            {
                ReadOnlySpan<char> cell = again.Span(column);
                if (NumberText.ProvenMark(cell) is { } proven)
                {
                    return proven;
                }

                hasBareNumber |= NumberText.TryPlain(cell, out double bare, out int decimals) && decimals < 0 && bare != 0;
                hasFinalZero |= cell.Contains(seen) && cell is [.., '0'];
                hasFraction |= cell.Contains(seen) && !cell.EndsWith("000");
                for (int i = 0; elsewhere is null && i < Columns.Count; i++)
                {
                    elsewhere = NumberText.ProvenMark(again.Span(Columns[i]));
                }
            }
        }

        // No program writes both 940 and 1.020 as decimals, and a count has no fraction.
        // Nor does one that puts commas between cells write 940 beside "1,191" and mean a decimal comma.
        bool looksGrouped = (hasBareNumber && (hasFinalZero || (seen == ',' && separator == ','))) || (isWhole && hasFraction);
        if (looksGrouped && (separator != ',' || seen == ',' || elsewhere == ','))
        {
            return other;
        }

        return elsewhere ?? (seen == '.' && separator != ';' ? '.' : throw Error(
            column,
            $"Does '{seen}' mark decimals or thousands? No number in the file tells. "
            + "Save it with commas between cells, decimal points, and no marks between thousands.",
            Codes.AmbiguousNumbers));
    }

    private bool TryDate(Column column, out DateOnly date, out double seconds)
    {
        ReadOnlySpan<char> cell = Span(column);
        if (dateOrders[column.Index] is null && DateText.IsOrderedByDots(cell) && DateText.IsDate(cell))
        {
            dateOrders[column.Index] = ProvenOrder(column) ?? DateOrder.DayFirst;
        }

        if (DateText.TryParse(cell, dateOrders[column.Index], out date, out seconds))
        {
            return true;
        }

        if (!DateText.IsDate(cell))
        {
            return false;
        }

        if (dateOrders[column.Index] is { } order)
        {
            throw Error(
                column,
                $"The other dates have the {(order == DateOrder.DayFirst ? "day" : "month")} first. Write all dates one way.",
                Codes.MixedTimes);
        }

        dateOrders[column.Index] = ProvenOrder(column) ?? throw AmbiguousDate(Place, cell);
        return TryDate(column, out date, out seconds);
    }

    private DateOrder? ProvenOrder(Column column)
    {
        DateOrder? elsewhere = null;
        using TableReader again = Reopen();
        while (again.Read())
        {
            if (DateText.ProvenOrder(again.Span(column)) is { } proven)
            {
                return proven;
            }

            for (int i = 0; elsewhere is null && i < Columns.Count; i++)
            {
                ReadOnlySpan<char> cell = again.Span(Columns[i]);
                elsewhere = DateText.TryParse(cell, null, out _, out _) ? null : DateText.ProvenOrder(cell);
            }
        }

        return elsewhere;
    }
}
