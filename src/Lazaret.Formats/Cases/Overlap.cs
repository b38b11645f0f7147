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

        Dictionary<DateOnly, double> largest = groups[0].Sums;
        Dictionary<DateOnly, double> rest = Rest();
        double Apart(int tiers) => largest.Keys.Union(rest.Keys)
            .Sum(date => Math.Abs(largest.GetValueOrDefault(date) - (rest.GetValueOrDefault(date) / tiers)));

        // Beside its regions and their districts, a nation has half the cases of the other rows.
        int mostTiers = groups.Length < 6 || IsLargest(groups[1]) ? 1 : MostTiers;
        bool isSum = groups.Length > 2 && IsTelling(largest)
            && Enumerable.Range(1, mostTiers).Min(Apart) <= Tolerance * largest.Values.Sum();
        return isSum ? groups[0].Value : groups.TakeWhile(IsLargest).Select(group => group.Value).FirstOrDefault(IsNameOfTotal);

        bool IsLargest((string, Dictionary<DateOnly, double> Sums) group) =>
            group.Sums.Values.Sum() >= (1 - Tolerance) * largest.Values.Sum();
    }

    /// <summary>The value that has as many cases as all others together on nearly every date, and so may contain them.</summary>
    public string? Dominant()
    {
        Dictionary<DateOnly, double> rest = Rest();
        DateOnly[] dates = [.. rest.Keys.Where(date => rest[date] > 0)];
        int below = dates.Count(date => groups[0].Sums.GetValueOrDefault(date) < rest[date]);
        return groups.Length > 2 && dates.Length >= FewestDatesToDominate && below * 20 <= dates.Length ? groups[0].Value : null;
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

    private Dictionary<DateOnly, double> Rest() => Sums(groups.Skip(1).SelectMany(group => group.Sums));
}
