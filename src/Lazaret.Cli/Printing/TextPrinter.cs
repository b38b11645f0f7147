using System.Diagnostics;
using Lazaret.Workflows;

namespace Lazaret.Cli.Printing;

/// <summary>Prints for a person: progress as a bar on a terminal, and elsewhere as a plain line now and then.</summary>
internal sealed class TextPrinter(Terminal terminal) : IPrinter
{
    private const double SecondsBetweenPlainLines = 5;

    private readonly Stopwatch sinceLastLine = new();
    private ProgressBar? bar;

    public void Progress(string stage, double share, string status)
    {
        if (terminal.IsInteractive)
        {
            bar ??= new ProgressBar(terminal.Error);
            bar.Show(share, $"{stage} {status}");
            return;
        }

        sinceLastLine.Start();
        if (sinceLastLine.Elapsed.TotalSeconds >= SecondsBetweenPlainLines)
        {
            terminal.Error.WriteLine($"{stage}: {share * 100:0}% {status}".TrimEnd());
            sinceLastLine.Restart();
        }
    }

    public void EndStage()
    {
        bar?.Close();
        bar = null;
        sinceLastLine.Reset();
    }

    public void Warn(Notice warning) => Note($"warning: {warning}");

    public void Note(string text)
    {
        // The bar would draw over the line. The next progress brings it back below.
        bar?.Close();
        bar = null;
        terminal.Error.WriteLine(text);
    }

    public string Word(Fix fix) => Flags.Word(fix);

    public void Succeed(ICommand command, JobResult result)
    {
        terminal.Output.Write(result.Text);
        command.Close(result, terminal);
    }

    public void Listening(Uri address)
    {
        // Without its last slash, a script can put a path straight after it.
        terminal.Output.WriteLine(address.AbsoluteUri.TrimEnd('/'));
        terminal.Output.Flush();
    }

    public void Stopped() => Note("Stopped.");

    public void Fail(Failure failure) => terminal.Error.WriteLine(failure switch
    {
        { Code: Failure.Interrupted } => failure.Text,
        { Place: null } => $"error: {failure.Text}",
        _ => $"error: {failure.Place}: {failure.Text}",
    });
}
