using System.Runtime.InteropServices;
using System.Text;
using Lazaret.Cli;

WarmUp.StartFor(args);
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

using var interrupted = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Commands.Run(args, new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected), interrupted.Token);

// The first signal lets the command tidy up. A second one ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}

// Unless it is declared, a generator of ASP.NET Core makes this class public.
internal sealed partial class Program;
