using Parquet;
using Parquet.Data;
using Parquet.Meta;
using Parquet.Schema;

namespace Lazaret.Formats.Tables;

/// <summary>The rows of a Parquet file, after one of column names. It holds one row group of the columns in use.</summary>
internal sealed class ParquetRows : RowSource
{
    private const long MostRowsInGroup = 1 << 26;

    private readonly string path;
    private readonly Stream file;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly ParquetTypes types;
    private readonly ParquetCells?[] columns;
    private ParquetRowGroupReader? group;
    private int nextGroup, row, rows;

    private ParquetRows(string path, Stream file)
    {
        this.path = path;
        this.file = file;
        ParquetCheck.Footer(file);
        reader = OpenWhole(path, file);
        types = new ParquetTypes(reader);
        fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        columns = new ParquetCells?[Count = fields.Length];
    }

    public override bool BeginsWithNames => true;

    public override ReadOnlySpan<char> this[int cell] =>
        group is null ? fields[cell].Name : (columns[cell] ??= Load(cell))[row];

    public static RowSource From(Source source)
    {
        Stream file = source.OpenBytes();
        try
        {
            var rows = new ParquetRows(source.Name, file);
            if (rows.Count == 0)
            {
                rows.Dispose();
                throw new InputException(
                    Codes.UnreadableFile, source.Name, "Every column holds lists or records. Flatten them into plain columns.");
            }

            return rows;
        }
        catch (InputException)
        {
            file.Dispose();
            throw;
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            file.Dispose();
            throw error is NotSupportedException
                ? Unsupported(source.Name, $"The file has a type that cannot be read ({error.Message})")
                : InputFile.Damaged(source.Name, "Parquet file", error);
        }
    }

    public override bool Next()
    {
        if (Line++ == 0)
        {
            return true;
        }

        try
        {
            for (row++; row >= rows; row = 0)
            {
                if (nextGroup == reader.RowGroupCount)
                {
                    return false;
                }

                Release();
                group = reader.OpenRowGroupReader(nextGroup++);
                InputFile.CheckExpansion(path, file.Length, Math.Max(group.RowCount, group.RowGroup.TotalByteSize));
                rows = group.RowCount <= MostRowsInGroup
                    ? (int)group.RowCount
                    : throw new InputException(
                        Codes.TooLarge, path, $"A row group has over {MostRowsInGroup:N0} rows. Write smaller groups.");
            }

            return true;
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw InputFile.Damaged(path, "Parquet file", error);
        }
    }

    public override void Dispose()
    {
        Release();
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        file.Dispose();
    }

    // The footer's lengths have been checked, so what the library cannot parse in it is no sign of damage.
    private static ParquetReader OpenWhole(string path, Stream file)
    {
        try
        {
            return ParquetReader.CreateAsync(file).GetAwaiter().GetResult();
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw Unsupported(path, "The file's footer has fields that are not standard Parquet, as old Dremio files do", error);
        }
    }

    // The library takes these for other encodings, and may then give wrong values and no error.
    private static string? Misread(ColumnMetaData column) =>
        column.Codec == CompressionCodec.LZ4 ? "the deprecated kind of LZ4 compression"
        : column.Type == Parquet.Meta.Type.BOOLEAN && !column.Encodings.Contains(Encoding.PLAIN) ? "run-length booleans"
        : null;

    private static InputException Unsupported(string path, string problem, Exception? cause = null) =>
        new(
            Codes.UnreadableFile,
            path,
            $"{problem}. Write the file again with the defaults of pyarrow or R's arrow, or as CSV.",
            cause);

    private void Release()
    {
        Array.Clear(columns);
        group?.Dispose();
    }

    private ParquetCells Load(int cell)
    {
        try
        {
            ColumnMetaData stored = group!.GetMetadata(fields[cell])!.MetaData!;
            ParquetCheck.Pages(path, file, stored, rows);
            if (Misread(stored) is { } feature)
            {
                throw Unsupported(path, $"The column {TableReader.Show(fields[cell].Name)} has {feature}, which cannot be read");
            }

            using RawColumnData data = group.ReadRawColumnDataBaseAsync(fields[cell]).AsTask().GetAwaiter().GetResult();
            return ParquetCells.Of(data, rows, fields[cell].MaxDefinitionLevel > 0, types.Of(fields[cell]));
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw Unsupported(
                path, $"The column {TableReader.Show(fields[cell].Name)} is damaged or has a rare encoding", error);
        }
    }
}
