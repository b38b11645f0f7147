using Spectre.Console;

namespace Lazaret.Cli.Printing;

/// <summary>A bar that stays until it is closed. Spectre draws one for the length of a call, which a thread makes.</summary>
internal sealed class ProgressBar
{
    private readonly TaskCompletionSource closed = new();
    private readonly Task drawing;
    private readonly ProgressTask? task;

    public ProgressBar(TextWriter terminal)
    {
        var started = new TaskCompletionSource<ProgressTask>();
        Progress progress = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal) })
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn(), new TaskDescriptionColumn());
        void Draw(ProgressContext context)
        {
            started.SetResult(context.AddTask("…", maxValue: 1));
            closed.Task.Wait();
        }

        drawing = Task.Factory.StartNew(() => progress.Start(Draw), TaskCreationOptions.LongRunning);
        task = Task.WaitAny(started.Task, drawing) == 0 ? started.Task.Result : null;
    }

    public void Show(double share, string description)
    {
        task?.Value = share;
        task?.Description = Markup.Escape(description);
    }

    /// <summary>Returns when the bar has been cleared.</summary>
    public void Close()
    {
        closed.SetResult();
        drawing.GetAwaiter().GetResult();
    }
}
