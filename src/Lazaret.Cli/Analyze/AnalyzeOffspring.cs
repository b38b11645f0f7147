using System.CommandLine;
using Lazaret.Analysis;
using Lazaret.Formats.Analyses;
using Lazaret.Inference;
using Lazaret.Reports;
using Lazaret.Reports.Analyses;

namespace Lazaret.Cli.Analyze;

internal sealed class AnalyzeOffspring() : AnalyzeCommand("offspring")
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "Each case's secondary cases, or a line list of case and infector.",
    };

    private readonly Option<string?> column = new("--column")
    {
        Description = "The column of secondary cases.",
        HelpName = "NAME",
    };

    public override string Description =>
        "Fit r and k of a negative binomial to secondary cases, and test them against Poisson.";

    public override string Example => "lazaret analyze offspring secondary-cases.csv --out offspring";

    protected override void AddInputs(Command command)
    {
        command.Add(file);
        command.Add(column);
    }

    protected override AnalysisResult Analyze(ParseResult arguments, Terminal terminal)
    {
        string path = arguments.GetRequiredValue(file);
        (OffspringCounts counts, string reading) = OffspringFile.Read(path, arguments.GetValue(column), terminal.Warn);
        var offspring = new Offspring(counts);
        (IntervalEstimate r, IntervalEstimate k) = offspring.Fit;
        (string Name, ChiSquaredTest Test)[] tests =
            [("chi_squared", offspring.GoodnessOfFit), ("variance", offspring.Variance)];
        terminal.Error.WriteLine(
            $"Read {counts.Observations:N0} cases with {counts.SecondaryCases:N0} secondary cases from {reading}.");
        terminal.Error.WriteLine(offspring.Finding());
        terminal.Error.WriteLine(
            $"p against Poisson: {Words.PValue(tests[0].Test.PValue)} (chi-squared test), "
            + $"{Words.PValue(tests[1].Test.PValue)} (variance test).");
        return new AnalysisResult(
            [path],
            new(EstimatesFile.Name, EstimatesFile.Columns, [Row("r", r), Row("k", k)]),
            new("tests.csv", ["test", "statistic", "degrees_of_freedom", "p_value"], tests.Select(
                test => (object?[])[test.Name, test.Test.Statistic, test.Test.DegreesOfFreedom, test.Test.PValue])),
            new("offspring.csv", ["secondary_cases", "count"], counts.Frequencies.ToArray().Index()
                .Where(row => row.Item > 0).Select(row => (object?[])[row.Index, row.Item])));
    }

    private static object?[] Row(string name, IntervalEstimate fit) =>
        EstimatesFile.Cells(new Estimate(name, "", fit.Value) { Low = fit.Low, High = fit.High });
}
