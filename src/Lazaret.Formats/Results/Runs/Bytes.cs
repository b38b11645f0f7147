using System.Buffers.Binary;
using System.Text;

namespace Lazaret.Formats.Results.Runs;

/// <summary>Packs the values of a journal. Most are small whole numbers, which take one byte.</summary>
internal sealed class ByteWriter
{
    /// <summary>
    /// Marks the eight bytes of a number that is not a small whole one. Those are stored doubled, so they are even.
    /// </summary>
    public const byte Fraction = 1;

    private const int MostBytesPerNumber = 9;

    private byte[] bytes = new byte[1 << 14];
    private int length;

    public Span<byte> Written => bytes.AsSpan(0, length);

    /// <summary>Starts again, with room left for a header.</summary>
    public void Reset(int headerBytes) => length = headerBytes;

    public void Count(int count) => Counts([count]);

    public void Counts(ReadOnlySpan<int> counts)
    {
        byte[] to = Reserve(counts.Length * 5L);
        int at = length;
        foreach (int count in counts)
        {
            at = Put(to, at, (uint)count);
        }

        length = at;
    }

    public void Numbers(ReadOnlySpan<double> numbers)
    {
        byte[] to = Reserve((long)numbers.Length * MostBytesPerNumber);
        int at = length;
        foreach (double number in numbers)
        {
            int whole = double.ConvertToIntegerNative<int>(number);
            if (whole >= 0 && whole == number)
            {
                at = Put(to, at, (uint)whole << 1);
            }
            else
            {
                to[at] = Fraction;
                BinaryPrimitives.WriteDoubleLittleEndian(to.AsSpan(at + 1), number);
                at += MostBytesPerNumber;
            }
        }

        length = at;
    }

    public void Text(string? text)
    {
        int size = Encoding.UTF8.GetByteCount(text.AsSpan());
        length = Put(Reserve(size + 5L), length, (uint)size);
        length += Encoding.UTF8.GetBytes(text, bytes.AsSpan(length));
    }

    // Seven bits a byte, lowest first; the top bit says that more follow.
    private static int Put(byte[] to, int at, uint value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            to[at++] = (byte)(value | 0x80);
        }

        to[at] = (byte)value;
        return at + 1;
    }

    private byte[] Reserve(long more)
    {
        long needed = length + more;
        if (needed > Array.MaxLength)
        {
            throw new InputException(
                Codes.TooLarge,
                "output",
                "The tables of one rollout exceed 2 GB. Ask for fewer of them, or simulate fewer days.");
        }

        if (needed > bytes.Length)
        {
            Array.Resize(ref bytes, (int)Math.Min(2 * needed, Array.MaxLength));
        }

        return bytes;
    }
}

/// <summary>Unpacks what <see cref="ByteWriter"/> packed.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;

    public int Position { get; set; }

    public int Count() => (int)Take();

    public int[] Counts(int length)
    {
        int[] counts = new int[length];
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = (int)Take();
        }

        return counts;
    }

    public double[] Numbers(int length)
    {
        double[] numbers = new double[length];
        for (int i = 0; i < numbers.Length; i++)
        {
            uint code = Take();
            numbers[i] = code == ByteWriter.Fraction ? BinaryPrimitives.ReadDoubleLittleEndian(Slice(sizeof(double))) : code >> 1;
        }

        return numbers;
    }

    public string Text() => Encoding.UTF8.GetString(Slice(Count()));

    public string[] Texts(int length)
    {
        string[] texts = new string[length];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i] = Text();
        }

        return texts;
    }

    private ReadOnlySpan<byte> Slice(int length) => bytes[Position..(Position += length)];

    private uint Take()
    {
        uint value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = bytes[Position++];
            value |= (uint)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }
    }
}
