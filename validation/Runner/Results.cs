using System.Text.Json.Nodes;
using Lazaret.Formats.Results;
using Lazaret.Workflows;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Validation;

/// <summary>A finished result folder. Each table is read on first use, and then kept. Not thread-safe.</summary>
internal sealed class Results(string folder)
{
    private readonly Dictionary<string, Row[]> tables = [];

    /// <summary><c>run.json</c>.</summary>
    public JsonObject Record => field ??= ResultFolder.FinishedRecord(folder)!;

    /// <summary>The people in a run's first arm.</summary>
    public int Population => (int)Record["world"]!["population"]!;

    /// <summary>A run's arms, in order.</summary>
    public string[] Arms => [.. Record["arms"]!.AsArray().Select(arm => $"{arm!["name"]}")];

    /// <summary>The rows of a table, by its file's name without the ending.</summary>
    public Row[] this[string name]
    {
        get
        {
            if (!tables.TryGetValue(name, out Row[]? rows))
            {
                rows = tables[name] = Row.AllOf(TableBuilder.Read(PathOf($"{name}.csv")));
            }

            return rows;
        }
    }

    public string PathOf(string file) => Path.Combine(folder, file);

    /// <summary>The rows of one arm, by default the first.</summary>
    public IEnumerable<Row> Rows(string table, string? arm = null)
    {
        arm ??= Arms[0];
        return Arms.Contains(arm)
            ? this[table].Where(row => row.Text("arm") == arm)
            : throw new KeyNotFoundException($"There is no arm '{arm}', only {string.Join(", ", Arms)}.");
    }

    /// <summary>A column of <c>rollouts.csv</c> in the order of the rollouts, so that arms pair up.</summary>
    public double[] Metric(string metric, string? arm = null) => [.. Rows("rollouts", arm).Select(row => row[metric])];

    /// <summary>A column of <c>daily.csv</c>, by day and then by rollout.</summary>
    public double[][] Daily(string column, string? arm = null) =>
        [.. Rows("daily", arm).GroupBy(row => row["day"]).Select(day => day.Select(row => row[column]).ToArray())];
}

/// <summary>A row of a result table.</summary>
internal readonly struct Row(Table table, int index)
{
    /// <summary>A number. An empty cell is NaN.</summary>
    public double this[string column] => table.Numbers(column)[index];

    public static Row[] AllOf(Table table) => [.. Enumerable.Range(0, table.RowCount).Select(index => new Row(table, index))];

    public string Text(string column) => table.TypeOf(column) == ColumnType.Number
        ? $"{this[column]}"
        : table.Texts(column)[index];

    public DateOnly Date(string column) => table.Dates(column)[index]!.Value;

    public bool Flag(string column) => table.Flags(column)[index] == true;
}
