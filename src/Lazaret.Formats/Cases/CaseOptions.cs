using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Cases;

/// <summary>What the numbers in a case file count.</summary>
public enum CaseCounts
{
    /// <summary>New cases in each period.</summary>
    New,

    /// <summary>All cases so far.</summary>
    Cumulative,

    /// <summary>The people in some state on each day, such as in bed.</summary>
    Prevalence,

    /// <summary>Each row is a case, or as many as its count says. A day without rows had none.</summary>
    LineList,
}

/// <summary>The days that each count of a case file covers.</summary>
public enum CasePeriod
{
    /// <summary>Its date alone. An absent date is missing, and a zero is a zero.</summary>
    Day,

    /// <summary>The seven days that end on its date.</summary>
    WeekEnding,

    /// <summary>The seven days that start on its date.</summary>
    WeekStarting,

    /// <summary>The week of ISO 8601, Monday to Sunday, that has its number or holds its date.</summary>
    IsoWeek,

    /// <summary>The CDC's epidemiological week, Sunday to Saturday, that has its number or holds its date.</summary>
    MmwrWeek,

    /// <summary>The calendar month that holds its date.</summary>
    Month,

    /// <summary>All days after the report before it, up to its date.</summary>
    SinceLastReport,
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

    /// <summary>The days that each count covers. By default the dates, their column's name and the counts tell.</summary>
    public CasePeriod? Period { get; init; }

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
