using System.CommandLine;
using Lazaret.Cli.Inspect;
using Lazaret.Workflows;

namespace Lazaret.Cli.Analyze;

/// <summary><c>lazaret analyze rt</c>.</summary>
internal sealed class AnalyzeRt : ICommand
{
    private static readonly AnalyzeRtRequest Usual = new("");

    private readonly SharedOptions shared = SharedOptions.ForAnalysis();
    private readonly Argument<string> file = new("FILE") { Description = "A table of case counts." };
    private readonly CaseFileOptions caseFile = new();
    private readonly Option<double?> mean = Options.Number(
        "--serial-interval-days", $"The mean serial interval in days; COVID-19's {Usual.SerialIntervalDays} by default.");
    private readonly Option<double?> sd = Options.Number(
        "--serial-interval-sd-days", $"Its standard deviation in days; {Usual.SerialIntervalSdDays} by default.");
    private readonly Option<int?> window =
        Options.Count("--window-days", $"The days that each estimate covers; {Usual.WindowDays} by default.");
    private readonly Option<double?> drift = Options.Number(
        "--drift", $"The standard deviation of R's daily change, for Bettencourt and Ribeiro; {Usual.Drift} by default.");

    public string Description => "Estimate the reproduction number over time from reported cases, by two methods.";

    public string Example => "lazaret analyze rt owid-covid-data.csv --where location=Germany --out rt";

    public IEnumerable<Symbol> Symbols => [file, .. caseFile.All, mean, sd, window, drift, .. shared.Output];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new AnalyzeRtRequest(arguments.GetRequiredValue(file))
        {
            Reading = caseFile.From(arguments),
            SerialIntervalDays = arguments.GetValue(mean) ?? Usual.SerialIntervalDays,
            SerialIntervalSdDays = arguments.GetValue(sd) ?? Usual.SerialIntervalSdDays,
            WindowDays = arguments.GetValue(window) ?? Usual.WindowDays,
            Drift = arguments.GetValue(drift) ?? Usual.Drift,
        };
        return AnalyzeRtJob.Run(shared.WithOutput(request, arguments), sink, cancellation);
    }

    public void Close(JobResult result, Terminal terminal) => terminal.ShowPathsAside(result);
}
