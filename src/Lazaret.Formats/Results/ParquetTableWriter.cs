using Parquet;
using Parquet.Schema;

namespace Lazaret.Formats.Results;

/// <summary>Apache Parquet with typed, nullable columns.</summary>
internal sealed class ParquetTableWriter : FileTableWriter
{
    private const int RowsPerGroup = 1 << 16;

    private readonly ParquetWriter writer;
    private readonly DataField[] fields;
    private readonly Array[] cells;
    private int row;
    private int column;

    public ParquetTableWriter(string path, IReadOnlyList<TableColumn> columns)
        : base(path)
    {
        Type[] types = [.. columns.Select(column => column.Kind switch
        {
            CellKind.Text => typeof(string),
            CellKind.Whole => typeof(long?),
            CellKind.Number => typeof(double?),
            _ => typeof(DateOnly?),
        })];
        fields = [.. columns.Select((column, i) => new DataField(column.Name, types[i], isNullable: true))];
        cells = [.. types.Select(type => Array.CreateInstance(type, RowsPerGroup))];
        writer = ParquetWriter.CreateAsync(new ParquetSchema(fields), Stream).GetAwaiter().GetResult();
    }

    public override void Write(string? text) => cells[column++].SetValue(text, row);

    public override void Write(long whole)
    {
        if (cells[column] is long?[] wholes)
        {
            wholes[row] = whole;
            column++;
        }
        else
        {
            Write((double)whole);
        }
    }

    public override void Write(double number) => ((double?[])cells[column++])[row] = double.IsNaN(number) ? null : number;

    public override void Write(DateOnly date) => ((DateOnly?[])cells[column++])[row] = date;

    public override void EndRow()
    {
        column = 0;
        if (++row == RowsPerGroup)
        {
            WriteGroup();
        }
    }

    protected override void Finish()
    {
        if (row > 0)
        {
            WriteGroup();
        }

        writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private void WriteGroup()
    {
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        foreach ((DataField field, Array values) in fields.Zip(cells))
        {
            Task written = values switch
            {
                long?[] wholes => group.WriteAsync<long>(field, wholes.AsMemory(0, row)),
                double?[] numbers => group.WriteAsync<double>(field, numbers.AsMemory(0, row)),
                DateOnly?[] dates => group.WriteAsync<DateOnly>(field, dates.AsMemory(0, row)),
                _ => group.WriteAsync(field, ((string[])values)[..row]),
            };
            written.GetAwaiter().GetResult();
        }

        row = 0;
    }
}
