using Lazaret.Epidemics;
using Lazaret.Mobility;
using Lazaret.Reports;

namespace Lazaret.Workflows.Analyses;

/// <summary>The time that recorded visits span, and the days of it that a user asks about.</summary>
internal static class VisitPeriod
{
    public static (double FirstHour, double LastHour) Extent(VisitLog log)
    {
        double first = double.MaxValue;
        double last = double.MinValue;
        foreach (RecordedVisit visit in log.Visits.Span)
        {
            first = Math.Min(first, visit.ArriveHours);
            last = Math.Max(last, visit.LeaveHours);
        }

        return (first, last);
    }

    /// <summary>The days from one date or number to another, which default to those of the visits.</summary>
    public static Period Of(VisitLog log, string? from, string? to)
    {
        (double firstHour, double lastHour) = Extent(log);
        var whole = new Period((int)Math.Floor(firstHour / Clock.HoursPerDay), (int)Math.Floor(lastHour / Clock.HoursPerDay));
        int? first = DayOf(from, "from", log);
        int? last = DayOf(to, "to", log);
        if (first > last)
        {
            throw new InputException(
                Codes.ConflictingSettings,
                Mention.Option("to"),
                "The period ends before it begins. "
                    + $"Swap {Mention.Option("from")} and {Mention.Option("to")}; both days are included.");
        }

        if (first > whole.Last || last < whole.First)
        {
            throw new InputException(
                Codes.NoData,
                Mention.Option(first > whole.Last ? "from" : "to"),
                $"The visits run from {Words.Period(log.Origin, whole.First, whole.Last)}. Give a period that overlaps them.");
        }

        return new Period(first ?? whole.First, last ?? whole.Last);
    }

    private static int? DayOf(string? text, string option, VisitLog log)
    {
        if (text is null)
        {
            return null;
        }

        if (int.TryParse(text, out int day) && day is >= 0 and < 1_000_000)
        {
            return day;
        }

        if (log.Origin is { } origin && DateOnly.TryParseExact(text, "O", out DateOnly date))
        {
            return date.DayNumber - origin.DayNumber;
        }

        string fix = log.Origin is null
            ? "The visits have no dates. Give the number of a day, from 0."
            : "Give a date such as 2020-03-31, or the number of a day, from 0.";
        throw new InputException($"{Mention.Option(option)} {text}", fix);
    }
}
