using System.Runtime.InteropServices;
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
internal sealed class EvidenceReader
{
    private const double Day = ContactDiary.SecondsPerDay;
    private const long MostContacts = 1_000_000_000;
    private const int NamesShown = 3, LongestSilenceDays = 365, BatchLength = 1024;

    private readonly RiskState? state;
    private readonly AsOf? asOf;
    private readonly ContactOptions options;
    private readonly RiskMemory memory;
    private readonly Action<Notice> warn;
    private readonly NameTable people;
    private readonly ContactDiary contacts;
    private readonly List<PlacedObservation> observations = [];
    private readonly double offset, opens;
    private (bool IsDated, string Source)? clock;
    private double earliest = double.PositiveInfinity, latest = double.NegativeInfinity;
    private PeopleFile? listed;

    public EvidenceReader(RiskState? state, AsOf? asOf, ContactOptions options, RiskMemory memory, Action<Notice> warn)
    {
        (this.state, this.asOf, this.options, this.memory, this.warn) = (state, asOf, options, memory, warn);
        (people, contacts) = (new NameTable(state?.Names), state?.Contacts ?? new ContactDiary());
        offset = state?.Clock.OffsetSeconds ?? asOf?.OffsetSeconds ?? 0;
        opens = state?.Clock.SecondsAt(24.0 * state.FirstDay) ?? double.NegativeInfinity;
        if (state is not null)
        {
            (clock, earliest, latest) = ((state.Clock.IsDated, state.Path), opens, state.LatestSeconds);
            observations.AddRange(state.Observations.Select(
                seen => new PlacedObservation(seen, Math.Round(state.Clock.SecondsAt(seen.TimeHours), 3), state.Path, 0)));
        }

        if (asOf is not null)
        {
            RequireClock(asOf.IsDated, AsOf.Place);
            if (asOf.Seconds < latest)
            {
                throw new InputException(
                    Codes.RunMismatch,
                    AsOf.Place,
                    $"The state in {state!.Path} already holds later evidence. "
                    + "Give a later time, or start from the files alone.");
            }
        }
    }

    /// <summary>The latest moment that any evidence bears.</summary>
    public double LatestSeconds => latest;

    public void ReadPeople(Source source)
    {
        listed = new PeopleFile(source, warn);
        listed.People.Names.ToList().ForEach(name => people.Add(name));
    }

    public void ReadContacts(Source source, CancellationToken cancellation)
    {
        using var reader = new ContactReader(source, null, options, warn);
        List<int> numberPlusOne = [];
        List<(ContactRecord Record, float Meters)> batch = new(BatchLength);
        (int known, Oddity tooOld) = (people.Count, default(Oddity));
        for (long row = 0; reader.Read(out ContactRecord record); row++)
        {
            if (row % 65_536 == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                RequireClock(reader.IsDated, source.Name);
                memory.RequireSoFar(people.Count, contacts.Count, source.Name);
            }

            if (contacts.Count > MostContacts)
            {
                throw new InputException(
                    Codes.TooLarge,
                    reader.Place,
                    $"There are more than {MostContacts:N0} contacts. "
                    + $"Go a few days at a time, with {Mention.Option("save-state")}.");
            }

            if (record.EndSeconds <= opens)
            {
                tooOld.Note();
            }
            else if (!(record.StartSeconds >= asOf?.Seconds))
            {
                double start = Math.Max(record.StartSeconds, opens);
                double end = Math.Min(record.EndSeconds, asOf?.Seconds ?? double.MaxValue);
                Reach(start, end);
                batch.Add((new ContactRecord(record.A, record.B, start - offset, end - offset), (float)reader.DistanceMeters));
                if (batch.Count == BatchLength)
                {
                    Keep(batch, reader.People, numberPlusOne);
                }
            }
        }

        Keep(batch, reader.People, numberPlusOne);

        tooOld.Report(source.Name, warn, Codes.RowsSkipped, "Contacts from before the saved state's window were left out");
        WarnOfUnknown(
            source.Name, listed is null ? people.Count : known, "are not in the people file, and were scored without age or traits");
    }

    public void ReadObservations(Source source, SymptomModel symptoms)
    {
        (int known, Oddity tooOld) = (people.Count, default(Oddity));
        foreach ((string person, TableTime time, Observation seen, long line) in ObservationFile.Read(
            source, symptoms, options.DateOrder, warn))
        {
            RequireClock(time.IsDated, source.Name);
            if (time.Seconds < opens || (time.Seconds == opens && state!.FirstDay > 0))
            {
                tooOld.Note(line);
            }
            else if (asOf?.Covers(time.Seconds) != false)
            {
                Reach(time.Seconds, time.Seconds);
                observations.Add(new PlacedObservation(seen with { Person = people.Add(person) }, time.Seconds, source.Name, line));
            }
        }

        tooOld.Report(source.Name, warn, Codes.RowsSkipped, "Observations from before the saved state's window were left out");
        WarnOfUnknown(
            source.Name, known,
            "have no contact and are in no people file, and were scored from their observations alone. Check their spelling");
    }

