using Lazaret.Formats.Ilm;
using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Ilm;

/// <summary>The page of <c>fit cases</c>.</summary>
internal sealed class CaseFitReport : IReport
{
    private const int MostTraces = 30;

    // Showing more of a profile below its cutoff would flatten the part that matters.
    private const double DeepestShown = 3;

    public string Kind => FitResults.CasesKind;

    public ReportPage Build(ResultFiles files)
    {
        ResultRows fit = files.Read("fit");
        ResultRows estimates = files.Read("estimates");
        var page = new ReportPage("A compartment model fitted to cases")
        {
            Subtitle = $"{files.Text("file")}: {Words.Count(fit.Count, "count")} among "
                + $"{Words.People(files.Number("model.population"))}, "
                + $"{files.Text("model.reporting")} reporting, {Words.Count(files.Number("search.particles"), "particle")}",
            Finding = files.Texts("findings").LastOrDefault(""),
            Caution = "The intervals take the fixed parameters and the numbers infected at the start as known, "
                + "and the population as evenly mixed.",
        };
        page.Notes.AddRange(files.Texts("warnings"));
        page.KeyFigures.Add(new KeyFigure(
            "Log-likelihood",
            Words.Number(files.Number("log_likelihood")),
            $"Monte Carlo error {Words.Number(files.Read("models").Numbers("monte_carlo_error")[^1])}"));
        (string, string)[] headlines =
        [
            ("chance_per_contact", "Chance that a contact transmits"),
            ("beta", "Transmission rate per day"),
        ];
        foreach ((string name, string label) in headlines)
        {
            if (estimates.Where("parameter", name) is { Count: 1 } row)
            {
                page.KeyFigures.Add(FitPage.Figure(label, row, name == "beta" ? Words.Number : Words.Percent));
            }
        }

        AddFit(page, fit);
        FitPage.Estimates(
            page,
            estimates,
            "Intervals come from the profile likelihood. An unbounded side reached the limit of the search without a "
            + "clear fall.");
        if (files.Has("profiles"))
        {
            AddProfiles(page, files.Read("profiles"));
        }

        FitPage.Models(page, files);
        if (files.Has("traces"))
        {
            AddTraces(page, files.Read("searches"), files.Read("traces"));
        }

        return page;
    }

    private static void AddFit(ReportPage page, ResultRows fit)
    {
        double[] days = fit.Numbers("day");
        bool isDated = DateOnly.TryParse(fit.Texts("date")[0], out DateOnly first);
        Axis time = isDated ? Axis.Dates(first.AddDays(-(int)days[0])) : "Day";
        var simulated = new Series("Simulated", days, fit.Numbers("mean"))
        {
            Low = fit.Numbers("low"),
            High = fit.Numbers("high"),
        };
        var reported = new Series("Reported", days, fit.Numbers("observed")) { Style = SeriesStyle.Points, Color = Palette.Ink };
        var effective = new Series("", days, fit.Numbers("effective_particles")) { Style = SeriesStyle.LineAndPoints };
        page.Section("The fit against the data")
            .Add(new LineChart("Reported and simulated counts", time, Axis.Counts("Count"), [simulated, reported])
            {
                Caption = "The mean and 95% range of fresh simulations at the estimate, which do not see the counts.",
            })
            .Add(new LineChart("Particles that carried weight", time, new Axis("Effective particles") { Log = true }, [effective])
            {
                Caption = "A dip marks a count that the model finds hard to explain.",
            });
    }

    private static void AddProfiles(ReportPage page, ResultRows profiles)
    {
        Section section = page.Section(
            "Profiles",
            "The best log-likelihood with one parameter held. Where a curve stays above the dotted line, the counts "
            + "do not rule those values out.");
        foreach ((string name, ResultRows rows) in profiles.GroupBy("parameter"))
        {
            double cutoff = rows.Numbers("cutoff")[0];
            double[] logs = rows.Numbers("log_likelihood");
            double[] errors = rows.Numbers("monte_carlo_error");
            var height = new Axis("Log-likelihood")
            {
                Mark = cutoff,
                MarkLabel = "95% cutoff",
                Range = (cutoff - DeepestShown, logs.Max() + 1),
            };
            var profile = new Series("", rows.Numbers("value"), logs)
            {
                Style = SeriesStyle.LineAndPoints,
                Low = [.. logs.Zip(errors, (value, error) => value - (2 * error))],
                High = [.. logs.Zip(errors, (value, error) => value + (2 * error))],
            };
            section.Add(new LineChart($"Profile of {name}", new Axis(name) { Log = true }, height, [profile]));
        }
    }

    private static void AddTraces(ReportPage page, ResultRows searches, ResultRows traces)
    {
        // The best search is drawn last, on top of the others.
        IEnumerable<string> bestLast = searches.Texts("search").Take(MostTraces).Reverse();
        ResultRows[] shown = [.. bestLast.Select(search => traces.Where("search", search))];
        Series Trace(int i, string column) => new("", shown[i].Numbers("iteration"), shown[i].Numbers(column))
        {
            ColorIndex = 0,
            Color = i == shown.Length - 1 ? null : Palette.Grey,
            Size = i == shown.Length - 1 ? 2.5 : 0.8,
        };
        LineChart Traces(string column, Axis axis) =>
            new(axis.Title, "Iteration", axis, [.. shown.Select((_, i) => Trace(i, column))]);
        string which = shown.Length < searches.Count ? $"The {shown.Length} best of {searches.Count} searches" : "Each search";
        string introduction = $"{which}, with the best in colour. The log-likelihoods should level off together. "
            + "Parameters that stay apart are ones that the counts do not determine.";
        page.Section("Convergence", introduction)
            .Add(Traces("log_likelihood", "Log-likelihood while searching"))
            .Choice(traces.Columns.Skip(3).Select(name => (name, (Chart)Traces(name, new Axis(name) { Log = true }))));
    }
}
