namespace Lazaret.Formats.Cases;

/// <summary>Tells from a series' shape what its numbers count. They overrule the name of their column.</summary>
/// <param name="counts">The series, in order of date.</param>
/// <param name="source">Where it stands in the file, for the user.</param>
/// <param name="notices">Takes warnings.</param>
internal sealed class CountMeaning(DatedCount[] counts, string source, CaseNotices notices)
{
    private const int FewestToTell = 8, FewestFalls = 3, FewestNeverFalling = 21;

    private readonly double[] values = DatedCount.Values(counts);

    private static string Settle => $"Set counts ({Mention.Option("counts")})";

    /// <param name="named">What the column's name says, if anything.</param>
    public CaseCounts Given(CaseCounts? named)
    {
        int falls = Falls(values).Length;
        int changes = values.Zip(values.Skip(1)).Count(step => step.First != step.Second);
        if (named == CaseCounts.Cumulative && falls >= FewestFalls && falls * 4 >= changes && !OnlyStumbles())
        {
            bool isPrevalence = IsSmoothByDay();
            notices.Warn(
                Codes.ReadingGuessed,
                $"By its name, {source} holds running totals, but it falls in {falls:N0} of {values.Length - 1:N0} steps. "
                + $"It was read as {(isPrevalence ? "a prevalence" : "new cases")}. "
                + $"{Settle} to new, prevalence or cumulative to be sure.");
            return isPrevalence ? CaseCounts.Prevalence : CaseCounts.New;
        }

        if (named == CaseCounts.New && falls == 0 && values.Length >= FewestNeverFalling && RisesUnevenly() && Slows())
        {
            notices.Warn(
                Codes.ReadingGuessed,
                $"By its name, {source} holds new cases, but it never falls in {values.Length - 1:N0} uneven steps. "
                + $"It was read as running totals. {Settle} to new or cumulative to be sure.");
            return CaseCounts.Cumulative;
        }

        return named ?? Guess();
    }

    /// <summary>Whether a series that its column calls a total never falls.</summary>
    public static bool IsRunningTotal(CasePart part) =>
        DatedCount.Values(part.Counts) is var own && Falls(own).Length == 0 && own.Length > 1;

    private static (double Before, double After)[] Falls(double[] series) =>
        [.. series.Zip(series.Skip(1)).Where(step => step.Second < step.First)];

    /// <summary>New cases go up and down, whereas a running total falls rarely and by little.</summary>
    private CaseCounts Guess()
    {
        double[] sound = DatedCount.Values(counts.Except(MistypedTotals.In(counts).Select(typo => counts[typo])));
        bool hasTypo = sound.Length >= FewestToTell && (values.Length - sound.Length) * 20 <= values.Length
            && Falls(sound).Length == 0;
        (double Before, double After)[] falls = Falls(hasTypo ? sound : values);
        if (falls.Length * 4 >= values.Length || falls.Any(fall => fall.After <= fall.Before / 2))
        {
            return CaseCounts.New;
        }

        bool isTotal = values.Length >= FewestToTell && falls.Length * 8 <= values.Length && values[^1] > values[0];
        string often = Falls(values).Length == 0 ? "never" : "seldom";
        notices.Warn(
            Codes.ReadingGuessed,
            $"The file does not say what its numbers ({source}) count, and they {often} fall. "
            + $"They were read as {(isTotal ? "running totals" : "new cases")}. {Settle} to new or cumulative to be sure.");
        return isTotal ? CaseCounts.Cumulative : CaseCounts.New;
    }

    // A total that has stopped growing may be corrected often, but stays near its peak: within a tenth, or a few cases.
    private bool OnlyStumbles()
    {
        const double FewCases = 3;
        double peak = 0;
        int farBelow = 0;
        foreach (double value in values)
        {
            peak = Math.Max(peak, value);
            double slack = Math.Max(0.1 * peak, Math.Min(FewCases, peak / 3));
            farBelow += value < peak - slack ? 1 : 0;
        }

        return farBelow < FewestFalls;
    }

    // Daily new cases jump with the weekday and by chance. The number of people who are ill does not.
    private bool IsSmoothByDay()
    {
        double[] changes = [.. values.Zip(values.Skip(1), (a, b) => Math.Abs(b - a) / Math.Max(1, a)).Order()];
        bool isDaily = counts[^1].Date.DayNumber - counts[0].Date.DayNumber < 2 * counts.Length;
        return isDaily && values.Length >= FewestNeverFalling && changes[changes.Length / 2] < 0.04;
    }

    // New cases that are noisy enough to rise so unevenly would also fall now and then.
    private bool RisesUnevenly()
    {
        double[] rises = [.. values.Zip(values.Skip(1), (a, b) => b - a)];
        return Falls(rises).Count(fall => fall.After < (0.9 * fall.Before) - 1) * 4 >= rises.Length;
    }

    // Under steady exponential growth, new cases and their total look alike. Only a total must grow ever more slowly.
    private bool Slows()
    {
        double middle = values[values.Length / 2] + 1;
        double early = Math.Log(middle / (values[0] + 1));
        double late = Math.Log((values[^1] + 1) / middle);
        return late < early / 2;
    }
}
