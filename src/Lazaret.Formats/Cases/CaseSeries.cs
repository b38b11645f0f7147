using Lazaret.Formats.Tables;
using Lazaret.Settings;

namespace Lazaret.Formats.Cases;

/// <summary>What the numbers in a case file count.</summary>
public enum CaseCounts
{
    /// <summary>New cases in each day or week.</summary>
    New,

    /// <summary>All cases so far.</summary>
    Cumulative,

    /// <summary>The people in some state on each day, such as in bed.</summary>
    Prevalence,

    /// <summary>Each row is a case, or as many as its count says. A day without rows had none.</summary>
    LineList,
}

/// <summary>The count for one day or week.</summary>
/// <param name="Date">The last day that it covers.</param>
/// <param name="Value">The number as the file gives it, added over the chosen places.</param>
/// <param name="Cumulative">All cases up to and including the date. For a prevalence it equals the value.</param>
/// <param name="New">
/// The cases of this day or week alone; null for a prevalence, or where a running total follows a gap or begins.
/// </param>
internal readonly record struct CaseReport(DateOnly Date, double Value, double Cumulative, double? New);

/// <summary>One place's cases. A date that the file leaves out or blank has no report: it is missing, not zero.</summary>
/// <param name="Reports">At least one, in order of date.</param>
/// <param name="Counts">What the file's numbers count.</param>
/// <param name="StepDays">The usual days between reports: 1 or 7.</param>
/// <param name="Source">The column that was read, for the user.</param>
/// <param name="IsDated">
/// False if the file numbers its days or weeks; day 0 is then <see cref="CaseOptions.Start"/>.
/// </param>
[FromFile]
internal sealed record CaseSeries(
    IReadOnlyList<CaseReport> Reports, CaseCounts Counts, int StepDays, string Source, bool IsDated)
{
    public DateOnly First => Reports[0].Date;

    public DateOnly Last => Reports[^1].Date;

    /// <summary>The days or weeks between the first and the last that have no report.</summary>
    public int Gaps => Math.Max(0, ((Last.DayNumber - First.DayNumber) / StepDays) + 1 - Reports.Count);

    /// <summary>One entry for each day or week from the first report to the last, null where it is missing.</summary>
    public CaseReport?[] Steps()
    {
        var steps = new CaseReport?[((Last.DayNumber - First.DayNumber) / StepDays) + 1];
        foreach (CaseReport report in Reports)
        {
            steps[(report.Date.DayNumber - First.DayNumber) / StepDays] = report;
        }

        return steps;
    }
}

/// <summary>Which numbers of a case file to read.</summary>
internal sealed record CaseOptions
{
    /// <summary>The column of counts. By default, the one that the file's publisher uses for confirmed cases.</summary>
    public string? Column { get; init; }

    /// <summary>
    /// The value that each named column must hold, such as <c>{ IdLandkreis = "8416" }</c>. <c>"*"</c> adds up all.
    /// </summary>
    public IReadOnlyDictionary<string, string> Where { get; init; } = new Dictionary<string, string>();

    /// <summary>What the numbers count. By default the column's name decides, or else the shape of the series.</summary>
    public CaseCounts? Counts { get; init; }

    /// <summary>The column of dates, if it is not the usual one.</summary>
    public string? DateColumn { get; init; }

    /// <summary>The order in dates such as 01/02/2020, needed only if no date in the file tells.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The date of day 0 in a file that numbers its days or weeks. Week 1 ends on day 6.</summary>
    public DateOnly Start { get; init; } = new Scenario().Start;

    /// <summary>Reads <c>--where COLUMN=VALUE</c> options.</summary>
    internal static Dictionary<string, string> ParseWhere(IEnumerable<string>? filters)
    {
        Dictionary<string, string> where = [];
        foreach (string filter in filters ?? [])
        {
            if (filter.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } column, var value]
                || !where.TryAdd(column, value))
            {
                throw new InputException(
                    Codes.BadValue,
                    $"{Mention.Option("where")} {filter}",
                    $"Write COLUMN=VALUE, once for each column, such as {Mention.Option("where", "location=Germany")}.");
            }
        }

        return where;
    }
}
