using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Lazaret.Formats.Results;

/// <summary>UTF-8 CSV (RFC 4180, with plain line feeds) that is the same in every locale.</summary>
internal sealed class CsvTableWriter : FileTableWriter
{
    private const int LongestNumber = 32;

    // Most text repeats down its column, such as the name of an arm, so each column keeps its last encoding.
    private readonly (string? Text, byte[] Bytes)[] lastText;
    private byte[] buffer = new byte[1 << 16];
    private int used;
    private int column;

    public CsvTableWriter(string path, IEnumerable<string> columns)
        : base(path)
    {
        object[] names = [.. columns];
        lastText = new (string?, byte[])[names.Length];
        Row(names);
    }

    public override void Write(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            Reserve(0);
            EndCell(0);
            return;
        }

        ref (string? Text, byte[] Bytes) last = ref lastText[column];
        if (!ReferenceEquals(last.Text, text))
        {
            last = (text, Encoding.UTF8.GetBytes(CsvText.Cell(text)));
        }

        last.Bytes.CopyTo(Reserve(last.Bytes.Length));
        EndCell(last.Bytes.Length);
    }

    public override void Write(long whole)
    {
        Utf8Formatter.TryFormat(whole, Reserve(LongestNumber), out int length);
        EndCell(length);
    }

    public override void Write(double number)
    {
        if (double.IsInteger(number) && Math.Abs(number) < 1e15)
        {
            Write((long)number);
        }
        else if (double.IsFinite(number))
        {
            number.TryFormat(Reserve(LongestNumber), out int length, default, CultureInfo.InvariantCulture);
            EndCell(length);
        }
        else
        {
            // R, pandas and .NET all read this spelling.
            Write(double.IsNaN(number) ? null : number > 0 ? "Infinity" : "-Infinity");
        }
    }

    public override void Write(DateOnly date)
    {
        date.TryFormat(Reserve(LongestNumber), out int length, "O", CultureInfo.InvariantCulture);
        EndCell(length);
    }

    public override void EndRow()
    {
        if (column != lastText.Length)
        {
            throw new InvalidOperationException($"A row has {column} cells under {lastText.Length} columns.");
        }

        buffer[used - 1] = (byte)'\n';
        column = 0;
    }

    protected override void Finish()
    {
        Stream.Write(buffer, 0, used);
        used = 0;
    }

    private Span<byte> Reserve(int bytes)
    {
        if (used + bytes >= buffer.Length)
        {
            Finish();
            buffer = bytes < buffer.Length ? buffer : new byte[bytes + 1];
        }

        return buffer.AsSpan(used);
    }

    private void EndCell(int length)
    {
        buffer[used + length] = (byte)',';
        used += length + 1;
        column++;
    }
}
