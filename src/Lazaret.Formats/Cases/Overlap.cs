using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>The series of a case file under each value of one column, and what their numbers say about shared cases.</summary>
internal sealed class Overlap
{
    // Fewer cases or dates than these agree by chance.
    private const double FewestCases = 20;
    private const int FewestDates = 2, FewestDatesToDominate = 8, MostTiers = 3;

    // A published total may hold a few cases that no part does.
    private const double Tolerance = 0.01;

    private readonly (string Value, Dictionary<DateOnly, double> Sums)[] groups;

    /// <param name="parts">The series.</param>
    /// <param name="key">The column's position among their labels.</param>
    public Overlap(IEnumerable<CasePart> parts, int key)
    {
        groups =
        [
            .. parts.GroupBy(part => part.Labels[key], StringComparer.OrdinalIgnoreCase)
                .Select(group => (group.Key, Sums: Sums(group)))
                .OrderByDescending(group => group.Sums.Values.Sum()),
        ];
    }

    public IEnumerable<string> Values => groups.Select(group => group.Value);

    /// <summary>The value whose rows are the total of the others, by its numbers or its name.</summary>
    public string? Total()
    {
        if (groups.Length < 2)
        {
            return null;
        }

        // A place that is as large as the others by chance has now more cases than they, and now fewer.
        bool isSum = Excess() is { } excess
            && (excess.All(cases => cases >= 0) || excess.Count(cases => cases == 0) * 2 >= excess.Length);
        return isSum ? groups[0].Value : groups.TakeWhile(IsLargest).Select(group => group.Value).FirstOrDefault(IsNameOfTotal);
    }

    /// <summary>
    /// The value that has about as many cases as all others together, or more on nearly every date, and so may contain them.
    /// </summary>
    public string? Dominant()
    {
        Dictionary<DateOnly, double> rest = Rest();
        DateOnly[] dates = [.. rest.Keys.Where(date => rest[date] > 0)];
        int below = dates.Count(date => groups[0].Sums.GetValueOrDefault(date) < rest[date]);
        bool isAbove = groups.Length > 2 && dates.Length >= FewestDatesToDominate && below * 20 <= dates.Length;
        return isAbove || Excess() is not null ? groups[0].Value : null;
    }

    /// <summary>Whether two series have the same number on every date, and are too large to do so by chance.</summary>
    public static bool AreCopies(CasePart one, CasePart other) =>
        one.Counts.SequenceEqual(other.Counts) && IsTelling(Sums([one]));

    private static bool IsTelling(Dictionary<DateOnly, double> sums) =>
        sums.Values.Sum() >= FewestCases && sums.Values.Count(sum => sum > 0) >= FewestDates;

    private static bool IsNameOfTotal(string value) => TableReader.Key(value)
        is "total" or "totals" or "totale" or "grandtotal" or "all" or "allages" or "both" or "overall" or "sum" or "summe"
        or "gesamt" or "insgesamt" or "alle" or "todos" or "tous" or "world" or "national";

    private static Dictionary<DateOnly, double> Sums(IEnumerable<CasePart> parts) =>
        Sums(parts.SelectMany(part => part.Counts).Select(count => KeyValuePair.Create(count.Date, count.Value ?? 0)));

    private static Dictionary<DateOnly, double> Sums(IEnumerable<KeyValuePair<DateOnly, double>> counts) =>
        counts.AggregateBy(count => count.Key, 0.0, (sum, count) => sum + count.Value).ToDictionary();

    private bool IsLargest((string, Dictionary<DateOnly, double> Sums) group) =>
        group.Sums.Values.Sum() >= (1 - Tolerance) * groups[0].Sums.Values.Sum();

    /// <summary>The largest value's cases beyond the others' on each date with cases, or null unless they nearly agree.</summary>
    private double[]? Excess()
    {
        if (groups.Length <= 2 || !IsTelling(groups[0].Sums))
        {
            return null;
        }

        Dictionary<DateOnly, double> largest = groups[0].Sums;
        Dictionary<DateOnly, double> rest = Rest();
        DateOnly[] dates = [.. largest.Concat(rest).Where(sum => sum.Value != 0).Select(sum => sum.Key).Distinct()];
        double[] Over(int tiers) =>
            [.. dates.Select(date => largest.GetValueOrDefault(date) - (rest.GetValueOrDefault(date) / tiers))];

        // Beside its regions and their districts, a nation has half the cases of the other rows.
        int mostTiers = groups.Length < 6 || IsLargest(groups[1]) ? 1 : MostTiers;
        return Enumerable.Range(1, mostTiers)
            .Select(Over)
            .FirstOrDefault(excess => excess.Sum(Math.Abs) <= Tolerance * largest.Values.Sum());
    }

    private Dictionary<DateOnly, double> Rest() => Sums(groups.Skip(1).SelectMany(group => group.Sums));
}
