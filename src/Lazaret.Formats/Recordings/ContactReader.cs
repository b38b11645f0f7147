using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Recordings;

/// <summary>One row of a contact file. Times are seconds: since 1970 if the file is dated, else as written.</summary>
/// <param name="A">A position in the reader's people.</param>
/// <param name="B">Another position.</param>
/// <param name="StartSeconds">When the contact began.</param>
/// <param name="EndSeconds">When it ended, not before it began.</param>
internal readonly record struct ContactRecord(int A, int B, double StartSeconds, double EndSeconds);

/// <summary>
/// Streams a contact file row by row, in constant memory. It drops contacts of a person with themselves and turns
/// round those that end before they begin. Only <see cref="ContactFile"/> joins rows and finds repeated ones.
/// </summary>
internal sealed class ContactReader : IDisposable
{
    /// <summary>What the two columns of people may be called, in order of preference.</summary>
    public static readonly (string A, string B)[] PairNames =
    [
        ("a", "b"), ("i", "j"), ("person_a", "person_b"), ("person1", "person2"), ("id1", "id2"), ("id_a", "id_b"),
        ("indid1", "indid2"), ("user_a", "user_b"), ("user1", "user2"), ("node1", "node2"),
        ("node_a", "node_b"), ("p1", "p2"), ("source", "target"), ("ego", "alter"),
        ("u", "v"), ("person", "contact"), ("from", "to"),
    ];

    private readonly TableReader table;
    private readonly Action<Notice>? warn;
    private readonly int recordSeconds;
    private readonly Column a, b;
    private readonly Column? distance;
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
        options ??= new ContactOptions();
        recordSeconds = options.RecordSeconds;
        this.warn = warn;
        table = options.Open(
            source, warn, "A file of contacts has start (a time or a date), end or minutes, and the two people a and b.");
        try
        {
            (a, b, period) = table.HasHeader ? NamedColumns(table) : ColumnsByPosition(table);
            distance = table.Find("distance_meters", "distance_metres", "distance_m", "distance");
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    public NameTable People { get; } = new();

    /// <summary>Whether the times are seconds since 1970. Known from the first record on.</summary>
    public bool IsDated => period.IsDated;

    /// <summary>The last record's optional distance, or NaN.</summary>
    public double DistanceMeters => table.OptionalNumber(distance, min: 0) ?? double.NaN;

    /// <summary>The file and line of the last record.</summary>
    public string Place => table.Place;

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
            record = new ContactRecord(People.Add(table.Name(a)), People.Add(table.Name(b)), start, end);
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

    public void Dispose() => table.Dispose();

    private static (Column, Column, PeriodColumns) NamedColumns(TableReader table)
    {
        (string a, string b) = PairNames.FirstOrDefault(
            pair => table.Find(pair.A) is not null && table.Find(pair.B) is not null, PairNames[0]);
        Column first = table.Require(a);
        Column second = table.Require(b);

        // "From" and "to" are times unless they are the people.
        PeriodColumns period = a == "from"
            ? PeriodColumns.Find(table, ["contact_time"], [])
            : PeriodColumns.Find(table, ["start", "contact_time", "from"], ["end", "to"]);

        // A column called start promises an end; only an instant such as t stands alone.
        return period.HasLength || table.Find("start", "start_time", "begin", "t_start", "started") is null
            ? (first, second, period)
            : throw table.Missing("end");
    }

    private static (Column, Column, PeriodColumns) ColumnsByPosition(TableReader table) => table.Columns switch
    {
        // The SocioPatterns lists are t i j, perhaps followed by the two people's groups.
        { Count: 3 or 5 } columns => (columns[1], columns[2], new PeriodColumns(table, columns[0], null)),
        [var start, var end, var a, var b] when SecondCellIsDate(table.Source) =>
            (a, b, new PeriodColumns(table, start, end)),
        var columns => throw new InputException(
            Codes.MissingColumn,
            table.Source.Name,
            $"The table has {columns.Count} columns and no header, so it is not a 't i j' list. "
            + "Add a first row such as start,end,a,b."),
    };

    private static bool SecondCellIsDate(Source source)
    {
        using var table = TableReader.Open(source);
        return table.Read() && DateText.IsDate(table.Span(table.Columns[1]));
    }

    private static long CommonDivisor(long x, long y) => y == 0 ? x : CommonDivisor(y, x % y);

    private void Finish()
    {
        const int RowsThatShowTheTick = 50;
        if (ended)
        {
            return;
        }

        ended = true;
        if (rows == 0)
        {
            throw table.NoRows("contact");
        }

        period.CheckEnd();
        People.WarnOfLookalikes(table.Source.Name, "people", warn);
        withSelf.Report(table.Source.Name, warn, Codes.RowsSkipped, "Self-contacts, of a person with themselves, were left out");
        backwards.Report(
            table.Source.Name, warn, Codes.RowsRepaired, "Reversed contacts, which end before they start, were turned round");
        if (tick % recordSeconds != 0 || (tick > recordSeconds && rows >= RowsThatShowTheTick))
        {
            warn?.Invoke(new Notice(
                Codes.ReadingGuessed,
                table.Source.Name,
                $"Each row was taken to cover {recordSeconds} s, but the times move in steps of {tick} s. "
                + "Check that the time is the first column, and set record_seconds or add a duration column."));
        }
    }
}
