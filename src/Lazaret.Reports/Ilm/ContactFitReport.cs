using Lazaret.Analysis;
using Lazaret.Formats.Ilm;
using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Ilm;

/// <summary>The page of <c>fit contacts</c>.</summary>
internal sealed class ContactFitReport : IReport
{
    public string Kind => FitResults.ContactsKind;

    public ReportPage Build(ResultFiles files)
    {
        string unit = files.Text("kernel") switch { "hazard" => "unit of hazard", "duration" => "hour", _ => "close contact" };
        var page = new ReportPage("Transmission in contacts")
        {
            Subtitle = $"{files.Text("file")}: "
                + $"{Words.Count(files.Number("trials"), files.Text("pooled") == "true" ? "person-day" : "contact")}, "
                + Words.Count(files.Number("infected"), "infection"),
            Finding = string.Join(' ', files.Texts("findings")),
            Caution = "These are associations in the recorded contacts, which are taken to be independent. "
                + "A covariate's effect may be that of something left out.",
        };
        page.Notes.AddRange(files.Texts("warnings"));
        ResultRows estimates = files.Read("estimates");

        // The factors beside it are the product form's, so the base rate is too.
        string[] names = estimates.Texts("parameter");
        ResultRows baseRate = estimates.Where("parameter", names.Contains("a0_b0") ? "a0_b0" : names[0]);
        page.KeyFigures.Add(FitPage.Figure($"Base rate per {unit}", baseRate, Words.Number));
        static bool IsRatio(string parameter) => parameter.Contains("_over_", StringComparison.Ordinal);
        foreach ((_, ResultRows row) in estimates.GroupBy("parameter").Where(group => IsRatio(group.Key)).Take(3))
        {
            string label = row.Texts("meaning")[0].Replace("relative rise in", "Factor on", StringComparison.Ordinal);
            page.KeyFigures.Add(FitPage.Figure(label, row, ratio => $"×\u00a0{Words.Number(1 + ratio)}"));
        }

        FitPage.Estimates(
            page,
            estimates,
            $"A contact infects with chance 1 − exp(−weight × rate). Rates are per {unit}. "
            + "The coefficients c add up to the rate in the free form; the other rows belong to the product form.");
        Section fit = page.Section("The fit against the data", "The lines on the observed shares are 95% Wilson intervals.");
        foreach ((string by, ResultRows groups) in files.Read("groups").GroupBy("by"))
        {
            fit.Add(Shares(by, groups));
        }

        FitPage.Models(page, files);
        return page;
    }

    private static BarChart Shares(string by, ResultRows groups)
    {
        const double Z = IntervalEstimate.Z;
        double[] trials = groups.Numbers("trials");
        double[] Share(string column) => [.. groups.Numbers(column).Zip(trials, (count, all) => count / all)];
        double[] observed = Share("infected");
        double[] Wilson(int side) => [.. observed.Zip(trials, (p, n) =>
        {
            double centre = p + (Z * Z / (2 * n));
            double spread = Math.Sqrt((p * (1 - p) / n) + (Z * Z / (4 * n * n)));
            return (centre + (side * Z * spread)) / (1 + (Z * Z / n));
        })];
        return new BarChart(
            $"Share infected, by {by}",
            groups.Texts("group"),
            new Axis("Share infected") { Percent = true, FromZero = true },
            [
                new Bars("Observed", observed) { Low = Wilson(-1), High = Wilson(1) },
                new Bars("Free form", Share("expected")),
                new Bars("Product form", Share("expected_product")),
            ])
        {
            Wide = true,
        };
    }
}
