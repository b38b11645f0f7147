using System.CommandLine;
using Lazaret.Formats.Tables;
using Lazaret.Workflows;

namespace Lazaret.Cli.Inspect;

/// <summary><c>lazaret inspect visits</c>.</summary>
internal sealed class InspectVisits : ICommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A table of person, site, arrive, leave." };
    private readonly Option<DateOrder?> dateOrder = Options.DateOrder();
    private readonly Option<int?> stepSeconds = Options.StepSeconds();

    public string Description => "Print the people, sites, visits and hours of visits in a file.";

    public string Example => "lazaret inspect visits visits.csv";

    public IEnumerable<Symbol> Symbols => [file, dateOrder, stepSeconds];

    public JobResult Run(ParseResult arguments, IProgressSink sink, CancellationToken cancellation)
    {
        var reading = new RecordingReading
        {
            DateOrder = arguments.GetValue(dateOrder),
            StepSeconds = arguments.GetValue(stepSeconds),
        };
        return InspectJob.Visits(arguments.GetRequiredValue(file), reading, sink, cancellation);
    }
}
