using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Recordings;

/// <summary>One row of a contact file. Times are seconds: since 1970 if the file is dated, else as written.</summary>
/// <param name="A">A position in the reader's people.</param>
/// <param name="B">Another position.</param>
/// <param name="StartSeconds">When the contact began.</param>
/// <param name="EndSeconds">When it ended, not before it began.</param>
/// <param name="Factor">The factor on its hazard.</param>
internal readonly record struct ContactRecord(int A, int B, double StartSeconds, double EndSeconds, double Factor = 1);

/// <summary>
/// Streams a contact file row by row, in constant memory. It drops contacts of a person with themselves or with a
/// placeholder, and turns round those that end before they begin.
/// Only <see cref="ContactFile"/> joins rows and finds repeated ones.
/// </summary>
internal sealed class ContactReader : IDisposable
{
    /// <summary>What the two columns of people may be called, in order of preference.</summary>
    public static readonly (string A, string B)[] PairNames =
    [
        ("a", "b"), ("i", "j"), ("person_a", "person_b"), ("person1", "person2"), ("id1", "id2"), ("id_a", "id_b"),
        ("indid1", "indid2"), ("user_a", "user_b"), ("user1", "user2"), ("node1", "node2"),
        ("node_a", "node_b"), ("p1", "p2"), ("source", "target"), ("ego", "alter"),
        ("u", "v"), ("person", "contact"), ("from", "to"), ("user1_id", "user2_id"),
    ];

    private const int SocioPatternsSeconds = 20;

    private readonly TableReader table;
    private readonly ContactOptions options;
    private readonly Action<Notice>? warn;
    private readonly int recordSeconds;
    private readonly Column a, b;
    private readonly UnitColumn? distance;
    private readonly Column? factor;
    private readonly Identifiers people;
    private readonly PersonColumns about;
    private readonly PeriodColumns period;
    private Oddity withSelf, backwards;
    private long rows, tick;
    private double previousEnd;
    private bool ended;

