using System.CommandLine;
using Lazaret.Cli.Printing;

namespace Lazaret.Cli;

/// <summary>What <see cref="Commands"/> needs of a command. A server is one; all others are an <see cref="ICommand"/>.</summary>
internal interface ICommandDefinition
{
    /// <summary>What it does, for <c>--help</c>.</summary>
    string Description { get; }

    /// <summary>A whole command line that shows its use.</summary>
    string Example { get; }

    /// <summary>Its arguments and options, in the order of the help.</summary>
    IEnumerable<Symbol> Symbols { get; }

    /// <summary>Does the work and prints its end.</summary>
    void Execute(ParseResult arguments, IPrinter printer, CancellationToken cancellation);
}
