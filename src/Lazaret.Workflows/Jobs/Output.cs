using System.Text.Json.Nodes;
using Lazaret.Formats;
using Lazaret.Formats.Results;

namespace Lazaret.Workflows.Jobs;

/// <summary>The results of a job that needs no checkpoints: in the folder that the request names, or else in memory.</summary>
internal sealed class Output : IResultStore, IDisposable
{
    private readonly ResultFolder? folder;
    private readonly bool withReport;
    private readonly OrderedDictionary<string, Lazy<Table>> inMemory = [];

    /// <summary>Results that stay in memory.</summary>
    public Output() => Record = [];

    /// <summary>Claims the folder, so that a refusal comes before the work.</summary>
    public Output(JobRequest request, string kind)
    {
        folder = request.Out is { } path ? ResultFolder.Create(path, kind, request.Overwrite) : null;
        withReport = !request.NoReport;
        Record = folder?.Record ?? [];
    }

    public JsonObject Record { get; }

    public string? Folder => folder?.Folder;

    /// <summary>Names what the results come from, leaving out nulls. Inputs are hashed, and never replaced.</summary>
    public void AddInputs(params IEnumerable<Source?> inputs) => folder?.AddInputs(inputs.OfType<Source>());

    /// <inheritdoc cref="ResultFolder.RequireReplaceable"/>
    public void RequireReplaceable(params IEnumerable<string> files) => folder?.RequireReplaceable(files);

    public void Time(string name, TimeSpan taken) => folder?.Timing[name] = taken.TotalSeconds;

    public TableWriter Table(string name, params IEnumerable<string> columns)
    {
        if (folder is not null)
        {
            return folder.Table(name, columns);
        }

        var builder = new TableBuilder(columns);
        inMemory[Path.GetFileNameWithoutExtension(name)] = new Lazy<Table>(builder.ToTable);
        return builder;
    }

    public void WriteText(string name, string text) => folder?.WriteText(name, text);

    /// <summary>Writes a file that is no table, if there is a folder.</summary>
    public void WriteFile(string name, Action<string> writeTo)
    {
        if (folder is not null)
        {
            writeTo(folder.PathOf(name));
        }
    }

    public void Commit() => folder?.Commit();

    /// <summary>Call it after <see cref="Commit"/>.</summary>
    public JobResult Result(Job job, Digest digest) => folder is null
        ? job.Result(digest.ToString(), inMemory)
        : job.ResultIn(folder.Folder, digest.ToString(), withReport);

    public void Dispose() => folder?.Dispose();
}
