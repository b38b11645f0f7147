using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Lazaret.Formats.Recordings;

namespace Lazaret.Formats.Tables;

/// <summary>A caller's rows as the text that a file would hold, so that one reader serves both. Immutable.</summary>
internal sealed class RecordTable
{
    private const int MostRows = RecordList<ContactRecord>.MostRecords;
    private const string TimeFormat = "yyyy-MM-dd HH:mm:ss.FFFFFFF";

    // The first is the header.
    private readonly List<string[]> lines = [];

    public RecordTable(string name, IReadOnlyList<string> columns, IEnumerable<object?[]> rows)
    {
        if (columns.All(string.IsNullOrWhiteSpace))
        {
            throw new InputException(Codes.MissingColumn, name, "No column has a name. Name the columns.");
        }

        Add(name, [.. columns]);
        foreach (object?[] row in rows)
        {
            Add(name, row ?? []);
        }
    }

    /// <summary>The rows below the header.</summary>
    public int Count => lines.Count - 1;

    public RowSource Open() => new Cursor(lines);

    /// <summary>The SHA-256 of the cells as UTF-8. Each row and cell comes after its length, to keep them apart.</summary>
    public byte[] Hash()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (string[] line in lines)
        {
            AppendLength(hash, line.Length);
            foreach (string cell in line)
            {
                byte[] text = Encoding.UTF8.GetBytes(cell);
                AppendLength(hash, text.Length);
                hash.AppendData(text);
            }
        }

        return hash.GetHashAndReset();
    }

    private static void AppendLength(IncrementalHash hash, int length)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, length);
        hash.AppendData(bytes);
    }

    /// <summary>The text of a cell, or null for a type that no table holds.</summary>
    private static string? TextOf(object? cell) => cell switch
    {
        null or DBNull => "",
        string text => text.Trim(),
        bool flag => flag ? "true" : "false",
        DateOnly date => DateText.Write(date),
        DateTime time => time.ToString(TimeFormat, CultureInfo.InvariantCulture),
        DateTimeOffset time => time.ToString(TimeFormat + "zzz", CultureInfo.InvariantCulture),
        double or float => WithClearPoint(Convert.ToString(cell, CultureInfo.InvariantCulture)!),
        decimal or long or ulong or int or uint or short or ushort or byte or sbyte =>
            Convert.ToString(cell, CultureInfo.InvariantCulture),
        _ => null,
    };

    // The point in 1.234E-10 could pass for a mark between thousands, and the one in 1.2340E-10 cannot.
    private static string WithClearPoint(string number) =>
        number is [.., '.', _, _, _, 'E', _, _, _] or [.., '.', _, _, _, 'E', _, _, _, _] ? number.Replace("E", "0E") : number;

    private void Add(string name, object?[] row)
    {
        if (Count == MostRows || row.Length > RowSource.MostColumns)
        {
            throw new InputException(
                Codes.TooLarge, name, $"Keep the table to {MostRows:N0} rows and {RowSource.MostColumns:N0} columns.");
        }

        string[] line = new string[row.Length];
        for (int i = 0; i < row.Length; i++)
        {
            line[i] = TextOf(row[i]) ?? throw new InputException(
                Codes.BadValue,
                $"{name}:{lines.Count + 1}",
                $"Cell {i + 1} is a {row[i]!.GetType().Name}. Give text, a number, a bool, a date, a time or null.");
        }

        lines.Add(line);
    }

    private sealed class Cursor(List<string[]> lines) : RowSource
    {
        private string[] cells = [];

        public override bool BeginsWithNames => true;

        public override ReadOnlySpan<char> this[int cell] => cells[cell];

        public override bool Next()
        {
            if (Line == lines.Count)
            {
                return false;
            }

            cells = lines[(int)Line++];
            Count = cells.Length;
            return true;
        }

        public override void Dispose()
        {
        }
    }
}
