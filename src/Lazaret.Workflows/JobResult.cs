using Lazaret.Settings;

namespace Lazaret.Workflows;

/// <summary>What a job found and wrote.</summary>
public sealed class JobResult
{
    private readonly OrderedDictionary<string, Lazy<Table>> tables;

    internal JobResult(OrderedDictionary<string, Lazy<Table>> tables) => this.tables = tables;

    /// <summary>The main findings as plain text, as the command prints them.</summary>
    public string Text { get; internal init; } = "";

    /// <summary>The folder of results as it was named, or null if there is none.</summary>
    public string? Folder { get; internal init; }

    /// <summary>The full path of every file that the results consist of.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    /// <summary>The full path of <c>report.html</c>, or null if none was written.</summary>
    public string? Report { get; internal init; }

    /// <summary>All warnings, in the order in which they arose.</summary>
    public IReadOnlyList<Notice> Warnings { get; internal init; } = [];

    /// <summary>The names of the tables, which are those of their files without the ending.</summary>
    public IReadOnlyList<string> TableNames => tables.Keys;

    /// <summary>A table, such as <c>estimates</c>. One that is in a file is read whole on first use, and then kept.</summary>
    /// <exception cref="KeyNotFoundException">There is no such table.</exception>
    public Table this[string table] => tables.GetValueOrDefault(table)?.Value
        ?? throw new KeyNotFoundException(Names.Unknown("table", table, tables.Keys));
}
