using System.CommandLine;
using Lazaret.Formats.Tables;
using Lazaret.Workflows;

namespace Lazaret.Cli.Analyze;

/// <summary><c>lazaret analyze sites</c>.</summary>
internal sealed class AnalyzeSites : ICommand
{
    private static readonly AnalyzeSitesRequest Usual = new("", "");

    private readonly SharedOptions shared = SharedOptions.ForAnalysis();
    private readonly Option<string> visits = Options.Required("--visits", "FILE", "A table of person, site, arrive, leave.");
    private readonly Option<string> positives =
        Options.Required("--positives", "FILE", "A table of person and, if known, the time of their positive test.");
    private readonly Option<string?> sites =
        Options.Text("--sites", "FILE", "A table of site, latitude, longitude and type, for the map.");
    private readonly Option<string?> from =
        Options.Text("--from", "DAY", "The first day, as a date or a number; the first visit's by default.");
    private readonly Option<string?> to = Options.Text("--to", "DAY", "The last day; the last visit's by default.");
    private readonly Option<int?> days = Options.Count(
        "--positive-days", $"Visits count on this many days before and after a positive test; {Usual.PositiveDays} by default.");
    private readonly Option<double?> rate = Options.Number(
        "--site-rate-per-hour", $"The rate of transmission; by default Lorch et al.'s {Usual.SiteRatePerHour} for Bern.");
    private readonly Option<DateOrder?> dateOrder = Options.DateOrder();
    private readonly Option<int?> stepSeconds = Options.StepSeconds();

    public string Description => "Rank sites by the probability of exposure, from the visits of people who tested positive.";

    public string Example =>
        "lazaret analyze sites --visits visits.csv --positives positives.csv --sites sites.csv --out hotspots";

    public IEnumerable<Symbol> Symbols =>
        [visits, positives, sites, from, to, days, rate, dateOrder, stepSeconds, .. shared.Output];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new AnalyzeSitesRequest(arguments.GetRequiredValue(visits), arguments.GetRequiredValue(positives))
        {
            Sites = arguments.GetValue(sites),
            From = arguments.GetValue(from),
            To = arguments.GetValue(to),
            PositiveDays = arguments.GetValue(days) ?? Usual.PositiveDays,
            SiteRatePerHour = arguments.GetValue(rate) ?? Usual.SiteRatePerHour,
            DateOrder = arguments.GetValue(dateOrder),
            StepSeconds = arguments.GetValue(stepSeconds),
        };
        return AnalyzeSitesJob.Run(shared.WithOutput(request, arguments), sink, cancellation);
    }

    public void Close(JobResult result, Terminal terminal) => terminal.ShowPathsAside(result);
}
