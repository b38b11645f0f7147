using System.Globalization;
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
    private readonly Cells?[] columns;
    private ParquetRowGroupReader? group;
    private int nextGroup, row, rows;

    private ParquetRows(string path, Stream file)
    {
        this.path = path;
        this.file = file;
        ParquetCheck.Footer(file);
        reader = ParquetReader.CreateAsync(file).GetAwaiter().GetResult();
        fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        columns = new Cells?[Count = fields.Length];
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

    private Cells Load(int cell)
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
            System.Type type = typeof(Cells<>).MakeGenericType(data.GetType().GenericTypeArguments);
            return (Cells)Activator.CreateInstance(type, data, rows, fields[cell].MaxDefinitionLevel > 0)!;
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw Unsupported(
                path, $"The column {TableReader.Show(fields[cell].Name)} is damaged or has a rare encoding", error);
        }
    }

    private abstract class Cells
    {
        public abstract ReadOnlySpan<char> this[int row] { get; }
    }

    private sealed class Cells<T> : Cells
        where T : struct
    {
        private readonly T?[] values;
        private readonly char[] text = new char[64];

        public Cells(RawColumnData<T> data, int rows, bool hasGaps)
        {
            values = new T?[rows];
            ReadOnlySpan<T> present = data.Values;
            for (int row = 0, next = 0; row < rows; row++)
            {
                values[row] = !hasGaps || data.DefinitionLevels[row] > 0 ? present[next++] : null;
            }
        }

        public override ReadOnlySpan<char> this[int row] => values[row] is not { } value ? "" : value switch
        {
            ReadOnlyMemory<char> chars => chars.Span.Trim(),
            ReadOnlyMemory<byte> bytes => System.Text.Encoding.UTF8.GetString(bytes.Span).AsSpan().Trim(),
            DateTime time => DateText.Write(time),
            DateOnly date => DateText.Write(date.ToDateTime(default)),
            ISpanFormattable number when number.TryFormat(text, out int length, "", CultureInfo.InvariantCulture) =>
                text.AsSpan(0, length),
            _ => value.ToString(),
        };
    }
}
