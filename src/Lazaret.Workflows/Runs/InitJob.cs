using Lazaret.Formats.Results;
using Lazaret.Formats.Scenarios;
using Lazaret.Settings;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows;

/// <summary>Which example to copy, and where to.</summary>
public sealed record InitRequest
{
    /// <summary>The name of a built-in example. The demo by default.</summary>
    public string? Example { get; init; }

    /// <summary>Whether to write nothing, and return the table <c>examples</c>.</summary>
    public bool List { get; init; }

    /// <summary>The file to write, or a folder for it; <c>scenario.toml</c> by default.</summary>
    public string? Out { get; init; }

    /// <summary>Whether an existing file may be replaced.</summary>
    public bool Overwrite { get; init; }
}

/// <summary><c>lazaret init</c>.</summary>
public static class InitJob
{
    /// <summary>Writes a commented scenario to start from.</summary>
    /// <exception cref="InputException">The request or an input cannot be used.</exception>
    public static JobResult Run(InitRequest request, IProgressSink? sink = null, CancellationToken cancellation = default) =>
        Job.Do(request, sink, Do, cancellation);

    private static JobResult Do(InitRequest request, Job job)
    {
        if (request.List)
        {
            return ListExamples(job);
        }

        string name = request.Example ?? Examples.Default;
        SettingsCheck.Require(
            !name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase),
            name,
            $"Name an example here (see {Mention.Option("list")}), and the file to write with {Mention.Option("out", name)}.",
            Codes.UnknownName);
        string text = Examples.Text(name);
        string path = OutputPaths.FileAt(request.Out, "scenario.toml", request.Overwrite);
        AtomicFile.WriteText(path, text);
        var digest = new Digest().Line($"Wrote {path}. Edit it, then: lazaret run {Shell.Quote(path)}");
        return job.Result(digest.ToString(), file: path);
    }

    private static JobResult ListExamples(Job job)
    {
        using var output = new Output();
        IEnumerable<object?[]> rows = Examples.Names.Select(object?[] (name) => [name, Examples.Summary(name)]);
        output.WriteTable("examples", ["name", "summary"], rows);
        int width = Examples.Names.Max(name => name.Length);
        IEnumerable<string> lines = Examples.Names.Select(name => $"{name.PadRight(width)}  {Examples.Summary(name)}");
        return output.Result(job, new Digest().Lines(lines));
    }
}
