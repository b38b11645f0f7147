using System.CommandLine;
using Lazaret.Workflows;

namespace Lazaret.Cli;

/// <summary>One command of the tool: options in, a request to its job out. <see cref="Commands"/> gives it its name.</summary>
internal interface ICommand
{
    /// <summary>What it does, for <c>--help</c>.</summary>
    string Description { get; }

    /// <summary>A whole command line that shows its use.</summary>
    string Example { get; }

    /// <summary>Its arguments and options, in the order of the help.</summary>
    IEnumerable<Symbol> Symbols { get; }

    /// <summary>Calls the job.</summary>
    JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation);

    /// <summary>Tells a person where the results are, after the job's text. By default the text is all.</summary>
    void Close(JobResult result, Terminal terminal)
    {
    }
}
