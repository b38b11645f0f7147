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

    private readonly IReadOnlyList<string> header;
    private readonly IReadOnlyList<IReadOnlyList<string>> rows;

    /// <summary>Keeps the rows themselves, so they may be made as they are asked for.</summary>
    public RecordTable(string name, IReadOnlyList<string> columns, IReadOnlyList<IReadOnlyList<string>> rows)
    {
        if (columns.All(string.IsNullOrWhiteSpace))
        {
            throw new InputException(Codes.MissingColumn, name, "No column has a name. Name the columns.");
        }

        header = TextsOf(name, [.. columns], line: 1);
        this.rows = rows;
    }

    /// <summary>The rows below the header.</summary>
    public int Count => rows.Count;

    /// <summary>Copies rows of any cells.</summary>
    public static RecordTable Of(string name, IReadOnlyList<string> columns, IEnumerable<object?[]> rows) =>
        new(name, columns, [.. rows.Select((row, index) => TextsOf(name, row ?? [], line: index + 2))]);

    public RowSource Open() => new Cursor(this);

    /// <summary>The SHA-256 of the cells as UTF-8. Each row and cell comes after its length, to keep them apart.</summary>
    public byte[] Hash()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (IReadOnlyList<string> line in rows.Prepend(header))
        {
            AppendLength(hash, line.Count);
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

    private static string[] TextsOf(string name, object?[] row, int line)
    {
        if (line - 1 > MostRows || row.Length > RowSource.MostColumns)
        {
            throw new InputException(
                Codes.TooLarge, name, $"Keep the table to {MostRows:N0} rows and {RowSource.MostColumns:N0} columns.");
        }

        string[] texts = new string[row.Length];
        for (int i = 0; i < row.Length; i++)
        {
            texts[i] = TextOf(row[i]) ?? throw new InputException(
                Codes.BadValue,
                $"{name}:{line}",
                $"Cell {i + 1} is a {row[i]!.GetType().Name}. Give text, a number, a bool, a date, a time or null.");
        }

        return texts;
    }

    private sealed class Cursor(RecordTable table) : RowSource
    {
        private IReadOnlyList<string> cells = [];

        public override bool BeginsWithNames => true;

        public override ReadOnlySpan<char> this[int cell] => cells[cell].AsSpan().Trim();

        public override bool Next()
        {
            if (Line > table.Count)
            {
                return false;
            }

            cells = Line == 0 ? table.header : table.rows[(int)Line - 1];
            Line++;
            Count = cells.Count;
            return true;
        }

        public override void Dispose()
        {
        }
    }
}
