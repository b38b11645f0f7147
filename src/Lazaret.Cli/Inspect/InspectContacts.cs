using System.CommandLine;
using Lazaret.Formats;
using Lazaret.Formats.Recordings;
using Lazaret.Mobility;

namespace Lazaret.Cli.Inspect;

internal sealed class InspectContacts() : InspectCommand("FILE", "A table of start, end, a, b, or a 't i j' list.")
{
    private readonly ContactFileOptions contactFile = new();

    public override string Description => "Print the people, pairs and hours of contact in a file.";

    public override string Example => "lazaret inspect contacts hospital_lyon_contacts.dat.gz";

    protected override IEnumerable<Option> Options => contactFile.All;

    protected override void Show(string path, ParseResult arguments, Terminal terminal)
    {
        ContactLog log = ContactFile.Read(path, contactFile.From(arguments), terminal.Warn);
        (int pairs, double hours, double first, double last) = (0, 0, double.MaxValue, double.MinValue);
        RecordedContact previous = default;
        foreach (RecordedContact contact in log.Contacts.Span)
        {
            pairs += (contact.A, contact.B) == (previous.A, previous.B) ? 0 : 1;
            hours += contact.EndHours - contact.StartHours;
            (first, last, previous) = (Math.Min(first, contact.StartHours), Math.Max(last, contact.EndHours), contact);
        }

        terminal.Output.WriteLine("people,pairs,hours");
        terminal.Output.WriteLine($"{log.People.Count},{pairs},{hours:0.####}");
        terminal.Error.WriteLine(
            $"Read {Plural.Count(log.Contacts.Length, "unbroken contact")} {Period(log.Origin, first, last)}.");
    }
}
