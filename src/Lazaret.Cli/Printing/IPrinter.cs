using Lazaret.Workflows;

namespace Lazaret.Cli.Printing;

/// <summary>Shows a command's course and its end, to a person or to another program.</summary>
internal interface IPrinter : IProgressSink
{
    void Succeed(ICommand command, JobResult result);

    void Fail(Failure failure);
}
