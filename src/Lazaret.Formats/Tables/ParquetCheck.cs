using System.Buffers.Binary;
using Lazaret.Formats.Osm;
using Parquet.Meta;

namespace Lazaret.Formats.Tables;

/// <summary>
/// Checks that the lengths in a Parquet file fit the file. The library trusts them, and on a damaged file it can ask
/// for gigabytes or never return. Footer and page headers are structs in Thrift's compact protocol, whose
/// numbers are coded as in Protocol Buffers.
/// </summary>
internal static class ParquetCheck
{
    private const int MostFooterBytes = 256 << 20, MostPageHeaderBytes = 1 << 16, MostDepth = 16;
    private const int Byte = 3, Double = 7, Binary = 8, List = 9, Set = 10, Struct = 12;

    public static void Footer(Stream file)
    {
        byte[] tail = Read(file, file.Length - 8, 8);
        int length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        Require(
            tail.AsSpan(4).SequenceEqual("PAR1"u8) && length > 0 && length <= Math.Min(MostFooterBytes, file.Length - 12));
        var footer = new Protobuf(Read(file, file.Length - 8 - length, length));
        Fields(ref footer, [], 0, 0);
    }

    public static void Pages(string path, Stream file, ColumnMetaData column, int rows)
    {
        // Field numbers of PageHeader; 10 n + 1 is the count of values in the struct in field n.
        const int Expanded = 2, Stored = 3, Values = 51, DictionaryValues = 71, ValuesV2 = 81;
        long position = column.DictionaryPageOffset is > 0 and var dictionary
            ? Math.Min(dictionary, column.DataPageOffset)
            : column.DataPageOffset;
        Require(column.NumValues == rows);
        for (long left = rows, expanded = 0; left > 0;)
        {
            var header = new Protobuf(Read(file, position, (int)Math.Min(MostPageHeaderBytes, file.Length - position)));
            long[] numbers = new long[100];
            Fields(ref header, numbers, 0, 0);
            position += header.Position + numbers[Stored];
            left -= numbers[Values] + numbers[ValuesV2];
            Require(numbers.Min() >= 0 && position <= file.Length && left >= 0
                && numbers[DictionaryValues] <= numbers[Expanded]);
            InputFile.CheckExpansion(path, file.Length, expanded += numbers[Expanded]);
        }
    }

    private static void Fields(ref Protobuf bytes, Span<long> numbers, int parent, int depth)
    {
        for (long field = 0; bytes.Take(1)[0] is not 0 and var head;)
        {
            field = head >> 4 == 0 ? bytes.NextSigned() : field + (head >> 4);
            int slot = depth < 2 && field is > 0 and < 10 ? (10 * parent) + (int)field : 0;

            // A field's type code is its value if it is true or false.
            int type = head & 15;
            long value = type is 1 or 2 ? 0 : Value(ref bytes, type, depth == 0 ? numbers : [], slot, depth + 1);
            if (slot > 0 && slot < numbers.Length && (depth == 0 ? field is 2 or 3 : field == 1))
            {
                numbers[slot] = value;
            }
        }
    }

    private static long Value(ref Protobuf bytes, int type, Span<long> numbers, int slot, int depth)
    {
        Require(depth < MostDepth);
        switch (type)
        {
            case > Byte and < Double:
                return bytes.NextSigned();
            case (> 0 and <= Byte) or Double or Binary:
                bytes.Take(type == Binary ? checked((int)bytes.Next()) : type == Double ? 8 : 1);
                break;
            case List or Set:
                byte head = bytes.Take(1)[0];
                long count = head >> 4 == 15 ? bytes.Next() : head >> 4;
                for (Require(count >= 0); count > 0; count--)
                {
                    Value(ref bytes, head & 15, [], 0, depth + 1);
                }

                break;
            default:
                Require(type == Struct);
                Fields(ref bytes, numbers, slot, depth);
                break;
        }

        return 0;
    }

    private static byte[] Read(Stream file, long position, int count)
    {
        byte[] bytes = new byte[count];
        file.Position = position;
        file.ReadExactly(bytes);
        return bytes;
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException("A length does not fit the file.");
        }
    }
}
