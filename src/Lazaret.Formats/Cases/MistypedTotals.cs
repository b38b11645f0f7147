namespace Lazaret.Formats.Cases;

/// <summary>Finds running totals that the totals around them contradict. A correction lasts, and a slip does not.</summary>
internal static class MistypedTotals
{
    // A total that is off by less does no more harm than a late report.
    private const double LeastSlip = 5;

    /// <summary>Their positions.</summary>
    public static List<int> In(DatedCount[] counts)
    {
        int[] filled = [.. Enumerable.Range(0, counts.Length).Where(i => counts[i].Value is not null)];
        double[] totals = DatedCount.Values(counts);
        List<int> typos = [];
        List<double> sound = [0];
        for (int i = 0; i < totals.Length; i++)
        {
            if (IsDip(totals, i, sound) || IsSpike(totals, i, sound[^1]))
            {
                typos.Add(filled[i]);
            }
            else
            {
                sound.Add(totals[i]);
            }
        }

        return typos;
    }

    /// <summary>The series with a blank for each, and a warning.</summary>
    public static DatedCount[] Blanked(DatedCount[] counts, CaseNotices notices)
    {
        List<int> typos = In(counts);
        if (typos.Count > 0)
        {
            notices.Warn(
                Codes.RowsSkipped,
                $"The total on {notices.Dates([.. typos.Select(typo => counts[typo].Date)])} ({counts[typos[0]].Value}) "
                + "does not fit those around it, and was left out as mistyped.");
        }

        DatedCount[] blanked = [.. counts];
        typos.ForEach(typo => blanked[typo] = counts[typo] with { Value = null });
        if (DatedCount.Values(blanked) is [.., > 0 and var earlier, >= 100 and var before, var last]
            && last > 5 * before && before < 2 * earlier)
        {
            notices.Warn(Codes.DoubtfulData, $"The last total leaps from {before} to {last}. It was kept; check it.");
        }

        return blanked;
    }

    private static bool IsDip(double[] totals, int i, List<double> sound)
    {
        const int LongestDip = 7;
        double before = sound[^1];
        if (totals[i] > before - LeastSlip)
        {
            return false;
        }

        // A lost digit, or zeros for days without a report. At the end of the file nothing can undo them.
        double[] after = [.. totals.Skip(i).Take(LongestDip + 1).SkipWhile(total => total <= before / 2)];
        if (totals[i] <= before / 2)
        {
            return after is [var next, ..] ? next >= before : i == totals.Length - 1 || totals.Skip(i).All(total => total == 0);
        }

        return totals[i] < sound[^2] && i + 1 < totals.Length && totals[i + 1] >= before;
    }

    private static bool IsSpike(double[] totals, int i, double before)
    {
        if (i + 1 >= totals.Length || totals[i + 1] < before)
        {
            return false;
        }

        // The two totals after it go on from the one before it, and stay far below.
        double later = Math.Max(totals[i + 1], totals[Math.Min(i + 2, totals.Length - 1)]);
        bool isFollowed = i + 2 < totals.Length || i > 0;
        return isFollowed && totals[i] - later > Math.Max(LeastSlip, later - before);
    }
}
