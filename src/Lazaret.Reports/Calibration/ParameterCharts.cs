using Lazaret.Reports.Charts;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Calibration;

/// <summary>A row of <c>estimates.csv</c>.</summary>
internal sealed record ShownParameter(
    string Key, double Estimate, double Low, double High, double Median, double Min, double Max, bool IsLog)
{
    /// <summary>The key as words, which can break across lines.</summary>
    public string Label => Key.Replace("transmission.", "").Replace('_', ' ').Replace(".", ": ");

    public Axis Axis => new(Label) { Log = IsLog };

    public static ShownParameter[] AllOf(ResultRows rows) => [.. rows.Texts("parameter").Select((key, i) =>
    {
        double Of(string column) => rows.Numbers(column)[i];
        bool isLog = rows.Texts("scale")[i] == "log";

        // In folders of release 0.1.0, low and high are stretched to hold the best fit.
        return new ShownParameter(key, Of("estimate"), Of("q05"), Of("q95"), Of("median"), Of("min"), Of("max"), isLog);
    })];
}

/// <summary>The sections of a calibration's report that are drawn over its parameters.</summary>
internal static class ParameterCharts
{
    private const int MostPairs = 6;

    public static void AddSearch(ReportPage page, ResultFiles files, ShownParameter[] parameters)
    {
        ResultRows evaluations = files.Read("evaluations");
        ResultRows surface = files.Read("loss_surface");
        double[] errors = evaluations.Numbers("rmse");
        Section section = page.Section("The search");
        if (parameters is [var only])
        {
            section.Add(new LineChart("The loss", only.Axis, new Axis("Error in cases") { Log = true },
            [
                new("Surrogate", surface.Numbers("x"), surface.Numbers("rmse")),
                new("Evaluations", evaluations.Numbers(only.Key), errors) { Style = SeriesStyle.Points, Size = 5 },
            ]));
        }
        else
        {
            section.Choice(
                from x in parameters
                from y in parameters
                let grid = surface.Where("x_parameter", x.Key).Where("y_parameter", y.Key)
                where grid.Count > 0
                select ($"{x.Label} and {y.Label}", (Chart)Contour(grid, evaluations, x, y, parameters.Length > 2)));
        }

        double[] numbers = evaluations.Numbers("evaluation");
        string[] censored = evaluations.Texts("censored");
        Series Errors(string name, bool stopped) =>
            new(name, numbers, [.. errors.Select((error, i) => (censored[i] != "0") == stopped ? error : double.NaN)]);
        Series[] byEnding = [Errors("Run to the end", false), Errors("Stopped early", true)];
        section.Add(new ScatterChart("Each evaluation's error", "Evaluation", new Axis("Error in cases") { Log = true }, byEnding)
        {
            Caption = "The true error of a point whose rollouts were stopped early is greater than shown.",
            Height = 380,
        });
    }

    public static void AddPosterior(ReportPage page, ResultFiles files, ShownParameter[] parameters)
    {
        if (!files.Has("posterior"))
        {
            return;
        }

        ResultRows draws = files.Read("posterior");
        ResultRows correlations = files.Read("correlations");
        Section section = page.Section(
            "The posterior",
            "These are the values at which single rollouts resemble the data, if all values between the bounds are "
            + "equally likely beforehand. "
            + $"The draws are worth {Words.Number(Math.Round(files.Number("effective_draws")))} independent ones.");
        foreach (ShownParameter parameter in parameters)
        {
            // On the scale and range of its prior, so that a flat histogram means that the data said nothing.
            double Scaled(double value) => parameter.IsLog ? Math.Log10(value) : value;
            var axis = new Axis(parameter.IsLog ? $"log₁₀ of {parameter.Label}" : parameter.Label)
            {
                Range = (Scaled(parameter.Min), Scaled(parameter.Max)),
                Mark = Scaled(parameter.Estimate),
                MarkLabel = "best fit",
            };
            section.Add(new Histogram(parameter.Key, axis, "Draws", [.. draws.Numbers(parameter.Key).Select(Scaled)]));
        }

        IEnumerable<(string, Chart)> pairs =
            from x in parameters
            from y in parameters
            from correlation in correlations.Where("parameter", x.Key).Where("other", y.Key).Numbers("correlation")
            orderby Math.Abs(correlation) descending
            let title = $"Draws of both, with correlation {Words.Number(Math.Round(correlation, 2))}"
            let points = new Series("Draws", draws.Numbers(x.Key), draws.Numbers(y.Key)) { Size = 3 }
            select ($"{x.Label} and {y.Label}", (Chart)new ScatterChart(title, x.Axis, y.Axis, [points, BestFit(x, y)]));
        section.Choice(pairs.Take(MostPairs));
        if (parameters.Length > 2)
        {
            section.Table(
                ["Parameter", "Other parameter", "Correlation"],
                correlations.Texts("parameter").Zip(correlations.Texts("other"), correlations.Numbers("correlation"))
                    .Select(row => new[] { row.First, row.Second, Words.Number(Math.Round(row.Third, 2)) }));
        }
    }

    private static Series BestFit(ShownParameter x, ShownParameter y) =>
        new("Best fit", [x.Estimate], [y.Estimate]) { ColorIndex = 1, Size = 12 };

    private static ContourChart Contour(ResultRows grid, ResultRows evaluations, ShownParameter x, ShownParameter y, bool isSlice)
    {
        // A whole-numbered parameter repeats its values along the grid.
        double[] xs = grid.Numbers("x");
        double[] ys = grid.Numbers("y");
        double[] errors = grid.Numbers("rmse");
        ILookup<(double, double), double> at = Enumerable.Range(0, grid.Count).ToLookup(i => (xs[i], ys[i]), i => errors[i]);
        xs = [.. xs.Distinct()];
        ys = [.. ys.Distinct()];
        double LogError(double column, double row) => Math.Log10(at[(column, row)].DefaultIfEmpty(double.NaN).Average());
        double[][] heights = [.. ys.Select(row => xs.Select(column => LogError(column, row)).ToArray())];
        return new ContourChart("The loss", x.Axis, xs, y.Axis, ys, "log₁₀ of the error in cases", heights)
        {
            Overlay =
            [
                new("Evaluations", evaluations.Numbers(x.Key), evaluations.Numbers(y.Key)) { Color = Palette.Ink, Size = 4 },
                BestFit(x, y),
            ],
            Caption = $"The surrogate's error{(isSlice ? ", with the other parameters at their best fit" : "")}. "
                + "It levels off where rollouts were stopped early.",
        };
    }
}
