using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Storage;
using Lazaret.Workflows;

namespace Lazaret.Server.Service.Scoring;

/// <summary>One scoring of a snapshot, by the job of <c>lazaret risk</c>. It uses the snapshot up.</summary>
/// <param name="records">What the store held.</param>
/// <param name="asOf">The moment to score, or null for the midnight that ends the records.</param>
/// <param name="word">Words the options of the command line.</param>
internal sealed class ScoringRun(Snapshot records, Moment? asOf, Func<Fix, string> word) : IProgressSink
{
    private const int MostExplained = 100_000;
    private const int OddSilenceDays = 7;

    // Scores that are older than this are not of the present, but a replay.
    private const int ReplayAfterDays = 60;

    // Other warnings are about rows, and can name people. The senders of those rows have had them.
    private static readonly string[] Doubts = ["imprecise-fit", "estimate-at-bound", "poor-fit", "not-enough-memory"];

    private readonly List<ScoringWarning> warnings = [];

    public ScoringResult Score(RiskRequest settings, TimeProvider clock, CancellationToken cancellation)
    {
        if (asOf is not null && asOf.IsDated != records.IsDated)
        {
            string kind = records.IsDated ? "a date" : "plain seconds";
            throw new ProblemException(400, "mixed-times", $"Give 'as_of' as {kind}, like the times of the records.");
        }

        KeepPeriod();
        WarnOfSilence();
        int lastDay = asOf is null ? LastDay() : Math.Max(0, (int)Math.Ceiling(asOf.Seconds / Times.SecondsPerDay) - 1);
        HashSet<string> cases = KnownCases();
        int explained = Math.Min(MostExplained, Limits.Explained + cases.Count);
        JobResult result = RunJob(settings with { Explain = explained }, cancellation);

        Dictionary<string, long> numbers = records.People.ToDictionary(person => person.Name, person => person.Number);
        Score[] scores = [.. result["risk"].Texts("person").Zip(result["risk"].Numbers("risk"))
            .Select((row, index) => new Score(numbers[row.First], index + 1, row.Second, cases.Contains(row.First)))];
        var summary = new ScoringSummary(
            asOf?.Text ?? Times.EndOf(lastDay, records.IsDated),
            clock.Stamp(),
            scores.Length,
            cases.Count,
            Math.Round(scores.Sum(score => score.Risk), 3),
            warnings,
            TimelineIn(result["timeline"]))
        {
            ReplayTime = records.IsDated && clock.Today() - lastDay <= ReplayAfterDays
                ? null
                : Cells.Time((lastDay + 0.5) * Times.SecondsPerDay, records.IsDated),
        };
        return new ScoringResult(records.Revision, summary, scores, ReasonsIn(result["reasons"], numbers));
    }

    // The job has read the contacts once it reports progress, and the sampler can use their memory.
    void IProgressSink.Progress(string stage, double share, string status)
    {
        records.Contacts.Clear();
        records.Contacts.TrimExcess();
    }

    void IProgressSink.Warn(Notice warning)
    {
        if (Doubts.Contains(warning.Code))
        {
            warnings.Add(new ScoringWarning(warning.Code, $"{warning}"));
        }
    }

    public string Word(Fix fix) => fix.Option == "as-of" ? "'as_of'" : word(fix);

    private static Reason[] ReasonsIn(Table table, Dictionary<string, long> numbers) => table.RowCount == 0 ? [] :
    [
        .. table.Texts("person").Zip(table.Texts("contact"), table.Texts("reason")).Select(row => row.Second == ""
            ? new Reason(numbers[row.First], null, row.Third)
            : new Reason(numbers[row.First], numbers[row.Second], Reason.CutOut(row.Third, row.Second))),
    ];

    private static OutbreakDay[] TimelineIn(Table table)
    {
        double? At(string column, int row) => table.Columns.Contains(column) ? table.Numbers(column)[row] : null;
        return [.. Enumerable.Range(0, table.RowCount).Select(row => new OutbreakDay(
            table.TypeOf("date") == ColumnType.Date ? $"{table.Dates("date")[row]:O}" : table.Texts("date")[row],
            table.Numbers("tests")[row],
            table.Numbers("new_cases")[row],
            At("infectious", row),
            At("infectious_low", row),
            At("infectious_high", row)))];
    }

