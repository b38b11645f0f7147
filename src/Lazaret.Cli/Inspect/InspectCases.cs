using System.CommandLine;
using Lazaret.Formats;
using Lazaret.Formats.Cases;

namespace Lazaret.Cli.Inspect;

internal sealed class InspectCases() : InspectCommand("FILE", "A table of case counts.")
{
    private readonly CaseFileOptions caseFile = new();

    public override string Description => "Print a case series as it was read. Dates without a count are left out.";

    public override string Example => "lazaret inspect cases owid-covid-data.csv --where location=Germany";

    protected override IEnumerable<Option> Options => caseFile.All;

    protected override void Show(string path, ParseResult arguments, Terminal terminal)
    {
        CaseOptions options = caseFile.From(arguments);
        CaseSeries series = CaseFile.Read(path, options, terminal.Warn);
        string values = series.Counts == CaseCounts.Prevalence ? "prevalence" : "cumulative";
        terminal.Output.WriteLine($"{(series.IsDated ? "date" : "day")},{values}");
        foreach (CaseReport report in series.Reports)
        {
            string day = series.IsDated ? $"{report.Date:O}" : $"{report.Date.DayNumber - options.Start.DayNumber}";
            terminal.Output.WriteLine($"{day},{report.Cumulative:0.######}");
        }

        string meaning = series.Counts switch
        {
            CaseCounts.New => "new cases",
            CaseCounts.Cumulative => "running totals",
            CaseCounts.Prevalence => "a prevalence",
            _ => "a line list",
        };
        string steps = Plural.Count(series.Reports.Count, series.StepDays == 7 ? "week" : "day");
        terminal.Error.WriteLine($"Read {series.Source} as {meaning}: {steps} with a count, {series.Gaps:N0} missing.");
    }
}
