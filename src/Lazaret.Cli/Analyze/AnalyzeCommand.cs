using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Lazaret.Formats.Results;
using Lazaret.Reports;

namespace Lazaret.Cli.Analyze;

/// <summary>A CSV file of an analysis.</summary>
internal sealed record AnalysisTable(string FileName, string[] Columns, IEnumerable<object?[]> Rows);

/// <summary>What an analysis found.</summary>
/// <param name="Inputs">The files that it read, the main one first.</param>
/// <param name="Tables">Its files. The first also goes to standard output.</param>
internal sealed record AnalysisResult(string[] Inputs, params AnalysisTable[] Tables)
{
    /// <summary>Its settings and findings, for <c>run.json</c>.</summary>
    public JsonObject Record { get; init; } = [];

    /// <summary>Writes any files that are not tables.</summary>
    public Action<ResultFolder>? WriteMore { get; init; }
}

/// <summary>An analysis of a user's files: CSV on standard output and, with <c>--out</c>, a folder with a report.</summary>
internal abstract class AnalyzeCommand(string kind) : ICommand
{
    private readonly SharedOptions shared = new();

    public abstract string Description { get; }

    public abstract string Example { get; }

    public void Define(Command command)
    {
        AddInputs(command);
        shared.Out.Description = "A folder for result files and a report; by default, none are written.";
        command.Add(shared.Out);
        command.Add(shared.Overwrite);
        command.Add(shared.NoReport);
    }

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        using ResultFolder? folder = arguments.GetValue(shared.Out) is { } path
            ? ResultFolder.Create(path, kind, arguments.GetValue(shared.Overwrite)) : null;
        AnalysisResult result = Analyze(arguments, terminal);
        cancellation.ThrowIfCancellationRequested();
        if (folder is not null)
        {
            folder.AddInputs(result.Inputs);
            folder.Record["source"] = Path.GetFileName(result.Inputs[0]);
            result.Record.ToList().ForEach(entry => folder.Record[entry.Key] = entry.Value?.DeepClone());
            Array.ForEach(result.Tables, table => folder.WriteTable(table.FileName, table.Columns, table.Rows));
            result.WriteMore?.Invoke(folder);
            folder.Timing["analysis_seconds"] = clock.Elapsed.TotalSeconds;
            folder.Commit();
        }

        terminal.Csv(result.Tables[0].Columns, result.Tables[0].Rows);
        terminal.Error.WriteLine(folder is null ? "Add --out DIR for result files and a report."
            : arguments.GetValue(shared.NoReport) ? $"Results: {folder.Folder}"
            : $"Report: {Report.Write(folder.Folder)}");
    }

    protected abstract void AddInputs(Command command);

    protected abstract AnalysisResult Analyze(ParseResult arguments, Terminal terminal);
}
