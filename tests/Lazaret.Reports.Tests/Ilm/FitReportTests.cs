using Lazaret.Formats.Ilm;
using Lazaret.Formats.Results;
using Lazaret.Inference.Likelihood;
using Lazaret.Inference.ParticleFilters;
using Lazaret.Workflows;

namespace Lazaret.Reports.Tests.Ilm;

public class FitReportTests
{
    [Fact]
    public async Task The_report_of_a_fit_to_contacts_draws_the_fit_and_keeps_names_as_text()
    {
        using var temp = new TempFolder();
        var design = new CovariateDesign(["<b>frail</b>"], []);
        var outcomes = new ContactOutcomes(
            design,
            [.. Enumerable.Range(0, 600)
                .Select(i =>
                    new Trial([new WeightedContact(design.CellOf([i % 2]), 1 + (i % 3))], i % 10 is 0 or 1 or 3 or 5))]);

        SeenPage page = await Browser.Check(
            Write(temp, FitResults.ContactsKind, folder => FitResults.Write(folder, new ContactFit(outcomes), outcomes)));

        Assert.Equal(2, page.Charts.Count);
        Assert.Contains("The covariates matter", page.Text);
        Assert.Contains("relative rise in susceptibility with <b>frail</b>", page.Text);
    }

    [Fact]
    public async Task The_report_of_a_fit_to_cases_draws_the_fit_the_profile_and_the_traces()
    {
        using var temp = new TempFolder();
        var series = new CountSeries(
            [.. Enumerable.Range(1, 8).Select(day => new CaseCount(day, day, day + 1))],
            new DateOnly(2020, 3, 1).DayNumber,
            IsDated: true);
        var model =
            new SeirModel { Counts = series.Counts, Population = 500, Exposed = 10, Parameters = SeirModel.ParametersFor(null) };
        var settings = new SearchSettings { Starts = 3, Particles = 100, Iterations = 5, Filters = 3 };

        SeenPage page = await Browser.Check(
            Write(
                temp,
                FitResults.CasesKind,
                folder => FitResults.Write(folder, new CaseFit(model, settings, series.Name), series, settings)));

        Assert.Equal(5, page.Charts.Count);
        Assert.All(
            ["Monte Carlo error", "Reported and simulated counts", "Profile of beta", "Log-likelihood while searching"],
            text => Assert.Contains(text, page.Text));
    }

    private static string Write(TempFolder temp, string kind, Action<ResultFolder> write)
    {
        using (var folder = ResultFolder.Create(temp["fit"], kind, overwrite: false))
        {
            write(folder);
            folder.Commit();
        }

        return ReportJob.Run(new ReportRequest(temp["fit"])).Report!;
    }
}
