using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats;

/// <summary>
/// Where a user's table comes from: a file, a stream or rows in memory. It can be read any number of times, from any thread.
/// A stream or rows are copied into memory for as long as the source lives, and never to disk, since they may be personal data.
/// </summary>
internal sealed class Source
{
    /// <summary>The most bytes of a stream, which is a little less than one array holds.</summary>
    public const int MostStreamBytes = 2_000_000_000;

    private readonly ArraySegment<byte> bytes;

    private Source(string name, string? path, ArraySegment<byte> bytes, RecordTable? records)
    {
        Name = name;
        Path = path;
        this.bytes = bytes;
        Records = records;
    }

    /// <summary>What messages call it. For a file it is the path.</summary>
    public string Name { get; }

    /// <summary>The file, or null for a stream or rows.</summary>
    public string? Path { get; }

    /// <summary>The rows, or null for a file or stream, which has <see cref="OpenBytes"/>.</summary>
    public RecordTable? Records { get; }

    [return: NotNullIfNotNull(nameof(path))]
    public static implicit operator Source?(string? path) => path is null ? null : OfFile(path);

    /// <summary>A file, which is not opened until it is read.</summary>
    public static Source OfFile(string path) => new(path, path, default, null);

    /// <summary>The rest of a stream, in any format that a file may have. It is read to its end now, and left open.</summary>
    public static Source OfStream(string name, Stream stream) => OfStream(name, stream, MostStreamBytes);

    /// <summary>As the other overload, but refuses a stream of more than <paramref name="mostBytes"/>.</summary>
    public static Source OfStream(string name, Stream stream, int mostBytes)
    {
        long stated = stream.CanSeek ? Math.Max(0, stream.Length - stream.Position) : 0;
        using var copy = new MemoryStream(stated <= mostBytes ? (int)stated : throw TooLong(name, mostBytes));
        byte[] block = new byte[1 << 16];
        for (int read; (read = stream.Read(block)) > 0;)
        {
            if (copy.Length + read > mostBytes)
            {
                throw TooLong(name, mostBytes);
            }

            copy.Write(block, 0, read);
        }

        return new Source(name, null, new ArraySegment<byte>(copy.GetBuffer(), 0, (int)copy.Length), null);
    }

    /// <summary>Rows in memory, enumerated once, now. Messages count the columns' names as line 1, as in a CSV file.</summary>
    /// <param name="name">What messages call them.</param>
    /// <param name="columns">The names of the columns.</param>
    /// <param name="rows">Strings, numbers, bools, <see cref="DateOnly"/>s, times or nulls.</param>
    public static Source OfRows(string name, IReadOnlyList<string> columns, IEnumerable<object?[]> rows) =>
        new(name, null, default, RecordTable.Of(name, columns, rows));

    /// <summary>Rows of text, which are not copied.</summary>
    public static Source OfCells(string name, IReadOnlyList<string> columns, IReadOnlyList<IReadOnlyList<string>> rows) =>
        new(name, null, default, new RecordTable(name, columns, rows));

    /// <summary>The bytes as they are stored, in a stream that can seek.</summary>
    public Stream OpenBytes()
    {
        if (Path is not null)
        {
            return InputFile.OpenRaw(Path);
        }

        return bytes.Array is { } held
            ? new MemoryStream(held, 0, bytes.Count, writable: false)
            : throw new InvalidOperationException("Rows in memory have no bytes.");
    }

    /// <summary>The SHA-256 of its bytes or cells, in hex. A file that is empty or cannot be read twice has none.</summary>
    public string? Hash()
    {
        if (Path is null)
        {
            return Convert.ToHexStringLower(Records?.Hash() ?? SHA256.HashData(bytes));
        }

        FileBoundary.Require(Path);
        using FileStream? file = new FileInfo(Path) is { Exists: true, Length: > 0 } ? File.OpenRead(Path) : null;
        return file is { CanSeek: true } ? Convert.ToHexStringLower(SHA256.HashData(file)) : null;
    }

    public override string ToString() => Name;

    private static InputException TooLong(string name, int mostBytes) => new(
        Codes.TooLarge, name, $"The stream is longer than the limit of {mostBytes:N0} bytes. Compress it, or give a file.");
}
