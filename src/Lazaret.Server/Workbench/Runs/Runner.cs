using Lazaret.Server.Hosting;
using Lazaret.Workflows;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Workbench.Runs;

/// <summary>How a run stands.</summary>
internal enum RunState
{
    Running,
    Done,
    Failed,
    Cancelled,
}

/// <summary>The newest run as a page shows it. One that was refused has no name.</summary>
internal sealed record RunProgress(string? Name, Question Question, RunState State, Stage Stage, Issue[] Issues);

/// <summary>Does one full run at a time, since each takes every core and may take all memory. It outlasts its page.</summary>
internal sealed class Runner(WorkingDirectory folder, RunFolders runs, IProgressSink log) : IAsyncDisposable
{
    private readonly SemaphoreSlim starting = new(1);
    private volatile Started? newest;

    public RunProgress? Progress => newest?.Progress;

    /// <summary>A scenario that is wrong or cannot fit is refused here, before any folder is made.</summary>
    public async Task<RunProgress> StartAsync(Question question, Draft draft)
    {
        await starting.WaitAsync();
        try
        {
            if (newest is { End.IsCompleted: false })
            {
                throw new ProblemException(
                    StatusCodes.Status409Conflict, "folder-in-use", "Another run is under way. Wait for it, or cancel it.");
            }

            var attempt = new Attempt(folder, draft);
            IReadOnlyList<string>? files = question is Question.Town or Question.Institution
                ? await attempt.TryAsync(() => Previewer.Inputs(attempt.Scenario)["inputs"].Texts("path"))
                : [];
            if (files is null)
            {
                return new RunProgress(null, question, RunState.Failed, attempt.Stage, attempt.Issues);
            }

            string name = runs.Create(draft.Name);
            var run = new KeptRun(folder, name, question, draft, attempt);
            var stop = new CancellationTokenSource();
            Task<RunState> end = FinishAsync(name, attempt, () => run.Run(files, stop.Token));
            return (newest = new Started(name, question, attempt, stop, end)).Progress;
        }
        finally
        {
            starting.Release();
        }
    }

    /// <summary>Returns when the run has stopped and its folder is gone.</summary>
    public async Task CancelAsync()
    {
        if (newest is { } run)
        {
            await run.Stop.CancelAsync();
            await run.End;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await CancelAsync();
        starting.Dispose();
    }

    private async Task<RunState> FinishAsync(string name, Attempt attempt, Func<JobResult> work)
    {
        RunState state = RunState.Failed;
        try
        {
            state = await attempt.TryAsync(work) is null ? RunState.Failed : RunState.Done;
        }
        catch (OperationCanceledException)
        {
            state = RunState.Cancelled;
        }
        catch (ProblemException problem)
        {
            attempt.Fail(problem.Code, problem.Message);
        }
        catch (Exception fault)
        {
            attempt.Fail("fault", "This is a fault in Lazaret. The terminal has the details.");
            lock (log)
            {
                log.Note(Problems.Describe(fault));
            }
        }

        // Nobody can resume it from here, and its copies may be personal data.
        runs.RemoveUnfinished(name);
        return state;
    }

    private sealed record Started(
        string Name, Question Question, Attempt Attempt, CancellationTokenSource Stop, Task<RunState> End)
    {
        public RunProgress Progress =>
            new(Name, Question, End.IsCompleted ? End.Result : RunState.Running, Attempt.Stage, Attempt.Issues);
    }
}
