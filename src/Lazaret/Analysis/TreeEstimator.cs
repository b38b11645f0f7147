namespace Lazaret.Analysis;

/// <summary>The true reproduction number by day: the mean secondary cases of those who became infectious around it.</summary>
internal static class TreeEstimator
{
    private const int HalfWindowDays = 3;
    private const double LeastCases = 10;
    private const double MostUnfinishedShare = 0.25;

    /// <summary>Each argument is a total for each day of becoming infectious. The interval takes cases as independent.</summary>
    /// <param name="cases">The cases.</param>
    /// <param name="secondary">Their secondary cases.</param>
    /// <param name="squares">The squares of each one's secondary cases.</param>
    /// <param name="unfinished">Those still infectious at the end of the run.</param>
    public static IntervalEstimate[] Estimate(double[] cases, double[] secondary, double[] squares, double[] unfinished) =>
        [.. cases.Select((_, day) =>
        {
            double Total(double[] values) => values.Take(Math.Max(0, day - HalfWindowDays)..(day + HalfWindowDays + 1)).Sum();
            double n = Total(cases), mean = Total(secondary) / n;
            double margin = IntervalEstimate.Z * Math.Sqrt(Math.Max(0, (Total(squares) / n) - (mean * mean)) / (n - 1));
            return n < LeastCases || Total(unfinished) > MostUnfinishedShare * n ? IntervalEstimate.Undefined
                : new IntervalEstimate(mean, Math.Max(0, mean - margin), mean + margin);
        })];
}
