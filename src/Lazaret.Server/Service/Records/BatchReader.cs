using Lazaret.Server.Hosting;
using Lazaret.Workflows;

namespace Lazaret.Server.Service.Records;

/// <summary>
/// Reads one batch with the readers of <c>lazaret risk</c>, and refuses it whole if a row is not the sender's to send or would
/// stand in the way of later scorings.
/// </summary>
/// <param name="body">The batch.</param>
/// <param name="reading">How to read its times.</param>
/// <param name="self">The person who sent it, or null for a source or the operator.</param>
/// <param name="clock">Tells what lies in the future.</param>
internal sealed class BatchReader(BatchBody body, RecordingReading reading, string? self, TimeProvider clock)
{
    private const string TraitPrefix = "trait.";

    private static readonly double Earliest = (new DateTime(1800, 1, 1) - DateTime.UnixEpoch).TotalSeconds;

    private readonly double latest = clock.Seconds() + (Limits.HoursAhead * 3600);
    private IReadOnlyList<double> lines = [];
    private bool isDated;

    /// <summary>What the readers left out, repaired or guessed.</summary>
    public List<ProblemException> Warnings { get; } = [];

    public Batch Contacts()
    {
        if (Read(input => RiskRecords.Contacts(input, reading, Limits.BatchRows)) is not { } table)
        {
            return new Batch();
        }

        IReadOnlyList<string> a = table.Texts("a"), b = table.Texts("b");
        IReadOnlyList<double> starts = table.Numbers("start"), ends = table.Numbers("end");
        IReadOnlyList<double> factors = table.Numbers("factor"), meters = table.Numbers("distance");
        List<Contact> contacts = Rows(row =>
            Checked(new Contact(a[row], b[row], starts[row], ends[row], factors[row], Given(meters[row])), row));
        return new Batch { Contacts = contacts, IsDated = isDated, IsOwn = self is not null };
    }

    public Batch Observations()
    {
        if (Read(input => RiskRecords.Observations(input, reading, Limits.BatchRows)) is not { } table)
        {
            return new Batch();
        }

        IReadOnlyList<string> people = table.Texts("person"), kinds = table.Texts("kind"), results = table.Texts("result");
        IReadOnlyList<double> times = table.Numbers("time");
        IReadOnlyList<double> sensitivities = table.Numbers("sensitivity"), specificities = table.Numbers("specificity");
        List<Observation> observations = Rows(row =>
        {
            var found = new Reading(results[row], Given(sensitivities[row]), Given(specificities[row]));
            return Checked(new Observation(people[row], times[row], kinds[row], found), row);
        });
        return new Batch { Observations = observations, IsDated = isDated, IsOwn = self is not null };
    }

    /// <param name="keepsTraits">Whether the method uses more than age and sex. What it does not use is not stored.</param>
    public Batch People(bool keepsTraits)
    {
        if (Read(input => RiskRecords.People(input, Limits.BatchRows)) is not { } table)
        {
            return new Batch();
        }

        string[] others = [.. table.Columns.Where(column => column.StartsWith(TraitPrefix, StringComparison.Ordinal))];
        if (others.Length > 0 && !(keepsTraits && self is null))
        {
            Warnings.Add(new ProblemException(200, "rows-skipped", "Only person, age and sex were stored. No more is needed."));
            others = [];
        }

        string[] columns = others.Length <= Limits.Columns
            ? ["age", "sex", .. others]
            : throw new ProblemException(413, "too-large", $"Send at most {Limits.Columns} traits: those of the model.");
        (string Name, IReadOnlyList<string> Cells)[] traits =
            [.. columns.Select(column => (others.Contains(column) ? column[TraitPrefix.Length..] : column, table.Texts(column)))];
        IReadOnlyList<string> names = table.Texts("person");
        List<ListedPerson> people = Rows(row =>
        {
            CheckPerson(names[row], row);
            var filled = traits.Where(trait => trait.Cells[row] != "").DistinctBy(trait => trait.Name);
            return new ListedPerson(names[row], filled.ToDictionary(trait => trait.Name, trait => trait.Cells[row]));
        });
        return new Batch { People = people, IsOwn = self is not null };
    }

    private static double? Given(double number) => double.IsNaN(number) ? null : number;

    // Null for a table without records: a sender may have nothing to tell.
    private Table? Read(Func<Input, JobResult> read)
    {
        try
        {
            JobResult? result = body.Table is null ? null : read(body.Table);
            Warnings.AddRange(result?.Warnings.Select(body.Of) ?? []);
            if (result?["records"] is not { RowCount: > 0 } table)
            {
                return null;
            }

            lines = table.Numbers("line");
            isDated = table.Columns.Contains("dated") && table.Flags("dated")[0] == true;
            return table;
        }
        catch (InputException bad)
        {
            return bad.Notice.Code == "no-data" ? null : throw body.Of(bad.Notice);
        }
    }

    private List<T> Rows<T>(Func<int, T> make) => [.. Enumerable.Range(0, lines.Count).Select(make)];

    private Contact Checked(Contact contact, int row)
    {
        // A person's own name goes first, so that the other's report of the same contact is a record of its own.
        contact = contact.B == self ? contact with { A = contact.B, B = contact.A } : contact;
        CheckPerson(contact.A, row);
        CheckIdentifier(contact.B, row);
        CheckTime(contact.Start, row);
        CheckTime(contact.End, row);
        int mostDays = self is null ? Limits.ContactDays : Limits.OwnContactDays;
        if (contact.End - contact.Start > mostDays * Times.SecondsPerDay)
        {
            string most = mostDays == 1 ? "a day" : $"{mostDays} days";
            throw body.At(lines[row], 400, "out-of-range", $"The contact lasts more than {most}. Check its times, or split it.");
        }

        return self is null || contact.Factor == 1 ? contact : throw Forbidden(row, "give a contact a factor. Leave it out");
    }

    private Observation Checked(Observation seen, int row)
    {
        CheckPerson(seen.Person, row);
        CheckTime(seen.Time, row);
        return seen switch
        {
            _ when self is null => seen,
            { Kind: not ("symptoms" or "temperature") } =>
                throw Forbidden(row, "report a test, an admission or a death. Send symptoms or a temperature"),
            { Reading: not { Sensitivity: null, Specificity: null } } => throw Forbidden(row, "give error rates. Leave them out"),
            _ => seen,
        };
    }

    private void CheckPerson(string name, int row)
    {
        CheckIdentifier(name, row);
        if (self is not null && name != self)
        {
            throw Forbidden(row, "send a record that is only about others. Send your own");
        }
    }

    private void CheckIdentifier(string name, int row)
    {
        if (Identifiers.FaultOf(name) is { } fault)
        {
            throw body.At(lines[row], 400, "bad-value", fault);
        }
    }

    private void CheckTime(double seconds, int row)
    {
        string? fault = isDated switch
        {
            true when seconds > latest => "The time lies in the future. Check the date, and the sender's clock.",
            true when seconds < Earliest => "The time is before 1800, like a placeholder. Give the real one.",
            false when Math.Abs(seconds) >= Times.FirstUnixTime => "The time is past 10⁹ plain seconds. Check its unit.",
            _ => null,
        };
        if (fault is not null)
        {
            throw body.At(lines[row], 400, "out-of-range", fault);
        }
    }

    private ProblemException Forbidden(int row, string what) =>
        body.At(lines[row], 403, "forbidden", $"Only a source or the operator can {what}.");
}