    private void KeepPeriod()
    {
        records.Contacts.RemoveAll(contact => contact.Factor == 0);
        records.Observations.RemoveAll(seen => Array.TrueForAll(seen.Readings, reading => reading.Result == "void"));
        IEnumerable<KeyValuePair<int, int>> Days(bool own) => records.Contacts
            .Where(contact => contact.IsOwn == own).Select(contact => contact.Start)
            .Concat(records.Observations.Where(seen => seen.IsOwn == own).Select(seen => seen.Time))
            .CountBy(Times.DayOf);
        var period = ScoringPeriod.Choose(Days(own: false), Days(own: true), asOf is null ? null : Times.DayOf(asOf.Seconds));

        // To leave out what follows 'as_of' is what was asked for.
        records.Contacts.RemoveAll(contact => contact.Start > asOf?.Seconds);
        records.Observations.RemoveAll(seen => seen.Time > asOf?.Seconds);
        int strays = records.Contacts.RemoveAll(contact => !period.Holds(contact.Start))
            + records.Observations.RemoveAll(seen => !period.Holds(seen.Time));
        if (strays > 0)
        {
            warnings.Add(new ScoringWarning(
                "rows-skipped",
                $"Records dated far from all others were left out ({strays:N0}). If they are the ones to score, give 'as_of'."));
        }
    }

    // One record with a mistyped date would move the scoring to a day on which every known case is long over.
    private void WarnOfSilence()
    {
        int[] latestDays = [.. records.Contacts.Select(contact => contact.Start)
            .Concat(records.Observations.Select(seen => seen.Time))
            .Select(Times.DayOf).Distinct().OrderDescending().Take(2)];
        if (asOf is null && latestDays is [int last, int before] && last - before > OddSilenceDays)
        {
            warnings.Add(new ScoringWarning(
                "doubtful-data",
                $"The latest records come {last - before:N0} days after all others, and the scores are of their day. "
                + "If their date is wrong, withdraw them, or give 'as_of'."));
        }
    }

    // A midnight belongs to the day that it ends, unless nothing comes before it.
    private int LastDay()
    {
        IEnumerable<(double Start, double End)> spans = records.Contacts.Select(contact => (contact.Start, contact.End))
            .Concat(records.Observations.Select(seen => (seen.Time, seen.Time)));
        return Math.Max(Times.DayOf(spans.Min(span => span.Start)), -Times.DayOf(-spans.Max(span => span.End)) - 1);
    }

    private HashSet<string> KnownCases() =>
    [
        .. records.Observations
            .Where(seen => seen.Kind is "test" or "antigen" or "hospital" or "death")
            .Where(seen => Array.Exists(seen.Readings, reading => reading.Result == "positive"))
            .Select(seen => records.People[seen.Person].Name),
    ];

    private JobResult RunJob(RiskRequest settings, CancellationToken cancellation)
    {
        RiskRequest request = settings with
        {
            Contacts = [SnapshotTables.Contacts(records)],
            Observations = [SnapshotTables.Observations(records)],
            People = SnapshotTables.People(records),
            AsOf = asOf?.Text,

            // This says that plain times are seconds, however much they look like a spreadsheet's days.
            StepSeconds = records.IsDated ? null : 1,
        };
        try
        {
            return RiskJob.Run(request, this, cancellation);
        }
        catch (Exception error) when (error is OutOfMemoryException or InputException { Notice.Code: "not-enough-memory" })
        {
            throw new ProblemException(
                503, "not-enough-memory", $"The records do not fit in memory. Add some, or lower {word(new("keep-days"))}.");
        }
        catch (InputException bad)
        {
            throw ProblemException.Of(bad.Notice, Word, bad.Notice.Code == "no-data" ? 409 : 400);
        }
    }
}
