using Lazaret.Formats.Recordings;
using Lazaret.Formats.Tables;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;
using Lazaret.Risk.Records;

namespace Lazaret.Formats.Risk;

/// <summary>
/// Gathers a saved state and new files into one body of evidence: the state first, then people, contacts and
/// observations. What is dated after the as-of moment leaves no trace, not even its people.
/// </summary>
internal sealed class EvidenceReader(
    RiskState? state, AsOf? asOf, ContactOptions options, RiskMemory memory, Action<Notice> warn)
{
    private const long MostContacts = 1_000_000_000;
    private const int RowsBetweenChecks = 65_536;
    private const int NamesShown = 3;

    private readonly EvidenceTimeline timeline = new(state, asOf);
    private readonly NameTable people = new(state?.Names);
    private readonly ContactDiary contacts = state?.Contacts ?? new ContactDiary();
    private readonly List<PlacedObservation> observations = state is null ? [] : [.. ObservationList.SavedIn(state)];
    private PeopleFile? listed;

    /// <summary>The latest moment that any evidence bears.</summary>
    public double LatestSeconds => timeline.Latest;

    public void ReadPeople(Source source)
    {
        listed = new PeopleFile(source, warn);
        foreach (string name in listed.People.Names)
        {
            people.Add(name);
        }
    }

    public void ReadContacts(Source source, CancellationToken cancellation)
    {
        using var reader = new ContactReader(source, options, warn);
        var batch = new ContactBatch(reader.People, people, contacts);
        int known = people.Count;
        Oddity tooOld = default;
        for (long row = 0; reader.Read(out ContactRecord record); row++)
        {
            if (row % RowsBetweenChecks == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                timeline.RequireClock(reader.IsDated, source.Name);
                memory.RequireSoFar(people.Count, contacts.Count, source.Name);
            }

            if (contacts.Count > MostContacts)
            {
                throw TooManyContacts(reader.Place);
            }

            if (record.EndSeconds <= timeline.Opens)
            {
                tooOld.Note();
            }
            else if (record.StartSeconds < timeline.Closes)
            {
                double start = Math.Max(record.StartSeconds, timeline.Opens);
                double end = Math.Min(record.EndSeconds, timeline.Closes);
                double offset = timeline.OffsetSeconds;
                timeline.Include(start, end);
                batch.Add(record with { StartSeconds = start - offset, EndSeconds = end - offset }, (float)reader.DistanceMeters);
            }
        }

        batch.Flush();
        tooOld.Report(source.Name, warn, Codes.RowsSkipped, "Contacts from before the saved state's window were left out");
        if (listed is not null)
        {
            WarnOfUnknown(source.Name, known, "are not in the people file, and were scored without age or traits");
        }
    }

    public void ReadObservations(Source source, SymptomModel symptoms)
    {
        int known = people.Count;
        Oddity tooOld = default;
        foreach (ObservationRow row in ObservationFile.Read(source, symptoms, options.DateOrder, warn, options.StepSeconds))
        {
            double seconds = row.Time.Seconds;
            timeline.RequireClock(row.Time.IsDated, source.Name);
            if (timeline.IsTooOld(seconds))
            {
                tooOld.Note(row.Line);
            }
            else if (!timeline.IsTooLate(seconds))
            {
                timeline.Include(seconds, seconds);
                Observation seen = row.Seen with { Person = people.Add(row.Person) };
                observations.Add(new PlacedObservation(seen, seconds, source.Name, row.Line));
            }
        }

        tooOld.Report(source.Name, warn, Codes.RowsSkipped, "Observations from before the saved state's window were left out");
        WarnOfUnknown(
            source.Name,
            known,
            "have no contact and are in no people file, and were scored from their observations alone. Check their spelling");
    }

    /// <summary>Joins repeated records, and numbers the people and the days.</summary>
    public (RecordedEvidence Evidence, Roster Roster) Finish(string contactsPlace, ParallelOptions parallelism)
    {
        SkipPlaceholders(contactsPlace);
        (RecordClock days, int firstDay, int lastDay) = timeline.NumberDays(contactsPlace);
        memory.RequireSoFar(people.Count, contacts.Count, contactsPlace);

        // A person's number keys their draws, so numbering by name makes the scores the same for any order of rows.
        (string[] names, int[] numbers) = NameOrder.Sort(people.Names, settled: state?.Names.Count ?? 0);
        contacts.Renumber(numbers);
        ContactFile.WarnOf(contacts.Join(people.Count, parallelism), contactsPlace, warn);

        List<Observation> seen = ObservationList.Of(
            observations.Select(row => row with { Seen = row.Seen with { Person = numbers[row.Seen.Person] } }), days, warn);
        var evidence = new RecordedEvidence(names, days, firstDay, lastDay, contacts, seen) { Summary = state?.Summary };
        memory.Require(evidence, contactsPlace);
        return (evidence, listed?.RosterOf(names) ?? new Roster(people.Count));
    }

    private static InputException TooManyContacts(string place) => new(
        Codes.TooLarge,
        place,
        $"There are more than {MostContacts:N0} contacts. Go a few days at a time, with {Mention.Option("save-state")}.");

    private void SkipPlaceholders(string place)
    {
        IEnumerable<(int, long)> observed = observations
            .CountBy(row => timeline.DayNumber(row.Seconds))
            .Select(day => (day.Key, (long)day.Value));
        if (!timeline.MayHavePlaceholders || PlaceholderDates.Find(contacts.Days.Concat(observed)) is not { } found)
        {
            return;
        }

        double start = timeline.StartOn(found.FirstRealDay);
        observations.RemoveAll(row => row.Seconds < start);
        warn(new Notice(
            Codes.RowsSkipped,
            place,
            $"Records dated more than a year before {timeline.DayName(start)} look like placeholders, "
            + $"and were left out ({found.Placeholders:N0} in all files)."));
    }

    private void WarnOfUnknown(string place, int known, string consequence)
    {
        int unknown = people.Count - known;
        if (unknown > 0)
        {
            string names = string.Join(", ", people.Names.Skip(known).Take(NamesShown).Select(name => TableReader.Show(name)));
            string more = unknown > NamesShown ? $" and {unknown - NamesShown:N0} more" : "";
            warn(new Notice(Codes.UnknownPeople, place, $"Unknown people ({names}{more}) {consequence}."));
        }
    }
}
