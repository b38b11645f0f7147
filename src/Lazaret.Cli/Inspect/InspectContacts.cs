using System.CommandLine;
using Lazaret.Formats.Tables;
using Lazaret.Workflows;

namespace Lazaret.Cli.Inspect;

/// <summary><c>lazaret inspect contacts</c>.</summary>
internal sealed class InspectContacts : ICommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A table of start, end, a, b, or a 't i j' list." };
    private readonly Option<DateOrder?> dateOrder = Options.DateOrder();
    private readonly Option<int?> recordSeconds = Options.RecordSeconds();
    private readonly Option<int?> stepSeconds = Options.StepSeconds();

    public string Description => "Print the people, pairs and hours of contact in a file.";

    public string Example => "lazaret inspect contacts hospital_lyon_contacts.dat.gz";

    public IEnumerable<Symbol> Symbols => [file, dateOrder, recordSeconds, stepSeconds];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var reading = new RecordingReading
        {
            DateOrder = arguments.GetValue(dateOrder),
            StepSeconds = arguments.GetValue(stepSeconds),
            RecordSeconds = arguments.GetValue(recordSeconds),
        };
        return InspectJob.Contacts(arguments.GetRequiredValue(file), reading, sink, cancellation);
    }
}
