using System.CommandLine;
using Lazaret.Formats.Tables;
using Lazaret.Risk;
using Lazaret.Workflows;

namespace Lazaret.Cli.Risk;

/// <summary><c>lazaret risk</c>.</summary>
internal sealed class RiskCommand : ICommand
{
    private static readonly RiskRequest Usual = new();

    private readonly SharedOptions shared = new();
    private readonly Option<string[]> contacts =
        Options.Repeatable("--contacts", "FILE", "A table of start, end, a, b, or a 't i j' list.");
    private readonly Option<string[]> observations =
        Options.Repeatable("--observations", "FILE", "A table of person, time, kind, result.");
    private readonly Option<string?> people =
        Options.Text("--people", "FILE", "A table of person, with any of age, sex and other traits.");
    private readonly Option<RiskMethod?> method =
        Options.Choice<RiskMethod>("--method", "The estimator; sampling by default.");
    private readonly Option<string?> asOf =
        Options.Text("--as-of", "DATE", "Score at the end of this date, or at this time; use nothing later.");
    private readonly Option<string?> model =
        Options.Text("--model", "FILE", "A fit of the individual-level model, for --method ilm.");
    private readonly Option<string?> state = Options.Text("--state", "FILE", "Continue from a saved state.");
    private readonly Option<string?> saveState = Options.Text("--save-state", "FILE", "Save the state for the next day's files.");
    private readonly Option<int?> explain =
        Options.Count("--explain", $"How many of the highest scores get reasons; {Usual.Explain} by default.");
    private readonly Option<DateOrder?> dateOrder = Options.DateOrder();
    private readonly Option<int?> recordSeconds = Options.RecordSeconds();
    private readonly Option<int?> stepSeconds = Options.StepSeconds();

    public string Description => "Score each person's risk of being infectious from their contacts and tests.";

    public string Example => "lazaret risk --contacts contacts.csv --observations tests.csv --as-of 2020-03-14";

    public IEnumerable<Symbol> Symbols =>
    [
        contacts, observations, people, method, asOf, model, state, saveState, explain, dateOrder, recordSeconds,
        stepSeconds, shared.Set, shared.Seed, shared.Threads, .. shared.Output,
    ];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var request = new RiskRequest
        {
            Contacts = [.. arguments.GetValue(contacts) ?? []],
            Observations = [.. arguments.GetValue(observations) ?? []],
            People = arguments.GetValue(people),
            Method = arguments.GetValue(method),
            AsOf = arguments.GetValue(asOf),
            Model = arguments.GetValue(model),
            State = arguments.GetValue(state),
            SaveState = arguments.GetValue(saveState),
            Explain = arguments.GetValue(explain) ?? Usual.Explain,
            DateOrder = arguments.GetValue(dateOrder),
            RecordSeconds = arguments.GetValue(recordSeconds),
            StepSeconds = arguments.GetValue(stepSeconds),
            Set = arguments.GetValue(shared.Set) ?? [],
            Seed = arguments.GetValue(shared.Seed),
            Threads = arguments.GetValue(shared.Threads),
        };
        return RiskJob.Run(shared.WithOutput(request, arguments, "risk"), sink, cancellation);
    }

    public void Close(JobResult result, Terminal terminal) => terminal.ShowPaths(result);
}
