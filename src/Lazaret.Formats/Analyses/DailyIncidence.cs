using Lazaret.Formats.Cases;

namespace Lazaret.Formats.Analyses;

/// <summary>New cases for every day from <paramref name="Start"/> on, as the estimators of R need them.</summary>
internal sealed record DailyIncidence(DateOnly Start, double[] Cases)
{
    /// <summary>
    /// Spreads a week's count, or a running total's rise over a gap, evenly over its days, and interpolates days
    /// whose new cases are missing. A total that is corrected downwards lowers the days just before it.
    /// </summary>
    public static DailyIncidence Of(CaseSeries series, string path)
    {
        bool isTotal = series.Counts == CaseCounts.Cumulative;
        if (series.Counts == CaseCounts.Prevalence)
        {
            throw new InputException(
                Codes.ConflictingSettings,
                path,
                $"The reproduction number needs new cases, but {series.Source} counts the people in a state. "
                + $"Choose another with {Mention.Option("column")}, or give {Mention.Option("counts", "new")}.");
        }

        double[] totals = [.. series.Reports.Select(report => report.Cumulative)];
        for (int i = totals.Length - 2; i >= 0; i--)
        {
            totals[i] = Math.Min(totals[i], totals[i + 1]);
        }

        // Nothing says when the cases of the first running total arose.
        DateOnly start = series.First.AddDays(isTotal ? 1 : 1 - series.StepDays);
        double[] cases = new double[series.Last.DayNumber - start.DayNumber + 1];
        for (int i = isTotal ? 1 : 0, filled = 0; i < totals.Length; i++)
        {
            int end = series.Reports[i].Date.DayNumber - start.DayNumber + 1;
            int first = isTotal ? filled : Math.Max(filled, end - series.StepDays);
            double perDay = (totals[i] - (i > 0 ? totals[i - 1] : 0)) / (end - first);
            Array.Fill(cases, perDay, first, end - first);
            for (int day = filled; day < first && series.Counts != CaseCounts.LineList; day++)
            {
                cases[day] = double.Lerp(cases[filled - 1], perDay, (day - filled + 1.0) / (first - filled + 1));
            }

            filled = end;
        }

        return new DailyIncidence(start, cases);
    }
}
