namespace Lazaret.Analysis;

/// <summary>Days without a count, written as NaN. Their cases still infect others, but are no evidence of growth.</summary>
internal static class MissingDays
{
    /// <summary>The series with a straight line across each gap, and level before the first count and after the last.</summary>
    public static double[] Bridged(IReadOnlyList<double> cases)
    {
        double[] bridged = [.. cases];
        int before = -1;
        for (int day = 0; day <= bridged.Length; day++)
        {
            if (day < bridged.Length && double.IsNaN(bridged[day]))
            {
                continue;
            }

            double to = day < bridged.Length ? bridged[day] : before >= 0 ? bridged[before] : 0;
            double from = before >= 0 ? bridged[before] : to;
            for (int inside = before + 1; inside < day; inside++)
            {
                bridged[inside] = double.Lerp(from, to, (inside - before) / (double)(day - before));
            }

            before = day;
        }

        return bridged;
    }
}
