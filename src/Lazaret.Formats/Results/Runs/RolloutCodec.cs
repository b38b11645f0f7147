using Lazaret.Experiments;

namespace Lazaret.Formats.Results.Runs;

/// <summary>The name and kind of a <see cref="ResultColumn"/>.</summary>
internal sealed record ColumnShape(string Name, bool IsText);

/// <summary>The name and columns of a <see cref="ResultTable"/>.</summary>
internal sealed record TableShape(string Name, int KeyColumns, ColumnShape[] Columns);

/// <summary>Which metrics and tables a rollout has. Nearly all rollouts of an arm have the same.</summary>
internal sealed record RolloutShape(string[] Metrics, TableShape[] Tables)
{
    /// <summary>The position of a metric, or -1.</summary>
    public int IndexOf(string metric, int likely) =>
        likely < Metrics.Length && Metrics[likely] == metric ? likely : Array.IndexOf(Metrics, metric);
}

/// <summary>A rollout read back from a journal.</summary>
/// <param name="Shape">The names of what follows.</param>
/// <param name="Daily">The daily counts, day after day.</param>
/// <param name="Metrics">The values of the metrics.</param>
/// <param name="Tables">Its rows of the other files.</param>
/// <param name="Bytes">Its size in the journal.</param>
internal sealed record StoredRollout(RolloutShape Shape, int[] Daily, double[] Metrics, ResultTable[] Tables, int Bytes);

/// <summary>Turns rollouts into bytes and back: first the shape, then the values. Reading is not thread-safe.</summary>
internal sealed class RolloutCodec
{
    // Users' scripts and stored journals know these names and this order. A new count goes at the end.
    private static readonly DailyField[] DailyFields =
    [
        new("susceptible", day => day.Susceptible),
        new("exposed", day => day.Exposed),
        new("infectious", day => day.Infectious),
        new("hospitalized", day => day.Hospitalized),
        new("recovered", day => day.Recovered),
        new("dead", day => day.Dead),
        new("isolated", day => day.Isolated),
        new("cumulative_infected", day => day.CumulativeInfected),
        new("cumulative_positive", day => day.CumulativePositive),
        new("symptomatic", day => day.Symptomatic),
        new("intensive_care", day => day.IntensiveCare),
        new("cumulative_hospitalized", day => day.CumulativeHospitalized),
        new("cumulative_doses", day => day.CumulativeDoses),
    ];

    // Only the latest shape is kept.
    private byte[] lastShapeBytes = [];
    private RolloutShape? lastShape;

    /// <summary>The columns of <c>daily.csv</c> that <see cref="DailyCounts"/> holds, in their stored order.</summary>
    public static string[] DailyColumns { get; } = Array.ConvertAll(DailyFields, column => column.Name);

    public static void Write(ByteWriter writer, RolloutResult result)
    {
        double[] metrics = new double[result.Metrics.Count];
        writer.Count(metrics.Length);
        int filled = 0;
        foreach ((string name, double value) in result.Metrics)
        {
            writer.Text(name);
            metrics[filled++] = value;
        }

        WriteShapes(writer, result.Tables);
        WriteDaily(writer, result.Daily);
        writer.Numbers(metrics);
        WriteCells(writer, result.Tables);
    }

    public static void WriteTables(ByteWriter writer, IReadOnlyList<ResultTable> tables)
    {
        WriteShapes(writer, tables);
        WriteCells(writer, tables);
    }

    public static ResultTable[] ReadTables(ref ByteReader reader) => ReadCells(ref reader, ReadShapes(ref reader));

    /// <summary>The shape alone. It is the same object as last time if nothing in it differs.</summary>
    public RolloutShape ReadShape(ReadOnlySpan<byte> bytes)
    {
        if (lastShape is null || !bytes.StartsWith(lastShapeBytes))
        {
            var reader = new ByteReader(bytes);
            lastShape = new RolloutShape(reader.Texts(reader.Count()), ReadShapes(ref reader));
            lastShapeBytes = bytes[..reader.Position].ToArray();
        }

        return lastShape;
    }

    public StoredRollout Read(ReadOnlySpan<byte> bytes)
    {
        RolloutShape shape = ReadShape(bytes);
        var reader = new ByteReader(bytes) { Position = lastShapeBytes.Length };
        int[] daily = reader.Counts(reader.Count());
        double[] metrics = reader.Numbers(shape.Metrics.Length);
        return new StoredRollout(shape, daily, metrics, ReadCells(ref reader, shape.Tables), bytes.Length);
    }

    private static void WriteDaily(ByteWriter writer, IReadOnlyList<DailyCounts> days)
    {
        writer.Count(days.Count * DailyFields.Length);
        Span<int> counts = stackalloc int[DailyFields.Length];
        foreach (DailyCounts day in days)
        {
            for (int column = 0; column < counts.Length; column++)
            {
                counts[column] = DailyFields[column].Of(day);
            }

            writer.Counts(counts);
        }
    }

    private static void WriteShapes(ByteWriter writer, IReadOnlyList<ResultTable> tables)
    {
        writer.Count(tables.Count);
        foreach (ResultTable table in tables)
        {
            writer.Text(table.Name);
            writer.Counts([table.KeyColumns, table.Columns.Length]);
            foreach (ResultColumn column in table.Columns)
            {
                writer.Text(column.Name);
                writer.Count(column.Texts is null ? 0 : 1);
            }
        }
    }

    private static void WriteCells(ByteWriter writer, IReadOnlyList<ResultTable> tables)
    {
        foreach (ResultTable table in tables)
        {
            writer.Count(table.Rows);
            foreach (ResultColumn column in table.Columns)
            {
                if (column.Length != table.Rows)
                {
                    throw new InvalidOperationException(
                        $"The column {column.Name} of the table {table.Name} has another length than the first.");
                }

                writer.Numbers(column.Numbers);
                foreach (string text in column.Texts ?? [])
                {
                    writer.Text(text);
                }
            }
        }
    }

    private static TableShape[] ReadShapes(ref ByteReader reader)
    {
        var shapes = new TableShape[reader.Count()];
        foreach (ref TableShape shape in shapes.AsSpan())
        {
            shape = new TableShape(reader.Text(), reader.Count(), new ColumnShape[reader.Count()]);
            foreach (ref ColumnShape column in shape.Columns.AsSpan())
            {
                column = new ColumnShape(reader.Text(), reader.Count() == 1);
            }
        }

        return shapes;
    }

    private static ResultTable[] ReadCells(ref ByteReader reader, TableShape[] shapes)
    {
        var tables = new ResultTable[shapes.Length];
        for (int t = 0; t < tables.Length; t++)
        {
            int rows = reader.Count();
            var columns = new ResultColumn[shapes[t].Columns.Length];
            for (int c = 0; c < columns.Length; c++)
            {
                (string name, bool isText) = shapes[t].Columns[c];
                columns[c] = isText ? new ResultColumn(name, reader.Texts(rows)) : new ResultColumn(name, reader.Numbers(rows));
            }

            tables[t] = new ResultTable(shapes[t].Name, columns) { KeyColumns = shapes[t].KeyColumns };
        }

        return tables;
    }

    private sealed record DailyField(string Name, Func<DailyCounts, int> Of);
}
