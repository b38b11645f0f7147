using System.CommandLine;

namespace Lazaret.Cli.Inspect;

/// <summary>Shows how a file was understood: CSV on standard output, and words on standard error.</summary>
internal abstract class InspectCommand(string argument, string argumentDescription) : ICommand
{
    private readonly Argument<string> path = new(argument) { Description = argumentDescription };

    public abstract string Description { get; }

    public abstract string Example { get; }

    protected abstract IEnumerable<Option> Options { get; }

    public void Define(Command command)
    {
        command.Add(path);
        Options.ToList().ForEach(command.Add);
    }

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation) =>
        Show(arguments.GetRequiredValue(path), arguments, terminal);

    /// <summary>The period of a recording, in words.</summary>
    protected static string Period(DateOnly? origin, double firstHour, double lastHour)
    {
        string Moment(double hours) => origin?.ToDateTime(default) is { } midnight
            ? $"{midnight.AddSeconds(Math.Round(hours * 3600)):yyyy-MM-dd HH:mm:ss}"
            : $"second {hours * 3600:0.###}";
        return $"from {Moment(firstHour)} to {Moment(lastHour)} ({(lastHour - firstHour) / 24:0.##} days)";
    }

    protected abstract void Show(string path, ParseResult arguments, Terminal terminal);
}
