using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>Decides which of a file's series are added up, so that no case counts twice, or asks the user to choose.</summary>
internal sealed class SeriesChoice(CaseRows rows, bool isLineList, CaseNotices notices)
{
    private IReadOnlyList<CasePart> parts = rows.Parts;

    private IEnumerable<int> Keys => Enumerable.Range(0, rows.Keys.Count);

    /// <summary>The series to add up.</summary>
    public IReadOnlyList<CasePart> Choose()
    {
        // A chosen place takes in the places inside it.
        bool hasPlace = rows.Filters.Any(filter => filter.AddsUp || rows.Places.Contains(filter.Column));
        bool IsAdded(int key) => IsPlace(key)
            ? hasPlace
            : isLineList || rows.Filters.Any(filter => filter.AddsUp && filter.Column == rows.Keys[key]);
        int[] added = [.. Keys.Where(IsAdded)];
        Action? warnOfCopies = DropCopies();
        RequireChoice(added);
        if (rows.Repeated is { } repeated)
        {
            throw repeated;
        }

        warnOfCopies?.Invoke();
        Array.ForEach(added, KeepTotal);
        WarnOfSums([.. added.Where(Varies)]);
        return parts;
    }

    private bool IsPlace(int key) => rows.Places.Contains(rows.Keys[key]);

    private bool SplitsPeople(int key) => IsPlace(key) || CaseColumns.SplitsPeople(rows.Keys[key]);

    private bool Varies(int key) => Differ(parts, key);

    private static bool Differ(IEnumerable<CasePart> some, int key) =>
        some.DistinctBy(part => part.Labels[key], StringComparer.OrdinalIgnoreCase).Skip(1).Any();

    private IEnumerable<IGrouping<string, CasePart>> GroupedBy(IEnumerable<int> keys) =>
        parts.GroupBy(part => string.Join('\n', keys.Select(key => part.Labels[key])), StringComparer.OrdinalIgnoreCase);

    private string Name(int key) => TableReader.Show(rows.Keys[key].Name);

    private string Where(int key, params IEnumerable<string> values) =>
        CaseNotices.Suggest("where", values.Select(value => $"{rows.Keys[key].Name}={value}"));

    /// <summary>Keeps one of the series that are listed twice for the same people, as a town is under two tiers.</summary>
    private Action? DropCopies()
    {
        (CasePart Original, CasePart Copy)[] copies =
        [
            .. from same in GroupedBy([.. Keys.Where(SplitsPeople)])
               let original = same.First()
               where same.Skip(1).All(other => Overlap.AreCopies(original, other))
               from copy in same.Skip(1)
               select (original, copy),
        ];
        if (copies is not [var (kept, dropped), ..])
        {
            return null;
        }

        parts = [.. parts.Except(copies.Select(pair => pair.Copy))];
        int key = Keys.First(key => kept.Labels[key] != dropped.Labels[key]);
        return () => notices.Warn(
            Codes.RowsRepaired,
            $"The same counts stand under {TableReader.Show(kept.Labels[key])} and {TableReader.Show(dropped.Labels[key])} "
            + $"in {Name(key)}, and were counted once.");
    }

    private void RequireChoice(int[] added)
    {
        IGrouping<string, CasePart>[] groups = [.. GroupedBy(added)];
        int[] open = [.. Keys.Except(added).Where(key => groups.Any(group => Differ(group, key)))];
        if (open.Length == 0)
        {
            return;
        }

        int key = open.OrderBy(key => !SplitsPeople(key)).First();
        var overlap = new Overlap(parts, key);
        string[] values = [.. overlap.Values.Where(value => value != "").Order(StringComparer.OrdinalIgnoreCase)];
        string problem = IsPlace(key) ? "The file holds several places." : $"The file holds a series for each {Name(key)}.";
        string all = overlap.Total() is { } total ? $", or all together with {Where(key, total)}"
            : SplitsPeople(key) && Doubt(key, overlap) is null ? $", or add them up with {Where(key, RowFilter.All)}"
            : "";
        throw notices.Question(
            Codes.SeveralSeries,
            $"{problem} Choose one, as with {Where(key, values)} ('where' in a scenario){all}. "
            + $"The values are: {CaseNotices.List(Labelled(key, values))}",
            "where",
            values.Select(value => $"{rows.Keys[key].Name}={value}"));
    }

    /// <summary>Codes such as the RKI's 8416 with the name in the next column of places, if each has one.</summary>
    private IEnumerable<string> Labelled(int key, string[] values)
    {
        ILookup<string, string> names =
            parts.ToLookup(part => part.Labels[key], part => part.Labels.ElementAtOrDefault(key + 1) ?? "");
        bool hasNames = key + 1 < rows.Places.Count
            && values.All(value => NumberText.IsNumber(value) && names[value].Distinct().Count() == 1);
        return hasNames ? values.Select(code => $"{code} ({names[code].First()})") : values;
    }

    private void KeepTotal(int key)
    {
        if (Varies(key) && new Overlap(parts, key).Total() is { } total)
        {
            parts = [.. parts.Where(part => part.Labels[key].Equals(total, StringComparison.OrdinalIgnoreCase))];
            notices.Warn(
                Codes.RowsSkipped,
                $"The rows with {TableReader.Show(total)} in {Name(key)} are the total of the others, so only they were read.");
        }
    }

    /// <summary>Why adding up a column's values may count cases twice, or null.</summary>
    private string? Doubt(int key, Overlap overlap)
    {
        if (Keys.Where(other => CaseColumns.IsTier(rows.Keys[other]) && Varies(other)).ToArray() is [var tier, ..])
        {
            return $"{Name(tier)} shows places of several tiers, which may overlap";
        }

        return !isLineList && !CaseColumns.NeverOverlaps(rows.Keys[key], rows.Places) && overlap.Dominant() is { } largest
            ? $"{TableReader.Show(largest)} has as many cases as all others in {Name(key)} together, and may contain them"
            : SplitsPeople(key) || isLineList ? null
            : $"the values of {Name(key)} may be different measures of the same people";
    }

    private void WarnOfSums(int[] keys)
    {
        // Rows of a line list are there to be added up.
        if (parts.Count > 1 && !isLineList)
        {
            string what = keys.All(IsPlace) ? "places" : "series";
            notices.Warn(Codes.DoubtfulData, $"The chosen rows name {parts.Count:N0} {what}, which were added up on each date.");
        }

        if (keys.Select(key => Doubt(key, new Overlap(parts, key))).FirstOrDefault(doubt => doubt is not null) is { } reason)
        {
            notices.Warn(
                Codes.DoubtfulData,
                $"The sum may count cases twice: {reason}. If so, choose one value with {Mention.Option("where")}.");
        }
    }
}
