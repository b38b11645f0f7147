using Lazaret.Formats.Ilm;
using Lazaret.Reports.Pages;

namespace Lazaret.Reports.Ilm;

/// <summary>What the reports of both kinds of fit show.</summary>
internal static class FitPage
{
    public static KeyFigure Figure(string label, ResultRows row, Func<double, string> format)
    {
        double low = row.Numbers("low")[0];
        double high = row.Numbers("high")[0];
        return new KeyFigure(
            label,
            format(row.Numbers("estimate")[0]),
            double.IsNaN(high) ? row.Texts("note")[0] : $"95% interval {format(low)} to {format(high)}");
    }

    public static void Estimates(ReportPage page, ResultRows rows, string introduction)
    {
        string[] names = rows.Texts("parameter");
        string[] meanings = rows.Texts("meaning");
        string[] notes = rows.Texts("note");
        double[] values = rows.Numbers("estimate");
        double[] lows = rows.Numbers("low");
        double[] highs = rows.Numbers("high");
        page.Section("Estimates", introduction).Table(
            ["Parameter", "Estimate", "95% interval"],
            names.Select((name, i) => new[]
            {
                $"{name}\n{meanings[i]}{(notes[i] == "" ? "" : $" ({notes[i]})")}",
                Words.Number(values[i]),
                Words.Range(lows[i], double.IsNaN(lows[i]) || !double.IsNaN(highs[i]) ? highs[i] : double.PositiveInfinity),
            }));
    }

    public static void Models(ReportPage page, ResultFiles files)
    {
        ResultRows rows = files.Read("models");
        double[] logs = rows.Numbers("log_likelihood");
        double[] errors = rows.Numbers("monte_carlo_error");
        double[] aic = rows.Numbers("aic");
        double[] p = rows.Numbers("p_against_first");
        string[] counts = rows.Texts("parameters");
        static string Fixed(double value, string format) =>
            double.IsNaN(value) ? Words.Missing : value.ToString(format, null).Replace('-', '−');
        const string Introduction =
            "A lower AIC is better. The p-value is that of the likelihood-ratio test against the first model.";
        Section section = page.Section("Models compared", Introduction).Table(
            ["Model", "Parameters", "Log-likelihood", "AIC", "p"],
            rows.Texts("model").Select((model, i) => new[]
            {
                model,
                counts[i],
                Fixed(logs[i], "0.00") + (errors[i] > 0 ? $" ± {errors[i]:0.00}" : ""),
                Fixed(aic[i], "0.0"),
                Words.PValue(p[i]),
            }));
        section.Listing($"The model for the risk score ({IlmModelFile.Name})", files.Content(IlmModelFile.Name));
    }
}