    /// <summary>Joins repeated records and numbers the days.</summary>
    public (RecordedEvidence Evidence, Roster Roster) Finish(string contactsPlace, ParallelOptions parallelism)
    {
        if (earliest > latest)
        {
            throw asOf is null
                ? new InputException(
                    Codes.NoData, contactsPlace, "There is no contact of two people and no observation. Give at least one.")
                : new InputException(
                    Codes.NoData, AsOf.Place, "Every contact and observation is later than this. Give a later time.");
        }

        SkipPlaceholders(contactsPlace);
        if ((asOf?.Seconds ?? latest) - earliest > Scenario.MostDays * Day)
        {
            throw new InputException(
                Codes.BadValue,
                asOf is null ? contactsPlace : AsOf.Place,
                $"The records from {DayOf(earliest)} to {DayOf(asOf?.Seconds ?? latest)} span more than {Scenario.MostDays:N0} "
                + "days. Check for placeholder dates in all files, and that plain times count seconds.");
        }

        RecordClock days = state?.Clock
            ?? new RecordClock(clock!.Value.IsDated, offset, (int)Math.Floor((earliest - offset) / Day));
        int firstDay = state?.FirstDay ?? 0;
        int lastDay = Math.Max(state?.LastDay ?? 0, (int)Math.Ceiling(((asOf?.Seconds ?? latest) - days.SecondsAt(0)) / Day) - 1);
        memory.RequireSoFar(people.Count, contacts.Count, contactsPlace);
        Repeats repeats = contacts.Join(people.Count, parallelism);
        foreach ((long count, string what) in new[]
        {
            (repeats.Duplicate, "Duplicate contacts were counted once"),
            (repeats.Reversed, "Contacts listed again with the two people reversed were counted once"),
            (repeats.Overlapping, "Contacts that overlap another of the same pair were joined to it"),
        }.Where(kind => kind.Item1 > 0))
        {
            warn(new Notice(Codes.RowsRepaired, contactsPlace, $"{what} ({Plural.Count(count, "row")})."));
        }

        List<Observation> seen = ObservationList.Of(observations, days, warn);
        var evidence = new RecordedEvidence(people.Names, days, firstDay, lastDay, contacts, seen) { Summary = state?.Summary };
        memory.Require(evidence, contactsPlace);
        return (evidence, listed?.RosterOf(people.Names) ?? new Roster(people.Count));
    }

    // Looking up people misses the cache. In a loop that does nothing else, many such misses are waited for at once.
    private void Keep(List<(ContactRecord Record, float Meters)> batch, NameTable own, List<int> numberPlusOne)
    {
        numberPlusOne.AddRange(Enumerable.Repeat(0, own.Count - numberPlusOne.Count));
        Span<int> numbers = CollectionsMarshal.AsSpan(numberPlusOne);
        foreach (ref (ContactRecord Record, float) row in CollectionsMarshal.AsSpan(batch))
        {
            (int a, int b) = (row.Record.A, row.Record.B);
            row.Record = row.Record with
            {
                A = (numbers[a] > 0 ? numbers[a] : numbers[a] = people.Add(own.Names[a]) + 1) - 1,
                B = (numbers[b] > 0 ? numbers[b] : numbers[b] = people.Add(own.Names[b]) + 1) - 1,
            };
        }

        foreach ((ContactRecord record, float meters) in CollectionsMarshal.AsSpan(batch))
        {
            contacts.Add(record.A, record.B, record.StartSeconds, record.EndSeconds, meters);
        }

        batch.Clear();
    }

    private void Reach(double start, double end) =>
        (earliest, latest) = (double.MinNative(earliest, start), double.MaxNative(latest, end));

    private string DayOf(double seconds) => new RecordClock(clock!.Value.IsDated, seconds, 0).DayAt(0);

    // Some files date unknown times in 1970. If most records come before the silence, it is the late ones that are suspect.
    private void SkipPlaceholders(string place)
    {
        int DayNumber(double seconds) => (int)Math.Floor((seconds - offset) / Day);
        IEnumerable<(int, long)> observed =
            observations.CountBy(row => DayNumber(row.Seconds)).Select(day => (day.Key, (long)day.Value));
        (int Day, long Records)[] days = [.. contacts.Days.Concat(observed).Order()];
        int resumes = Enumerable.Range(0, days.Length)
            .LastOrDefault(i => i > 0 && days[i].Day - days[i - 1].Day > LongestSilenceDays);
        long before = days.Take(resumes).Sum(day => day.Records);
        if (state is null && latest - earliest > Scenario.MostDays * Day && before > 0
            && before < days.Skip(resumes).Sum(day => day.Records))
        {
            earliest = offset + (days[resumes].Day * Day);
            observations.RemoveAll(row => row.Seconds < earliest);
            warn(new Notice(
                Codes.RowsSkipped,
                place,
                $"Records dated more than a year before {DayOf(earliest)} look like placeholders, "
                + $"and were left out ({before:N0} in all files)."));
        }
    }

    private void RequireClock(bool isDated, string place)
    {
        static string Kind(bool dated) => dated ? "dates" : "plain seconds";
        if ((clock ??= (isDated, place)).IsDated != isDated)
        {
            throw new InputException(
                Codes.MixedTimes,
                place,
                $"Time is given in {Kind(isDated)} here, but in {Kind(!isDated)} in {clock.Value.Source}. "
                + "Write all times one way.");
        }
    }

    private void WarnOfUnknown(string path, int known, string consequence)
    {
        if (people.Count > known)
        {
            string names = string.Join(", ", people.Names.Skip(known).Take(NamesShown).Select(name => TableReader.Show(name)));
            string more = people.Count - known > NamesShown ? $" and {people.Count - known - NamesShown:N0} more" : "";
            warn(new Notice(Codes.UnknownPeople, path, $"Unknown people ({names}{more}) {consequence}."));
        }
    }
}
