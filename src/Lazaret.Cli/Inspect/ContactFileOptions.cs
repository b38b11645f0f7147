using System.CommandLine;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tables;

namespace Lazaret.Cli.Inspect;

/// <summary>The options of every command that reads a contact file.</summary>
internal sealed class ContactFileOptions
{
    private static readonly ContactOptions Usual = new();

    private readonly Option<DateOrder?> dateOrder = SharedOptions.DateOrder();
    private readonly Option<int?> recordSeconds = SharedOptions.Count(
        "--record-seconds",
        $"The seconds that a row of a 't i j' list covers; {Usual.RecordSeconds} by default.",
        ContactOptions.MostRecordSeconds);

    public IEnumerable<Option> All => [dateOrder, recordSeconds];

    public ContactOptions From(ParseResult arguments) => new()
    {
        DateOrder = arguments.GetValue(dateOrder),
        RecordSeconds = arguments.GetValue(recordSeconds) ?? Usual.RecordSeconds,
    };
}
