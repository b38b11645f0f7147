using System.CommandLine;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Tables;

namespace Lazaret.Cli.Inspect;

/// <summary>The options of every command that reads a case file.</summary>
internal sealed class CaseFileOptions
{
    private readonly Option<string[]> where = new("--where")
    {
        Description = "Read only rows with this value; * adds up all. Repeatable.",
        HelpName = "COLUMN=VALUE",
    };

    private readonly Option<string?> column = new("--column") { Description = "The column of counts.", HelpName = "NAME" };
    private readonly Option<string?> dateColumn =
        new("--date-column") { Description = "The column of dates.", HelpName = "NAME" };
    private readonly Option<CaseCounts?> counts = SharedOptions.Choice<CaseCounts>("--counts", "What the numbers count.");
    private readonly Option<DateOrder?> dateOrder = SharedOptions.DateOrder();

    public IEnumerable<Option> All => [where, column, counts, dateColumn, dateOrder];

    public CaseOptions From(ParseResult arguments) => new()
    {
        Where = CaseOptions.ParseWhere(arguments.GetValue(where)),
        Column = arguments.GetValue(column),
        Counts = arguments.GetValue(counts),
        DateColumn = arguments.GetValue(dateColumn),
        DateOrder = arguments.GetValue(dateOrder),
    };
}
