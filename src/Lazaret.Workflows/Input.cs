using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text;
using System.Text.Json;
using Lazaret.Formats;

namespace Lazaret.Workflows;

/// <summary>What a job reads: a file, or the same content from memory. A path converts to one.</summary>
public sealed class Input
{
    private Input(Source source) => Source = source;

    internal Source Source { get; }

    /// <summary>The file at a path.</summary>
    [return: NotNullIfNotNull(nameof(path))]
    public static implicit operator Input?(string? path) => path is null ? null : FromFile(path);

    /// <summary>The file at a path. It is opened when the job needs it.</summary>
    public static Input FromFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new Input(path);
    }

    /// <summary>The rest of a stream, in any format that a file may have. It is read now and kept in memory alone.</summary>
    /// <param name="name">What messages call it. The paths in a scenario are relative to the folder in this name.</param>
    /// <param name="stream">The content. It is left open.</param>
    public static Input FromStream(string name, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(stream);
        return new Input(Source.OfStream(name, stream));
    }

    /// <summary>Text, such as a scenario in TOML or a table in CSV.</summary>
    /// <param name="name">What messages call it. The paths in a scenario are relative to the folder in this name.</param>
    /// <param name="text">The content.</param>
    public static Input FromText(string name, string text) => FromStream(name, new MemoryStream(Encoding.UTF8.GetBytes(text)));

    /// <summary>A table with a row for each record and a column for each property: <c>NewCases</c> is <c>new_cases</c>.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="records">Objects whose public properties hold text, numbers, truth values, dates, times or null.</param>
    public static Input FromRecords<T>(string name, IEnumerable<T> records)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(records);
        PropertyInfo[] properties = [.. typeof(T).GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.CanRead && property.GetIndexParameters().Length == 0)];
        string[] columns = [.. properties.Select(property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name))];
        IEnumerable<object?[]> rows = records.Select(record => Array.ConvertAll(properties, cell => cell.GetValue(record)));
        return new Input(Source.OfRows(name, columns, rows));
    }

    /// <summary>A table whose cells are text, as in a file. Messages count the names of the columns as line 1.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="columns">The names of the columns.</param>
    /// <param name="rows">
    /// Not copied, so a long list may make each row when it is asked for. It must not change while a job reads it.
    /// </param>
    public static Input FromCells(string name, IReadOnlyList<string> columns, IReadOnlyList<IReadOnlyList<string>> rows)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(columns);
        ArgumentNullException.ThrowIfNull(rows);
        return new Input(Source.OfCells(name, columns, rows));
    }

    /// <summary>The path or name.</summary>
    public override string ToString() => Source.Name;
}
