using Lazaret.Analysis;
using Lazaret.Reports.Charts;

namespace Lazaret.Reports.Analyses;

/// <summary>Counts of secondary cases with their fit and tests, in words and figures.</summary>
internal sealed record Offspring(
    OffspringCounts Counts, NegativeBinomialFit Fit, ChiSquaredTest GoodnessOfFit, ChiSquaredTest Variance)
{
    private const double Significance = 0.05;
    private const int MostColumns = 60;

    public string Finding() => Counts.SecondaryCases == 0 ? "No case infected anybody."
        : $"A case infected {Words.Number(Fit.R.Value)} others on average, "
        + $"and {Words.Percent(Counts.ShareCausing(0.8))} of cases caused 80% of the infections. "
        // The variance test is one-sided, so it can reject while the interval of k still holds the Poisson.
        + (Variance.PValue < Significance && double.IsFinite(Fit.K.High)
            ? $"That is more uneven than chance would make it (k = {Words.Number(Fit.K.Value)}; "
            + "the smaller k, the more superspreading)."
            : "Chance alone could make it that uneven: the counts do not show superspreading.");

    /// <param name="title">The chart's title.</param>
    /// <param name="units">What was counted, such as "cases".</param>
    /// <param name="log">Whether the scale is logarithmic, which shows the tail.</param>
    public Chart Chart(string title, string units, bool log)
    {
        int length = Math.Max(4, Counts.Frequencies.Length), width = (length + MostColumns - 1) / MostColumns;
        int[] firsts = [.. Enumerable.Range(0, (length + width - 1) / width).Select(bin => bin * width)];
        double[] x = [.. firsts.Select(first => first + ((width - 1) / 2.0))];
        double[] Binned(Func<int, double> share) => [.. firsts.Select(first => Enumerable.Range(first, width).Sum(share))];
        double[] observed =
            Binned(count => count < Counts.Frequencies.Length ? Counts.Frequencies[count] / Counts.Observations : 0);
        var y = new Axis($"Share of {units}{(log ? ", log scale" : "")}")
        {
            Percent = true,
            Log = log,
            FromZero = true,
            Range = log ? (observed.Where(share => share > 0).Min() / 3, 1.2) : null
        };
        double[] Expected(double k) => Binned(count => NegativeBinomialFit.Probability(count, Counts.Mean, k));
        return new LineChart(title, "Secondary cases", y,
        [
            new("Counted", x, observed) { Style = SeriesStyle.Columns, Color = Palette.Pale },
            new("Negative binomial", x, Expected(Fit.K.Value)) { Style = SeriesStyle.LineAndPoints, ColorIndex = 0 },
            new("Poisson", x, Expected(double.PositiveInfinity)) { Style = SeriesStyle.Dashed, ColorIndex = 1 },
        ])
        {
            Caption = $"{Words.Number(Counts.Observations)} {units}; R = {Words.Estimate(Fit.R)}, k = {Words.Estimate(Fit.K)}."
                + (width > 1 ? $" A column joins {width} counts." : ""),
        };
    }
}
