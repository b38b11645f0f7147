using Lazaret.Workflows;

namespace Lazaret.Cli.Printing;

/// <summary>Shows a command's course and its end, to a person or to another program.</summary>
internal interface IPrinter : IProgressSink
{
    void Succeed(ICommand command, JobResult result);

    /// <summary>A server answers at this address.</summary>
    void Listening(Uri address);

    /// <summary>A server has stopped because it was asked to.</summary>
    void Stopped();

    void Fail(Failure failure);
}