    /// <param name="source">The table.</param>
    /// <param name="options">What the file does not show.</param>
    /// <param name="warn">Takes warnings, after the last row.</param>
    public ContactReader(Source source, ContactOptions? options = null, Action<Notice>? warn = null)
    {
        this.options = options ??= new ContactOptions();
        recordSeconds = options.RecordSeconds ?? options.StepSeconds ?? SocioPatternsSeconds;
        this.warn = warn;
        table = options.Open(
            source, warn, "A file of contacts has start (a time or a date), end or minutes, and the two people a and b.");
        try
        {
            (a, b, period) = table.HasHeader ? NamedColumns(table, options) : ColumnsByPosition(table, options);
            people = new Identifiers(table, a, b);
            about = PersonColumns.OfContacts(table, a);
            distance = UnitColumns.Distance(table);
            factor = table.Find("factor");
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    public NameTable People => people.Names;

    /// <summary>The seconds that each row is taken to cover, or null if rows give their own length.</summary>
    public int? RecordSeconds => period.HasLength ? null : recordSeconds;

    /// <summary>Whether the times are seconds since 1970. Known from the first record on.</summary>
    public bool IsDated => period.IsDated;

    /// <summary>The last record's optional distance, or NaN.</summary>
    public double DistanceMeters => (table.OptionalNumber(distance?.Column, min: 0) ?? double.NaN) * (distance?.Factor ?? 1);

    /// <summary>The file and line of the last record.</summary>
    public string Place => table.Place;

    /// <summary>The line of the last record.</summary>
    public long Line => table.Line;

    public bool Read(out ContactRecord record)
    {
        while (table.Read())
        {
            (double start, double end) = period.Read();
            if (!period.HasLength)
            {
                start -= recordSeconds;
                tick = rows == 0 || end == previousEnd ? tick : CommonDivisor(tick, (long)Math.Abs(end - previousEnd));
                previousEnd = end;
            }
            else if (end < start)
            {
                (start, end) = (end, start);
                backwards.Note(table.Line);
            }

            rows++;
            double own = table.OptionalNumber(factor, min: 0, max: Mobility.RecordedContact.MostFactor) ?? 1;
            record = new ContactRecord(people.Read(a), people.Read(b), start, end, own);
            about.Note(record.A);
            about.Note(record.B, side: 1);
            if (record.A == Identifiers.Nobody || record.B == Identifiers.Nobody)
            {
                continue;
            }

            if (record.A != record.B)
            {
                return true;
            }

            withSelf.Note(table.Line);
        }

        Finish();
        record = default;
        return false;
    }

    /// <summary>What is known of the people, after the last row.</summary>
    public Mobility.RecordedPeople About() => about.Finish(People, options.People?.Path, warn);

    public void Dispose() => table.Dispose();

    private static (Column, Column, PeriodColumns) NamedColumns(TableReader table, ContactOptions options)
    {
        (string a, string b) = PairNames.FirstOrDefault(
            pair => table.Find(pair.A) is not null && table.Find(pair.B) is not null, PairNames[0]);
        Column first = table.Require(a);
        Column second = table.Require(b);

        // "From" and "to" are times unless they are the people.
        PeriodColumns period = a == "from"
            ? PeriodColumns.Find(table, options, ["contact_time"], [])
            : PeriodColumns.Find(table, options, ["start", "contact_time", "from"], ["end", "to"]);

        // A column called start promises an end; only an instant such as t stands alone.
        return period.HasLength || table.Find("start", "start_time", "begin", "t_start", "started", "started_at") is null
            ? (first, second, period)
            : throw table.Missing("end");
    }

    private static (Column, Column, PeriodColumns) ColumnsByPosition(TableReader table, ContactOptions options) =>
        table.Columns switch
        {
            // The SocioPatterns lists are t i j, perhaps followed by the two people's groups.
            { Count: 3 or 5 } columns => (columns[1], columns[2], new PeriodColumns(table, options, columns[0], null)),
            [var start, var end, var a, var b] when SecondCellIsDate(table) =>
                (a, b, new PeriodColumns(table, options, start, end)),
            _ => throw NoHeader(table),
        };

    private static bool SecondCellIsDate(TableReader table)
    {
        using TableReader again = table.Reopen();
        return again.Read() && DateText.IsDate(again.Span(again.Columns[1]));
    }

    private static InputException NoHeader(TableReader table)
    {
        string headers = table.Columns.Count > 3 && MayBeginWithPeriods(table)
            ? "start,end,a,b if the first two are times, or t,i,j,distance if only the first is"
            : "t,i,j,distance for a time, two people and the metres between them";
        return new InputException(
            Codes.MissingColumn,
            table.Source.Name,
            $"The table has {Plural.Count(table.Columns.Count, "column")} and no header, so it is not a 't i j' list. "
            + $"Add a first row that names them, such as {headers}. "
            + $"If the times count steps and not seconds, also give {PeriodOptions.StepSecondsFix}.");
    }

    private static bool MayBeginWithPeriods(TableReader table)
    {
        const int SampleRows = 1000;
        using TableReader again = table.Reopen();
        for (int row = 0; row < SampleRows && again.Read(); row++)
        {
            if (NumberText.Parse(again.Span(again.Columns[1]), '.') < NumberText.Parse(again.Span(again.Columns[0]), '.'))
            {
                return false;
            }
        }

        return true;
    }

    private static long CommonDivisor(long x, long y) => y == 0 ? x : CommonDivisor(y, x % y);

    private void Finish()
    {
        if (ended)
        {
            return;
        }

        ended = true;
        if (rows == 0)
        {
            throw table.NoRows("contact");
        }

        period.CheckEnd(warn);
        people.Report("people", warn);
        People.WarnOfLookalikes(table.Source.Name, "people", warn);
        withSelf.Report(table.Source.Name, warn, Codes.RowsSkipped, "Self-contacts, of a person with themselves, were left out");
        backwards.Report(
            table.Source.Name, warn, Codes.RowsRepaired, "Reversed contacts, which end before they start, were turned round");
        if (DoubtAboutLength() is { } doubt)
        {
            warn?.Invoke(new Notice(
                Codes.ReadingGuessed, table.Source.Name, $"Each row was taken to cover {recordSeconds} s, but {doubt}"));
        }

        if (period.HasLength && options.RecordSeconds is not null)
        {
            warn?.Invoke(new Notice(
                Codes.SettingWithoutEffect,
                table.Source.Name,
                $"The rows give their own length, so {ContactOptions.RecordSecondsFix} does nothing here."));
        }
    }

    private string? DoubtAboutLength()
    {
        const int RowsThatShowTheTick = 50;
        if (period.DoubtfulDuration is { } column)
        {
            return $"column {TableReader.Show(column.Name)} may say how long it lasts. "
                + "If so, rename it to end, seconds, minutes or hours.";
        }

        if (tick == 1 && recordSeconds > 1 && !IsDated && options.StepSeconds is null)
        {
            return "the times move in steps of 1 s. "
                + $"If they count steps, give the seconds in one with {PeriodOptions.StepSecondsFix}. "
                + $"If they are seconds, check {ContactOptions.RecordSecondsFix}.";
        }

        // A few rows of a sensor may lie far apart by chance, but a table of timestamps seldom comes from one.
        bool showsTick = rows >= RowsThatShowTheTick || (IsDated && table.HasHeader && options.RecordSeconds is null);
        return tick % recordSeconds != 0 || (tick > recordSeconds && showsTick)
            ? $"the times move in steps of {tick} s. Check the column of times, "
                + $"and give {ContactOptions.RecordSecondsFix} or add a column of seconds or minutes."
            : null;
    }
}
