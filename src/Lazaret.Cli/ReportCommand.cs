using System.CommandLine;
using Lazaret.Reports;

namespace Lazaret.Cli;

internal sealed class ReportCommand : ICommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "A folder of results." };

    public string Description => "Rebuild report.html from a folder of results, and print its path.";

    public string Example => "lazaret report results/demo";

    public void Define(Command command) => command.Add(folder);

    public void Run(ParseResult arguments, Terminal terminal, CancellationToken cancellation) =>
        terminal.Output.WriteLine(Report.Write(arguments.GetRequiredValue(folder)));
}
