using System.Text.Json.Nodes;

namespace Lazaret.Formats.Results;

/// <summary>Takes a job's results, into a folder or into memory.</summary>
internal interface IResultStore
{
    /// <summary>What goes into <c>run.json</c>. Add <c>seed</c> and whatever the report needs.</summary>
    JsonObject Record { get; }

    /// <summary>Starts a table, named as its CSV file. Call <see cref="TableWriter.Complete"/> on it.</summary>
    TableWriter Table(string name, params IEnumerable<string> columns);

    void WriteText(string name, string text);
}

internal static class ResultStores
{
    /// <summary>Writes a whole table.</summary>
    public static void WriteTable(this IResultStore store, string name, IEnumerable<string> columns, IEnumerable<object?[]> rows)
    {
        using TableWriter table = store.Table(name, columns);
        foreach (object?[] row in rows)
        {
            table.Row(row);
        }

        table.Complete();
    }
}
