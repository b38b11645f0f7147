using Lazaret.Server.Hosting;

namespace Lazaret.Server.Service.Scoring;

/// <summary>
/// The days whose records a scoring uses, both included. A store cannot be edited like a file, so a record with a stray date is
/// left out here, and not left to make every scoring fail or crawl through empty years.
/// </summary>
internal readonly record struct ScoringPeriod(int FirstDay, int LastDay)
{
    private const int LongestSilenceDays = 365;

    // With the longest contact and the margins, this stays within the 3,660 days that can be scored.
    private const int MostDays = 3000;

    // How far people's own reports may reach beyond those of sources.
    private const int MarginDays = 60;

    /// <param name="ofSources">The number of records on each day from sources and the operator.</param>
    /// <param name="ofPeople">The same for what people sent themselves.</param>
    /// <param name="asOfDay">The day that is asked for. Without one, the stretch of days with the most records is taken.</param>
    public static ScoringPeriod Choose(
        IEnumerable<KeyValuePair<int, int>> ofSources, IEnumerable<KeyValuePair<int, int>> ofPeople, int? asOfDay)
    {
        List<Stretch> trusted = Stretches(ofSources, asOfDay);
        List<Stretch> stretches = trusted.Count > 0 ? trusted : Stretches(ofPeople, asOfDay);
        if (stretches.Count == 0)
        {
            throw new ProblemException(409, "no-data", asOfDay is null
                ? "There is no contact and no observation to score. Send some first."
                : "There is no contact and no observation up to 'as_of'. Send some, or give a later time.");
        }

        Stretch chosen = asOfDay is null ? stretches.MaxBy(stretch => (stretch.Records, stretch.Last))! : stretches[^1];
        if (asOfDay - chosen.Last > LongestSilenceDays)
        {
            throw new ProblemException(
                409, "no-data", "There is no record in the year before 'as_of'. Give an earlier time, or none for the latest.");
        }

        int last = asOfDay ?? chosen.Last + MarginDays;
        return new ScoringPeriod(Math.Max(chosen.First - MarginDays, last - MostDays), last);
    }

    public bool Holds(double seconds) => Times.DayOf(seconds) >= FirstDay && Times.DayOf(seconds) <= LastDay;

    private static List<Stretch> Stretches(IEnumerable<KeyValuePair<int, int>> recordsByDay, int? lastDay)
    {
        List<Stretch> stretches = [];
        foreach ((int day, int records) in recordsByDay.Where(day => !(day.Key > lastDay)).OrderBy(day => day.Key))
        {
            if (stretches is [.., var open] && day - open.Last <= LongestSilenceDays)
            {
                stretches[^1] = new Stretch(open.First, day, open.Records + records);
            }
            else
            {
                stretches.Add(new Stretch(day, day, records));
            }
        }

        return stretches;
    }

    private sealed record Stretch(int First, int Last, long Records);
}
