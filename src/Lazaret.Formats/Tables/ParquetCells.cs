using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Parquet.Data;
using Parquet.File.Values.Primitives;

namespace Lazaret.Formats.Tables;

/// <summary>One column of a Parquet row group, with each value as the text that a CSV file would hold.</summary>
internal abstract class ParquetCells
{
    /// <summary>The cell, which is valid until the next is taken from this column.</summary>
    public abstract ReadOnlySpan<char> this[int row] { get; }

    public static ParquetCells Of(RawColumnData data, int rows, bool hasGaps, IntegerMeaning? meaning)
    {
        Type type = typeof(Typed<>).MakeGenericType(data.GetType().GenericTypeArguments);
        return (ParquetCells)Activator.CreateInstance(type, data, rows, hasGaps, meaning)!;
    }

    // Old writers store text without saying so. Other bytes, such as hashed ids, must stay as distinct as they are.
    private static ReadOnlySpan<char> Binary(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) && !bytes.ContainsAnyInRange((byte)0, (byte)0x1F)
            ? Encoding.UTF8.GetString(bytes).AsSpan().Trim(' ')
            : "0x" + Convert.ToHexStringLower(bytes);

    // A month has no one length, so such an interval stays text that no reader takes for a duration.
    private static string Length(Interval interval) => interval.Months == 0
        ? IntegerMeaning.Duration(
            ((Int128)interval.Days * TimeSpan.TicksPerDay) + ((uint)interval.Millis * TimeSpan.TicksPerMillisecond))
        : $"{interval.Months} months {interval.Days} days";

    private sealed class Typed<T> : ParquetCells
        where T : struct
    {
        private readonly T?[] values;
        private readonly IntegerMeaning meaning;
        private readonly char[] text = new char[64];

        public Typed(RawColumnData<T> data, int rows, bool hasGaps, IntegerMeaning? meaning)
        {
            this.meaning = meaning ?? new IntegerMeaning(IntegerKind.Signed);
            values = new T?[rows];
            ReadOnlySpan<T> present = data.Values;
            for (int row = 0, next = 0; row < rows; row++)
            {
                values[row] = !hasGaps || data.DefinitionLevels[row] > 0 ? present[next++] : null;
            }
        }

        public override ReadOnlySpan<char> this[int row] => values[row] is not { } value ? "" : value switch
        {
            long whole => meaning.Write(whole, text),
            int whole => meaning.Write(meaning.Kind == IntegerKind.Unsigned ? (uint)whole : whole, text),
            ReadOnlyMemory<char> chars => chars.Span.Trim(),
            ReadOnlyMemory<byte> bytes => Binary(bytes.Span),
            DateTime time => DateText.Write(time),
            Interval interval => Length(interval),
            ISpanFormattable number when number.TryFormat(text, out int length, "", CultureInfo.InvariantCulture) =>
                text.AsSpan(0, length),
            _ => value.ToString(),
        };
    }
}
