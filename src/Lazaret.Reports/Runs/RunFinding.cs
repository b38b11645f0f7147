using Lazaret.Formats;

namespace Lazaret.Reports.Runs;

/// <summary>A run's result in words. It speaks of every harm, because shielding or a vaccine may change deaths alone.</summary>
internal static class RunFinding
{
    private const int MostNamed = 3;

    public static string Of(RunResults run) => $"{Burden(run)} {Comparison(run)}".TrimEnd();

    /// <summary>The arms by name, or their number if they are many.</summary>
    public static string Named(IReadOnlyList<ArmResults> arms) => arms.Count > MostNamed
        ? Words.Count(arms.Count, "arm") : Words.List([.. arms.Select(arm => Words.Quoted(arm.Name))]);

    private static string Burden(RunResults run)
    {
        ArmResults first = run.First;
        double infected = first[Outcome.Infections].Mean;
        double share = infected / first.People;
        string extent = share <= 1 ? $"{Words.Percent(share)} of the population" : $"{Words.Number(share)} for each person";
        string[] harms = [.. run.Present(Outcome.Harms).Select(harm =>
            harm == Outcome.Infections ? $"{Words.Count(infected, "infection")} ({extent})"
            : harm == Outcome.Deaths ? Words.Count(first[harm].Mean, "death")
            : $"a peak of {Words.Number(first[harm].Mean)} in hospital")];
        return $"{run.Opening("The")} model gives {Words.List(harms)} in {Words.Count(first.Days, "day")}"
            + (first.Rollouts > 1 ? ", on average." : ".");
    }

    private static string Comparison(RunResults run)
    {
        if (run.Best is not { } best)
        {
            return "";
        }

        if (double.IsNaN(best[Outcome.Infections].Difference.Low))
        {
            return $"The arm {Words.Quoted(best.Name)} has {Words.Count(best[Outcome.Infections].Mean, "infection")}"
                + $"{(run.Arms.Count > 2 ? ", the fewest of the other arms" : "")}. "
                + "One rollout cannot tell whether the arms truly differ.";
        }

        if (run.Arms.Count == 2)
        {
            return $"The arm {Words.Quoted(best.Name)} has {Changes(run, best)}.";
        }

        string Others(string opening, Func<ArmResults, bool> holds) =>
            run.Arms.Skip(1).Where(arm => !run.Leaders.Contains(arm) && holds(arm)).ToArray() is { Length: > 0 } arms
                ? $" {opening} {Named(arms)}." : "";
        IEnumerable<string> leaders = run.Leaders.Select(leader =>
            $"The arm {Words.Quoted(leader.Key.Name)} does best"
            + (run.Leaders.Count > 1 ? $" on {Words.List([.. leader.Select(Subject)])}" : "")
            + $", with {Changes(run, leader.Key)}.");
        string leading = string.Join(' ', leaders.DefaultIfEmpty("No other arm does clearly better."));
        static bool IsLikeFirst(ArmResults arm) => !Outcome.Harms.Any(harm => arm[harm].Differs);
        return leading
            + (run.Leaders.Count == 0 ? "" : Others("There is no clear difference for", IsLikeFirst))
            + Others("There are clearly more infections in", arm => arm[Outcome.Infections].IsHigher)
            + Others("There are clearly more deaths in", arm => arm[Outcome.Deaths].IsHigher);
    }

    private static string Changes(RunResults run, ArmResults arm)
    {
        bool IsTold(Outcome harm) => arm[harm].Differs || run.Leaders[arm].Contains(harm);
        ILookup<bool, Outcome> isTold = run.Present(Outcome.Harms).ToLookup(IsTold);
        string told = Words.List([.. isTold[true].Select(harm => Change(harm, arm[harm]))]);
        string unclear = $"no clear difference in {Words.List([.. isTold[false].Select(Subject)], "or")}";
        return !isTold.Contains(false) ? told : told == "" ? unclear : $"{told}, but {unclear}";
    }

    // A rise of more than the whole reads better as a count than as a percentage.
    private static string Change(Outcome harm, Summary arm)
    {
        double change = arm.Difference.Value;
        double size = Math.Abs(change);
        double first = arm.Mean - change;
        bool isShare = change <= first;
        string amount = isShare ? Words.Percent(size / first) : Words.Number(size);
        string noun = Plural.Noun(isShare ? 2 : size, harm == Outcome.Deaths ? "death" : "infection");
        string phrase = harm == Outcome.HospitalPeak
            ? $"a hospital peak {amount} {(change < 0 ? "lower" : "higher")}"
            : $"{amount} {(change < 0 ? "fewer" : "more")} {noun}";
        return arm.Differs ? phrase : $"{phrase} (which may be chance)";
    }

    private static string Subject(Outcome harm) =>
        harm == Outcome.HospitalPeak ? "the hospital peak" : harm.Label.ToLowerInvariant();
}
