using Lazaret.Analysis;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Analyses;

/// <summary>The report of <c>lazaret analyze offspring</c>.</summary>
internal sealed class OffspringReport : IReport
{
    public const string ResultKind = "offspring";

    public string Kind => ResultKind;

    public ReportPage Build(ResultFiles files)
    {
        Offspring offspring = files.Supplied<Offspring>();
        (IntervalEstimate r, IntervalEstimate k) = offspring.Fit;
        var page = new ReportPage("Secondary cases and superspreading")
        {
            Subtitle = $"{files.Text("source")} · {Words.Count(offspring.Counts.Observations, "case")}",
            Finding = offspring.Finding(),
            Caution = "These are estimates from a model that takes the cases as independent and "
                + "their secondary cases as all found. "
                + "Missed infections lower R, and tracing that favours large clusters lowers k.",
            KeyFigures = { KeyFigure.Of("Reproduction number R", r), KeyFigure.Of("Dispersion k", k) },
        };
        if (offspring.Counts.Observations > 0)
        {
            page.KeyFigures.Add(
                new("Infected nobody",
                    Words.Percent(offspring.Counts.Frequencies[0] / offspring.Counts.Observations), "of cases"));
            page.Section("The counts and their fit")
                .Add(offspring.Chart("Secondary cases per case", "cases", log: false))
                .Add(offspring.Chart("The tail, on a logarithmic scale", "cases", log: true));
        }

        string[] Row(string name, ChiSquaredTest test) =>
            [name, Words.Number(test.Statistic), Words.Number(test.DegreesOfFreedom), Words.PValue(test.PValue)];
        page.Section("Tests against Poisson",
            "If every case were equally infectious, the counts would be Poisson. A small p-value speaks against that.")
            .Table(
                ["Test", "Statistic", "Degrees of freedom", "p-value"],
                [Row("Chi-squared", offspring.GoodnessOfFit), Row("Variance", offspring.Variance)],
                "The chi-squared test needs three classes that each expect five cases.");
        return page;
    }
}
