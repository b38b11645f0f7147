using System.CommandLine;
using Lazaret.Cli.Printing;
using Lazaret.Risk;
using Lazaret.Server.Service;
using Lazaret.Workflows;

namespace Lazaret.Cli.Risk;

/// <summary><c>lazaret serve</c>.</summary>
internal sealed class ServeCommand : ICommandDefinition
{
    private static readonly ServiceRequest Usual = new();

    private readonly SharedOptions shared =
        new() { Threads = { Description = "Threads to score on; all cores but one by default." } };
    private readonly Option<string?> data =
        Options.Text("--data", "DIR", "The folder of the embedded store; made if it is missing.");
    private readonly Option<string?> database =
        Options.Text("--database", "URL", "Store in PostgreSQL instead: postgresql://USER@HOST/NAME.");
    private readonly Option<int?> port =
        Options.Count("--port", $"The port; {Usual.Port} by default, and 0 for any that is free.");
    private readonly Option<string?> address = Options.Text("--address", "IP", $"Where to listen; {Usual.Address} by default.");
    private readonly Option<string?> certificate =
        Options.Text("--certificate", "FILE", "Serve over TLS with this PEM certificate.");
    private readonly Option<string?> key = Options.Text("--key", "FILE", "Its private key, if that is in another file.");
    private readonly Option<bool> behindProxy = Options.Flag("--behind-proxy", "Declare that a proxy in front provides TLS.");
    private readonly Option<double?> scoreMinutes =
        Options.Number("--score-minutes", $"Score this often if records changed; {Usual.ScoreMinutes} by default, 0 for never.");
    private readonly Option<int?> keepDays =
        Options.Count("--keep-days", "Delete records this long after they arrive; the method's window by default.");
    private readonly Option<int?> rateLimit =
        Options.Count("--rate-limit", $"The requests a second of each source; {Usual.RateLimit} by default.");
    private readonly Option<RiskMethod?> method = Options.Choice<RiskMethod>("--method", "The estimator; sampling by default.");
    private readonly Option<string?> model =
        Options.Text("--model", "FILE", "A fit of the individual-level model, for --method ilm.");

    public string Description =>
        $"Take records over HTTP, and serve each person's risk. The operator's token is {ServiceRequest.TokenVariable}.";

    public string Example => "lazaret serve --data ward";

    public IEnumerable<Symbol> Symbols =>
    [
        data, database, port, address, certificate, key, behindProxy, scoreMinutes, keepDays, rateLimit, method, model,
        shared.Set, shared.Seed, shared.Threads,
    ];

    public void Execute(ParseResult arguments, IPrinter printer, CancellationToken cancellation)
    {
        string? token = Environment.GetEnvironmentVariable(ServiceRequest.TokenVariable);
        var request = new ServiceRequest
        {
            Data = arguments.GetValue(data),
            Database = arguments.GetValue(database),
            Port = arguments.GetValue(port) ?? Usual.Port,
            Address = arguments.GetValue(address) ?? Usual.Address,
            Certificate = arguments.GetValue(certificate),
            Key = arguments.GetValue(key),
            BehindProxy = arguments.GetValue(behindProxy),
            Token = string.IsNullOrWhiteSpace(token) ? null : token.Trim(),
            ScoreMinutes = arguments.GetValue(scoreMinutes) ?? Usual.ScoreMinutes,
            KeepDays = arguments.GetValue(keepDays),
            RateLimit = arguments.GetValue(rateLimit) ?? Usual.RateLimit,
            Scoring = new RiskRequest
            {
                Method = arguments.GetValue(method),
                Model = arguments.GetValue(model),
                Set = arguments.GetValue(shared.Set) ?? [],
                Seed = arguments.GetValue(shared.Seed),
                Threads = arguments.GetValue(shared.Threads),
            },
        };
        RiskService.RunAsync(request, printer, printer.Listening, cancellation).GetAwaiter().GetResult();
        printer.Stopped();
    }
}
