using System.CommandLine;

namespace Lazaret.Cli;

/// <summary>One command of the tool. <see cref="Commands"/> gives it its name.</summary>
internal interface ICommand
{
    /// <summary>What it does, for <c>--help</c>.</summary>
    string Description { get; }

    /// <summary>A whole command line that shows its use.</summary>
    string Example { get; }

    /// <summary>Adds its arguments and options.</summary>
    void Define(Command command);

    /// <summary>Does the work. Bad input throws <see cref="InputException"/>.</summary>
    void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation);
}
