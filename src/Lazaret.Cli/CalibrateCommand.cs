using System.CommandLine;
using Lazaret.Workflows;

namespace Lazaret.Cli;

/// <summary><c>lazaret calibrate</c>.</summary>
internal sealed class CalibrateCommand : ICommand
{
    private readonly SharedOptions shared =
        new() { Rollouts = { Description = "Rollouts at each promising point of the search." } };
    private readonly Argument<string> scenario = new("SCENARIO") { Description = "A scenario file with a [calibration] table." };
    private readonly Option<string?> cases = Options.Text("--cases", "FILE", "The counts, in place of calibration.cases.");

    public string Description => "Fit a scenario's parameters to reported cases, and say how sure they are.";

    public string Example => "lazaret calibrate town.toml --out town-fit";

    public IEnumerable<Symbol> Symbols =>
        [scenario, cases, shared.Set, shared.Seed, shared.Rollouts, shared.Threads, .. shared.Output, shared.Resume];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new CalibrateRequest { Cases = arguments.GetValue(cases), Resume = arguments.GetValue(shared.Resume) };
        request = shared.WithScenario(request, arguments, arguments.GetValue(scenario));
        return CalibrateJob.Run(shared.WithOutput(request, arguments), sink, cancellation);
    }

    public void Close(JobResult result, Terminal terminal) => terminal.ShowPaths(result);
}
