using System.IO.Compression;

namespace Lazaret.Formats.Tables;

/// <summary>The rows of one file format, with every cell as trimmed text.</summary>
internal abstract class RowSource : IDisposable
{
    public const int MostColumns = 20_000;

    /// <summary>The cells in the current row.</summary>
    public int Count { get; protected set; }

    /// <summary>The line or row on which the current row begins, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>What stands between cells, or null in a format that has cells of its own.</summary>
    public virtual char? Separator => null;

    /// <summary>Whether the first row is known to name the columns.</summary>
    public virtual bool BeginsWithNames => false;

    /// <summary>Whether the file stops in the middle of a line. Known once the rows have run out.</summary>
    public virtual bool EndsAbruptly => false;

    /// <summary>Whether the text so far was not all Unicode.</summary>
    public virtual bool UsedCodePage => false;

    /// <summary>A cell of the current row, below <see cref="Count"/>. Valid until the next row.</summary>
    public abstract ReadOnlySpan<char> this[int cell] { get; }

    public static RowSource Open(Source source)
    {
        if (source.Records is { } records)
        {
            return records.Open();
        }

        byte[] start;
        using (Stream file = source.OpenBytes())
        {
            start = InputFile.Start(file, 4);
        }

        return start switch
        {
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1'] => ParquetRows.From(source),
            [0xD0, 0xCF, 0x11, 0xE0] => WorkbookRows.From(source),
            [(byte)'P', (byte)'K', 3, 4] when IsWorkbook(source) => WorkbookRows.From(source),
            _ => new DelimitedRows(source),
        };
    }

    /// <summary>Moves to the next row, which may be empty.</summary>
    public abstract bool Next();

    public abstract void Dispose();

    private static bool IsWorkbook(Source source)
    {
        using Stream file = source.OpenBytes();
        try
        {
            using var archive = new ZipArchive(file);
            InputFile.CheckExpansion(source.Name, file.Length, archive.Entries.Sum(entry => entry.Length));
            return archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase));
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw InputFile.Damaged(source.Name, "workbook or zip archive", error);
        }
    }
}
