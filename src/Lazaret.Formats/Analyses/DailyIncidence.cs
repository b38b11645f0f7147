using Lazaret.Formats.Cases;

namespace Lazaret.Formats.Analyses;

/// <summary>New cases for every day from <paramref name="Start"/> on, as the estimators of R need them.</summary>
/// <param name="Start">The first day.</param>
/// <param name="Cases">NaN on a day that no report covers. The others add up to the new cases of the file.</param>
internal sealed record DailyIncidence(DateOnly Start, double[] Cases)
{
    // A correction of up to this many cases is taken from the latest ones, however few those were.
    private const double SmallCorrection = 10;

    /// <summary>Spreads each count evenly over its days. Nothing says when the cases of a first running total arose.</summary>
    public static DailyIncidence Of(CaseSeries series, string path, Action<Notice>? warn = null)
    {
        if (series.Counts == CaseCounts.Prevalence)
        {
            throw new InputException(
                Codes.ConflictingSettings,
                path,
                $"The reproduction number needs new cases, but {series.Source} counts the people in a state. "
                + $"Choose another with {Mention.Option("column")}, "
                + $"or if they are new cases, say so with {Mention.Option("counts")}.");
        }

        CaseReport[] reports = [.. series.Reports.Where(report => report.New is not null)];
        double[] counts = Corrected(reports, path, warn);
        DateOnly start = reports is [var first, ..] ? first.First : series.Last.AddDays(1);
        double[] cases = new double[series.Last.DayNumber - start.DayNumber + 1];
        Array.Fill(cases, double.NaN);
        foreach ((CaseReport report, double count) in reports.Zip(counts))
        {
            Array.Fill(cases, count / report.Days, report.First.DayNumber - start.DayNumber, report.Days);
        }

        return new DailyIncidence(start, cases);
    }

    /// <summary>The reports' new cases, with each fall of the total taken from the cases before it.</summary>
    private static double[] Corrected(CaseReport[] reports, string path, Action<Notice>? warn)
    {
        double[] counts = [.. reports.Select(report => report.New!.Value)];
        for (int i = 0; i < counts.Length; i++)
        {
            double fall = -counts[i];
            if (fall > SmallCorrection && (i == 0 || !(fall <= counts[i - 1])))
            {
                Revise(counts.AsSpan(0, i), reports[i], path, warn);
                counts[i] = double.NaN;
            }
            else if (fall > 0)
            {
                counts[i] = 0;
                TakeFromLatest(counts.AsSpan(0, i), fall);
            }
        }

        return counts;
    }

    private static void TakeFromLatest(Span<double> counts, double cases)
    {
        for (int i = counts.Length - 1; i >= 0 && cases > 0; i--)
        {
            double taken = double.IsNaN(counts[i]) ? 0 : Math.Min(cases, counts[i]);
            counts[i] -= taken;
            cases -= taken;
        }
    }

    // A large fall revises the whole past. Taken from the latest days, it would look like the epidemic's end.
    private static void Revise(Span<double> counts, CaseReport report, string path, Action<Notice>? warn)
    {
        double before = report.Cumulative - report.New!.Value;
        string fall = $"The total falls from {before} to {report.Cumulative} on {report.Last:O}";
        if (report.Cumulative < before / 2)
        {
            throw new InputException(
                Codes.BadValue, path, $"{fall}, which is too much for a correction. Mend it, or cut the file there.");
        }

        foreach (ref double count in counts)
        {
            count *= report.Cumulative / before;
        }

        warn?.Invoke(new Notice(
            Codes.RowsRepaired,
            path,
            $"{fall}. All earlier counts were lowered in proportion, and that date's own cases are missing."));
    }
}
