using Lazaret.Formats.Recordings;
using Lazaret.Risk;
using Lazaret.Risk.Records;

namespace Lazaret.Formats.Risk;

/// <summary>An observation with its time on the files' clock, and where it was read; line 0 stands for a saved state.</summary>
internal readonly record struct PlacedObservation(Observation Seen, double Seconds, string Path, long Line);

/// <summary>Makes one list of the observations of all files.</summary>
internal static class ObservationList
{
    private const string Duplicate = "Duplicate observations were counted once";
    private const string AfterDeath = "Observations follow the person's recorded death. Check their dates";
    private const string Contradiction =
        "Contradictory tests, positive and negative for one person on one day, were both kept and weighed by their error rates";

    /// <summary>The observations of a saved state, with their times back on the files' clock.</summary>
    public static IEnumerable<PlacedObservation> SavedIn(RiskState state) => state.Observations.Select(
        seen => new PlacedObservation(seen, Math.Round(state.Clock.SecondsAt(seen.TimeHours), 3), state.Path, 0));

    /// <summary>In order of time and without repeats, after warning of those and of results that disagree.</summary>
    public static List<Observation> Of(IEnumerable<PlacedObservation> rows, RecordClock days, Action<Notice> warn)
    {
        List<Observation> kept = [];
        HashSet<Observation> distinct = [];
        Dictionary<(int Person, int Day, ObservationKind Kind), bool> results = [];
        HashSet<int> dead = [];
        OrderedDictionary<(string Path, string What), Oddity> odd = [];
        bool Contradicts(Observation seen) => seen.Kind <= ObservationKind.Serology
            && !results.TryAdd((seen.Person, seen.Day, seen.Kind), seen.Positive)
            && results[(seen.Person, seen.Day, seen.Kind)] != seen.Positive;

        foreach ((Observation read, double seconds, string path, long line) in InOrder(rows))
        {
            Observation seen = read with { TimeHours = (seconds - days.SecondsAt(0)) / 3600 };
            bool isNew = distinct.Add(seen);
            string? what = !isNew ? Duplicate
                : Contradicts(seen) ? Contradiction
                : dead.Contains(seen.Person) && seen.Kind != ObservationKind.Hospital ? AfterDeath
                : null;
            if (what is not null && line > 0)
            {
                Oddity alike = odd.GetValueOrDefault((path, what));
                alike.Note(line);
                odd[(path, what)] = alike;
            }

            if (isNew)
            {
                kept.Add(seen);
            }

            if (seen is { Kind: ObservationKind.Death, Positive: true })
            {
                dead.Add(seen.Person);
            }
        }

        foreach (((string path, string what), Oddity alike) in odd)
        {
            alike.Report(path, warn, what == Duplicate ? Codes.RowsRepaired : Codes.DoubtfulData, what);
        }

        return kept;
    }

    // What shares a moment is ordered by its content, so that the order of the rows does not matter.
    private static IEnumerable<PlacedObservation> InOrder(IEnumerable<PlacedObservation> rows) => rows
        .OrderBy(row => row.Seconds)
        .ThenBy(row => (row.Seen.Person, row.Seen.Kind, row.Seen.Positive))
        .ThenBy(row => (row.Seen.Sensitivity, row.Seen.Specificity, row.Seen.Symptoms));
}
