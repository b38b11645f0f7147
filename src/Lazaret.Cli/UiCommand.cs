using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Lazaret.Cli.Printing;
using Lazaret.Server.Workbench;

namespace Lazaret.Cli;

/// <summary><c>lazaret ui</c>.</summary>
internal sealed class UiCommand : ICommandDefinition
{
    private readonly Option<int?> port =
        Options.Count("--port", "The port to listen on; by default, or with 0, any that is free.");
    private readonly Option<bool> noBrowser = Options.Flag("--no-browser", "Only print the address.");

    public string Description => "Open the workbench in a browser: forms, a live preview and reports, for this folder.";

    public string Example => "lazaret ui";

    public IEnumerable<Symbol> Symbols => [port, noBrowser];

    public void Execute(ParseResult arguments, IPrinter printer, CancellationToken cancellation)
    {
        WorkbenchServer.RunAsync("", arguments.GetValue(port) ?? 0, printer, Listening, cancellation).GetAwaiter().GetResult();
        printer.Stopped();

        void Listening(Uri address, Uri invitation)
        {
            printer.Listening(address);
            printer.Note($"The workbench is at this address, for the files in {Environment.CurrentDirectory}. Ctrl+C stops it.");
            if (!arguments.GetValue(noBrowser) && !TryOpen(invitation))
            {
                printer.Note("No browser could be started. Open the address yourself.");
            }
        }
    }

    private static bool TryOpen(Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
