using Lazaret.Server.Workbench.Toml;
using Lazaret.Workflows;

namespace Lazaret.Server.Workbench;

/// <summary>Calls jobs for one draft within the working directory, and gathers what they say. Thread-safe.</summary>
internal sealed class Attempt(WorkingDirectory folder, Draft draft) : IProgressSink
{
    private readonly Lock gate = new();
    private readonly List<Issue> issues = [];
    private readonly List<string> notes = [];
    private readonly TomlOutline? outline = draft.Toml.Length > 0 ? TomlOutline.Of(draft.Toml) : null;

    /// <summary>What jobs call the scenario, which tells its own errors from those of the files that it names.</summary>
    public string ScenarioFile { get; set; } = folder["scenario.toml"];

    /// <summary>The draft's scenario, with its paths relative to the working directory.</summary>
    public RunRequest Scenario => new() { Scenario = Input.FromText(ScenarioFile, draft.Toml) };

    public Stage Stage { get; private set; } = new("Starting", 0, "");

    /// <summary>An error comes first.</summary>
    public Issue[] Issues
    {
        get
        {
            lock (gate)
            {
                return [.. issues.OrderBy(issue => !issue.IsError)];
            }
        }
    }

    public string[] Notes
    {
        get
        {
            lock (gate)
            {
                return [.. notes];
            }
        }
    }

    /// <summary>Does work on a thread of its own, so that pages are answered meanwhile. Null if it ended in an error.</summary>
    public Task<T?> TryAsync<T>(Func<T> work)
        where T : class => Task.Factory.StartNew(
            () => Try(work), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public void Fail(string code, string text) => Add(new Issue(IsError: true, code, text));

    void IProgressSink.Progress(string stage, double share, string status) => Stage = new Stage(stage, share, status);

    void IProgressSink.Warn(Notice warning) => Add(Issue.Of(warning, isError: false, ScenarioFile, outline));

    void IProgressSink.Note(string text)
    {
        lock (gate)
        {
            notes.Add(text);
        }
    }

    // A report keeps these words, and must equal that of the command which repeats it.
    string IProgressSink.Word(Fix fix) => fix.Value is null ? $"--{fix.Option}" : $"--{fix.Option} {ShellWords.Quote(fix.Value)}";

    private T? Try<T>(Func<T> work)
        where T : class
    {
        try
        {
            return folder.Boundary.Enclose(work);
        }
        catch (InputException error)
        {
            Add(Issue.Of(error.Notice, isError: true, ScenarioFile, outline));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Fail("io-failed", error.Message);
        }
        catch (OutOfMemoryException)
        {
            Fail("not-enough-memory", "This machine ran out of memory. Try fewer people or a smaller file.");
        }

        return null;
    }

    private void Add(Issue issue)
    {
        lock (gate)
        {
            if (!issues.Any(known => known.Text == issue.Text && known.Line == issue.Line))
            {
                issues.Add(issue);
            }
        }
    }
}

/// <summary>Where a job stands: its stage, the share of that which is done, and a few words.</summary>
internal sealed record Stage(string Title, double Share, string Status);
