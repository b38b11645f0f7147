using Lazaret.Formats.Cases;
using Lazaret.Formats.Tables;
using Lazaret.Inference.ParticleFilters;

namespace Lazaret.Formats.Ilm;

/// <summary>The counts of a case file on the days of the model, with the way back to the user's days.</summary>
/// <param name="Counts">At least one.</param>
/// <param name="Origin">
/// The eve of the first simulated day: its day number in the file, or its <see cref="DateOnly.DayNumber"/>.
/// </param>
/// <param name="IsDated">Whether the file has dates.</param>
internal sealed record CountSeries(IReadOnlyList<CaseCount> Counts, int Origin, bool IsDated)
{
    /// <summary>Takes the reports that lie wholly from one day to another. What is missing or negative is skipped.</summary>
    /// <param name="series">The file's reports, read with the default start.</param>
    /// <param name="path">The file, for messages.</param>
    /// <param name="from">The first simulated day, as a number or a date; by default the first that a report covers.</param>
    /// <param name="to">The last day.</param>
    /// <param name="warn">Takes warnings.</param>
    public static CountSeries Of(CaseSeries series, string path, string? from, string? to, Action<Notice> warn)
    {
        int zero = series.IsDated ? 0 : new CaseOptions().Start.DayNumber;

        // The first of running totals is not fitted, but its week is simulated.
        int lead = series is { Counts: CaseCounts.Cumulative, Cadence: Cadence.Weekly } ? 6 : 0;
        int first = ParseDay(from, Mention.Option("from"), series.IsDated) ?? (series.First.DayNumber - zero - lead);
        int last = ParseDay(to, Mention.Option("to"), series.IsDated) ?? (series.Last.DayNumber - zero);
        if (last - first >= Scenario.MostDays)
        {
            throw new InputException(
                Codes.TooLarge,
                path,
                $"The fit would span {last - first + 1:N0} days. "
                + $"Keep to {Scenario.MostDays:N0} with {Mention.Option("from")} and {Mention.Option("to")}.");
        }

        var counts = new List<CaseCount>();
        var result = new CountSeries(counts, first - 1, series.IsDated);
        foreach (CaseReport report in series.Reports)
        {
            int firstDay = report.First.DayNumber - zero;
            int lastDay = report.Last.DayNumber - zero;
            if (firstDay < first || lastDay > last
                || (series.Counts == CaseCounts.Prevalence ? report.Cumulative : report.New) is not { } value)
            {
                continue;
            }

            var count = new CaseCount(firstDay - result.Origin, lastDay - result.Origin, (int)value);
            if (value < 0)
            {
                warn(new Notice(
                    Codes.RowsSkipped, path, $"The count of {result.Name(count)} is negative ({value}), and was skipped."));
                continue;
            }

            counts.Add(value == count.Count && value <= 1e9 ? count : throw new InputException(
                Codes.BadValue,
                path,
                $"The count of {result.Name(count)} is {value}. "
                + "Give whole numbers of cases up to a billion, not rates or smoothed values."));
        }

        return counts.Count > 0
            ? result
            : throw new InputException(
                Codes.NoData,
                path,
                $"There is no count in the period of the fit. Change {Mention.Option("from")} and {Mention.Option("to")}.");
    }

    /// <summary>The last day of a count: the file's own number, or in a dated file its number from 1 in the model.</summary>
    public int DayOf(CaseCount count) => count.LastDay + (IsDated ? 0 : Origin);

    public DateOnly? DateOf(CaseCount count) => IsDated ? DateOnly.FromDayNumber(Origin + count.LastDay) : null;

    /// <summary>A count's days in words, such as "day 7" or "the week to 2020-03-08".</summary>
    public string Name(CaseCount count)
    {
        string last = DateOf(count) is { } date ? DateText.Write(date) : $"day {DayOf(count)}";
        int days = count.LastDay - count.FirstDay + 1;
        return days == 1 ? last : days == 7 ? $"the week to {last}" : $"the {days} days to {last}";
    }

    private static int? ParseDay(string? text, string option, bool dated) => text is null ? null
        : dated && DateOnly.TryParseExact(text, "yyyy-MM-dd", out DateOnly date) ? date.DayNumber
        : !dated && int.TryParse(text, out int day) && day is > -1_000_000 and < 1_000_000 ? day
        : throw new InputException(
            Codes.BadValue,
            $"{option} {text}",
            dated
                ? "The file has dates, so give one, such as 2020-03-01."
                : "The file numbers its days, so give a day's number.");
}
