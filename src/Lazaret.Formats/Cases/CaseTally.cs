namespace Lazaret.Formats.Cases;

/// <summary>Gathers the counts of a case file by place and date, and makes one series of them.</summary>
internal sealed class CaseTally(string path, Action<Notice>? warn)
{
    private const int LongestYears = 300;

    private readonly Dictionary<(int Place, DateOnly Date), (double? Count, long Line)> cells = [];
    private DateOnly end;

    /// <summary>Rows of a line list that have no date.</summary>
    public long Undated { get; set; }

    /// <summary>Sets a place's count, and returns the line that set it before, if one did.</summary>
    public long? Set(int place, DateOnly date, double? count, long line)
    {
        bool repeated = cells.TryGetValue((place, date), out (double? Count, long Line) earlier);
        cells[(place, date)] = (count ?? earlier.Count, line);
        return repeated ? earlier.Line : null;
    }

    /// <summary>Adds cases of a line list.</summary>
    public void Add(DateOnly date, double count) =>
        Set(0, date, (cells.GetValueOrDefault((0, date)).Count ?? 0) + count, 0);

    /// <summary>Notes a date that a line list covers.</summary>
    public void RunsTo(DateOnly date) => end = date > end ? date : end;

    public CaseSeries Series(CaseCounts? stated, string source, CaseRows rows)
    {
        // A sum over places is missing where one of them is blank.
        (DateOnly Date, double Value)[] values = [.. cells.GroupBy(cell => cell.Key.Date, cell => cell.Value.Count)
            .Where(day => day.All(count => count is not null))
            .Select(day => (day.Key, day.Sum(count => count!.Value)))
            .Order()];
        if (values.Length == 0)
        {
            throw new InputException(Codes.NoData, path, $"No date has a count ({source}). Choose another column or place.");
        }

        DateOnly first = values[0].Date;
        DateOnly last = end > values[^1].Date ? end : values[^1].Date;
        if (last.Year - first.Year > LongestYears)
        {
            throw new InputException(
                Codes.BadValue,
                path,
                $"The dates run from {first:O} to {last:O}, over {LongestYears} years. Mend the mistyped year.");
        }

        CaseCounts counts = stated ?? Guess(values, source);
        bool isWeekly = values.Length > (counts == CaseCounts.LineList ? 4 : 1)
            && values.All(day => (day.Date.DayNumber - first.DayNumber) % 7 == 0);
        int step = isWeekly ? 7 : 1;
        if (counts == CaseCounts.LineList)
        {
            values = [.. Enumerable.Range(0, ((last.DayNumber - first.DayNumber) / step) + 1)
                .Select(i => first.AddDays(i * step))
                .Select(date => (date, cells.GetValueOrDefault((0, date)).Count ?? 0))];
        }

        var series = new CaseSeries(Reports(values, counts, step), counts, step, source, rows.IsDated);
        WarnOf(series, rows.Places);
        return series;
    }

    private static CaseReport[] Reports((DateOnly Date, double Value)[] values, CaseCounts counts, int step)
    {
        var reports = new CaseReport[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            (DateOnly date, double value) = values[i];
            double before = i > 0 ? reports[i - 1].Cumulative : 0;
            reports[i] = counts switch
            {
                CaseCounts.Prevalence => new(date, value, value, null),
                CaseCounts.Cumulative =>
                    new(date, value, value, i > 0 && values[i - 1].Date.AddDays(step) == date ? value - before : null),
                _ => new(date, value, before + value, value),
            };
        }

        return reports;
    }

    private static string Later(int dates) =>
        dates switch { 1 => "", 2 => " and one later date", _ => $" and {dates - 1:N0} later dates" };

    /// <summary>New cases go up and down, whereas a running total falls rarely and by little.</summary>
    private CaseCounts Guess((DateOnly Date, double Value)[] values, string source)
    {
        const int FewestToTell = 8;
        IEnumerable<(double Before, double After)> steps = values.Zip(values.Skip(1), (a, b) => (a.Value, b.Value));
        (double Before, double After)[] falls = [.. steps.Where(step => step.After < step.Before)];
        if (falls.Length * 4 >= values.Length || falls.Any(fall => fall.After <= fall.Before / 2))
        {
            return CaseCounts.New;
        }

        bool isTotal = values.Length >= FewestToTell && falls.Length * 8 <= values.Length
            && values[^1].Value > values[0].Value;
        string often = falls.Length == 0 ? "never" : "seldom";
        Warn(
            Codes.ReadingGuessed,
            $"The file does not say what its numbers ({source}) count, and they {often} fall. "
            + $"They were read as {(isTotal ? "running totals" : "new cases")}. "
            + $"Set counts ({Mention.Option("counts")}) to new or cumulative to be sure.");
        return isTotal ? CaseCounts.Cumulative : CaseCounts.New;
    }

    private void WarnOf(CaseSeries series, int places)
    {
        if (places > 1)
        {
            Warn(Codes.DoubtfulData, $"The chosen rows name {places:N0} places, which were added up on each date.");
            ILookup<int, DateOnly> dates = cells.Keys.ToLookup(cell => cell.Place, cell => cell.Date);
            bool isTotal = series.Counts == CaseCounts.Cumulative;
            (int Place, DateOnly First, DateOnly Last)[] spans = [.. dates.Select(own => (own.Key, own.Min(), own.Max()))];
            bool LacksAPlace(DateOnly date) =>
                spans.Any(span => date > span.First && (date < span.Last || isTotal) && !cells.ContainsKey((span.Place, date)));
            DateOnly[] partial = [.. series.Reports.Select(report => report.Date).Where(LacksAPlace)];
            if (partial.Length > 0)
            {
                Warn(
                    Codes.MissingCounts,
                    $"On {partial[0]:O}{Later(partial.Length)}, a place has no row and adds nothing, so the sum may be too low.");
            }
        }

        if (Undated > 0)
        {
            Warn(Codes.RowsSkipped, $"Rows without a date were left out ({Undated:N0}).");
        }

        DateOnly[] gaps =
        [
            .. cells.Keys.Select(cell => cell.Date).Where(date => date < series.First).Distinct().Order(),
            .. series.Steps().Index().Where(step => step.Item is null)
            .Select(step => series.First.AddDays(step.Index * series.StepDays)),
        ];
        if (series.Counts == CaseCounts.New && gaps.Length > 0)
        {
            Warn(
                Codes.MissingCounts,
                $"There is no count for {gaps[0]:O}{Later(gaps.Length)}. "
                + "A gap is missing, not zero, so the totals after it may be too low.");
        }

        if (series.Reports.FirstOrDefault(report => report.Cumulative < 0) is { Cumulative: < 0 } negative)
        {
            throw new InputException(
                Codes.BadValue,
                path,
                $"The total on {negative.Date:O} is negative ({negative.Cumulative}). Mend it, or choose another column.");
        }

        IEnumerable<(CaseReport Before, CaseReport After)> steps = series.Reports.Zip(series.Reports.Skip(1));
        (CaseReport Before, CaseReport After)[] falls = [.. steps.Where(step => step.After.Cumulative < step.Before.Cumulative)];
        if (series.Counts != CaseCounts.Prevalence && falls is [var (before, after), ..])
        {
            Warn(
                Codes.DoubtfulData,
                $"The total falls from {before.Cumulative} to {after.Cumulative} on {after.Date:O}{Later(falls.Length)}. "
                + "This is usually a correction; it was kept.");
        }
    }

    private void Warn(string code, string text) => warn?.Invoke(new Notice(code, path, text));
}
