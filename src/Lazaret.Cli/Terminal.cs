using System.Diagnostics;
using Lazaret.Formats.Results;
using Spectre.Console;

namespace Lazaret.Cli;

/// <summary>Reports the share of the work that is done, from 0 to 1, and a few words on it. Thread-safe.</summary>
internal delegate void ProgressReport(double share, string status = "");

/// <summary>Where a command speaks: results on <paramref name="Output"/>, all else on <paramref name="Error"/>.</summary>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a terminal that can redraw a line.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive)
{
    private const double SecondsBetweenPlainLines = 5;

    public void Warn(string message) => Error.WriteLine($"warning: {message}");

    public void Warn(Notice warning) => Warn(Flags.Word(warning));

    /// <summary>Prints aligned columns: the first to the left, the others to the right.</summary>
    public void Table(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        IReadOnlyList<string>[] lines = [header, .. rows];
        int[] widths = [.. header.Select((_, column) => lines.Max(line => line[column].Length))];
        foreach (IReadOnlyList<string> line in lines)
        {
            IEnumerable<string> cells = line.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]));
            Output.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }

    /// <summary>Prints CSV, with fractions to seven significant digits.</summary>
    public void Csv(IEnumerable<string> columns, IEnumerable<object?[]> rows)
    {
        foreach (object?[] row in rows.Prepend([.. columns]))
        {
            Output.WriteLine(string.Join(',', row.Select(cell => cell switch
            {
                double.NaN => "",
                double number => double.IsInteger(number) ? $"{number:0}" : $"{number:G7}",
                DateOnly date => $"{date:O}",
                _ => CsvText.Cell($"{cell}"),
            })));
        }
    }

    /// <summary>Does long work under a progress bar, or with a plain line now and then when not on a terminal.</summary>
    public T WithProgress<T>(string title, Func<ProgressReport, T> work) =>
        IsInteractive ? UnderBar(title, work) : WithPlainLines(title, work);

    private T UnderBar<T>(string title, Func<ProgressReport, T> work) => AnsiConsole
        .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error) })
        .Progress()
        .AutoClear(true)
        .Columns(new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn(), new TaskDescriptionColumn())
        .Start(context =>
        {
            ProgressTask task = context.AddTask(Markup.Escape(title), maxValue: 1);
            return work((share, status) =>
            {
                task.Value = share;
                task.Description = Markup.Escape($"{title} {status}");
            });
        });

    private T WithPlainLines<T>(string title, Func<ProgressReport, T> work)
    {
        var sinceLastLine = Stopwatch.StartNew();
        return work((share, status) =>
        {
            lock (sinceLastLine)
            {
                if (sinceLastLine.Elapsed.TotalSeconds >= SecondsBetweenPlainLines)
                {
                    Error.WriteLine($"{title}: {share * 100:0}% {status}".TrimEnd());
                    sinceLastLine.Restart();
                }
            }
        });
    }
}
