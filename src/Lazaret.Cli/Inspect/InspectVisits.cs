using System.CommandLine;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tables;
using Lazaret.Mobility;

namespace Lazaret.Cli.Inspect;

internal sealed class InspectVisits() : InspectCommand("FILE", "A table of person, site, arrive, leave.")
{
    private readonly Option<DateOrder?> dateOrder = SharedOptions.DateOrder();

    public override string Description => "Print the people, sites, visits and hours of visits in a file.";

    public override string Example => "lazaret inspect visits visits.csv";

    protected override IEnumerable<Option> Options => [dateOrder];

    protected override void Show(string path, ParseResult arguments, Terminal terminal)
    {
        VisitLog log = VisitFile.Read(
            path, new RecordingOptions { DateOrder = arguments.GetValue(dateOrder) }, terminal.Warn);
        (double hours, double first, double last) = (0, double.MaxValue, double.MinValue);
        foreach (RecordedVisit visit in log.Visits.Span)
        {
            hours += visit.LeaveHours - visit.ArriveHours;
            (first, last) = (Math.Min(first, visit.ArriveHours), Math.Max(last, visit.LeaveHours));
        }

        terminal.Output.WriteLine("people,sites,visits,hours");
        terminal.Output.WriteLine($"{log.People.Count},{log.Sites.Count},{log.Visits.Length},{hours:0.####}");
        terminal.Error.WriteLine($"Read visits {Period(log.Origin, first, last)}.");
    }
}
