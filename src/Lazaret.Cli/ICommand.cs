using System.CommandLine;
using Lazaret.Cli.Printing;
using Lazaret.Workflows;

namespace Lazaret.Cli;

/// <summary>One command of the tool: options in, a request to its job out. <see cref="Commands"/> gives it its name.</summary>
internal interface ICommand : ICommandDefinition
{
    /// <summary>Calls the job.</summary>
    JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation);

    /// <summary>Tells a person where the results are, after the job's text. By default the text is all.</summary>
    void Close(JobResult result, Terminal terminal)
    {
    }

    void ICommandDefinition.Execute(ParseResult arguments, IPrinter printer, CancellationToken cancellation) =>
        printer.Succeed(this, Run(arguments, printer, cancellation));
}
