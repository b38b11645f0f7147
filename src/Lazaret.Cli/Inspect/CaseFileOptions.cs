using System.CommandLine;
using Lazaret.Formats.Cases;
using Lazaret.Formats.Tables;
using Lazaret.Workflows;

namespace Lazaret.Cli.Inspect;

/// <summary>The options of every command that reads a case file.</summary>
internal sealed class CaseFileOptions
{
    private readonly Option<string[]> where =
        Options.Repeatable("--where", "COLUMN=VALUE", "Read only rows with this value; * adds up all.");
    private readonly Option<string?> column = Options.Text("--column", "NAME", "The column of counts.");
    private readonly Option<string?> dateColumn = Options.Text("--date-column", "NAME", "The column of dates.");
    private readonly Option<CaseCounts?> counts = Options.Choice<CaseCounts>("--counts", "What the numbers count.");
    private readonly Option<CasePeriod?> period = Options.Choice<CasePeriod>("--period", "The days that each count covers.");
    private readonly Option<DateOrder?> dateOrder = Options.DateOrder();

    public IEnumerable<Option> All => [where, column, counts, period, dateColumn, dateOrder];

    public CaseReading From(ParseResult arguments) => new()
    {
        Where = arguments.GetValue(where) ?? [],
        Column = arguments.GetValue(column),
        Counts = arguments.GetValue(counts),
        Period = arguments.GetValue(period),
        DateColumn = arguments.GetValue(dateColumn),
        DateOrder = arguments.GetValue(dateOrder),
    };
}
