using Lazaret.Formats.Cases;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Forecasts;

/// <summary>
/// A case file with one version. Later rows are removed before the reader judges the numbers, since it tells slips and
/// padding from the counts on both sides.
/// </summary>
internal sealed class RewoundCases : ICaseHistory
{
    private readonly Lock gate = new();
    private readonly string name;
    private readonly CaseOptions options;
    private readonly CaseCounts? presumed;
    private readonly IReadOnlyList<CasePart> parts;
    private readonly CaseLayout layout;
    private readonly DateOnly? dayZero;

    /// <param name="source">The file.</param>
    /// <param name="options">Which numbers to read.</param>
    /// <param name="presumed">What they count if neither the options nor their column's name says.</param>
    /// <param name="warn">Takes the warnings about its rows.</param>
    public RewoundCases(Source source, CaseOptions options, CaseCounts? presumed, Action<Notice>? warn)
    {
        name = source.Name;
        this.options = options;
        this.presumed = presumed;
        (parts, layout, CaseNotices notices) = CaseFile.Rows(source, options, warn);
        dayZero = notices.DayZero;
        DateOnly[] dates = [.. parts.SelectMany(part => part.Counts).Where(count => count.Value is not null)
            .Select(count => count.Date).Distinct().Order()];
        if (dates.Length == 0)
        {
            using var table = TableReader.Open(CaseArchive.WithoutDocuments(source));
            throw notices.Question(
                Codes.NoData,
                $"No date has a count ({layout.Source}). Choose another column or place.",
                "column",
                layout is LongLayout ? table.Columns.Select(column => column.Name) : []);
        }

        // A line list has no row for a day without cases.
        Dates = layout is LongLayout { End: not null }
            ? [.. At(DateOnly.MaxValue, null, null).Listed.Select(report => report.Last).Where(date => date >= dates[0])]
            : dates;
    }

    public HistoryKind Kind => HistoryKind.Rows;

    public IReadOnlyList<DateOnly> Dates { get; }

    public CaseSeries At(DateOnly date, CaseCounts? counts, Action<Notice>? warn)
    {
        // Layouts were not made to be shared by threads.
        lock (gate)
        {
            CasePart[] known = [.. parts.Select(part => part.Until(date)).Where(part => part.Latest is not null)];
            var notices = new CaseNotices(name, warn) { DayZero = dayZero };
            CaseOptions settled = options with { Counts = counts ?? options.Counts };
            CaseSeries series = CaseFile.Series(known, layout, settled, notices, date, presumed);

            // A week that is dated by its first day may end after the date.
            return series.Last > date && series.Reports[0].Last <= date
                ? series with { Reports = [.. series.Reports.Where(report => report.Last <= date)] }
                : series;
        }
    }
}
