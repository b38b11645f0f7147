using System.Globalization;
using Lazaret.Formats.Recordings;
using Lazaret.Formats.Risk;
using Lazaret.Formats.Tables;
using Lazaret.Risk;
using Lazaret.Risk.Ilm;
using Lazaret.Settings;
using Lazaret.Workflows.Jobs;

namespace Lazaret.Workflows;

/// <summary>
/// Reads the inputs of <see cref="RiskJob"/> as it does, for a host that stores them until they are scored. Each result has one
/// table, <c>records</c>, whose column <c>line</c> says where a record was read. Times are seconds: since 1970 where
/// <c>dated</c>, and else as they were written.
/// </summary>
public static class RiskRecords
{
    private const string TableName = "records";

    /// <summary>Gives <c>line, dated, start, end, a, b, factor, distance</c>. A distance is in metres, or NaN.</summary>
    /// <param name="input">A table of contacts.</param>
    /// <param name="reading">How to read its times.</param>
    /// <param name="mostRows">More records than this are refused, as soon as they are met.</param>
    /// <param name="sink">Hears the warnings.</param>
    /// <exception cref="InputException">The table cannot be used.</exception>
    public static JobResult Contacts(Input input, RecordingReading reading, int mostRows, IProgressSink? sink = null) =>
        Read(input, sink, job =>
        {
            ContactOptions options = Reading.Contacts(reading.DateOrder, reading.RecordSeconds, reading.StepSeconds);
            using var reader = new ContactReader(input.Source, options, job.Warn);
            List<(long Line, ContactRecord Contact, double Meters)> rows = [];
            while (reader.Read(out ContactRecord record))
            {
                RequireRoom(rows.Count, mostRows, input);
                rows.Add((reader.Line, record, Math.Min(reader.DistanceMeters, float.MaxValue)));
            }

            return new()
            {
                ["line"] = Numbers(rows, row => row.Line),
                ["dated"] = Flags(rows, _ => reader.IsDated),
                ["start"] = Numbers(rows, row => row.Contact.StartSeconds),
                ["end"] = Numbers(rows, row => row.Contact.EndSeconds),
                ["a"] = Texts(rows, row => reader.People.Names[row.Contact.A]),
                ["b"] = Texts(rows, row => reader.People.Names[row.Contact.B]),
                ["factor"] = Numbers(rows, row => row.Contact.Factor),
                ["distance"] = Numbers(rows, row => row.Meters),
            };
        });

    /// <summary>
    /// Gives <c>line, dated, time, person, kind, result, sensitivity, specificity</c>. A result is <c>positive</c>,
    /// <c>negative</c>, names of symptoms, or <c>void</c> where the table says so. A rate that is not given is NaN.
    /// </summary>
    /// <param name="input">A table of observations.</param>
    /// <param name="reading">How to read its times.</param>
    /// <param name="mostRows">More records than this are refused, as soon as they are met.</param>
    /// <param name="sink">Hears the warnings.</param>
    /// <exception cref="InputException">The table cannot be used.</exception>
    public static JobResult Observations(Input input, RecordingReading reading, int mostRows, IProgressSink? sink = null) =>
        Read(input, sink, job =>
        {
            PeriodOptions options = Reading.Visits(reading.DateOrder, reading.StepSeconds);
            List<ObservationRow> rows = [];
            foreach (ObservationRow row in ObservationFile.Read(
                input.Source, new SymptomModel(), options.DateOrder, job.Warn, options.StepSeconds, keepsVoid: true))
            {
                RequireRoom(rows.Count, mostRows, input);
                rows.Add(row);
            }

            return new()
            {
                ["line"] = Numbers(rows, row => row.Line),
                ["dated"] = Flags(rows, row => row.Time.IsDated),
                ["time"] = Numbers(rows, row => row.Time.Seconds),
                ["person"] = Texts(rows, row => row.Person),
                ["kind"] = Texts(rows, row => SettingKeys.NameOf(row.Seen.Kind)),
                ["result"] = Texts(rows, ResultOf),
                ["sensitivity"] = Numbers(rows, row => row.GivenSensitivity ?? double.NaN),
                ["specificity"] = Numbers(rows, row => row.GivenSpecificity ?? double.NaN),
            };
        });

    /// <summary>
    /// Gives <c>line</c>, and as text <c>person, age, sex</c> and each other column under its name after <c>trait.</c>.
    /// </summary>
    /// <param name="input">A table of people.</param>
    /// <param name="mostRows">More records than this are refused, as soon as they are met.</param>
    /// <param name="sink">Hears the warnings.</param>
    /// <exception cref="InputException">The table cannot be used.</exception>
    public static JobResult People(Input input, int mostRows, IProgressSink? sink = null) => Read(input, sink, job =>
    {
        using TableReader table = TableReader.Open(input.Source, new TableOptions());
        (Column person, Column? age, _, Column[] others) = PeopleFile.ColumnsOf(table);
        List<(long Line, string Person, string[] Cells)> rows = [];
        while (table.Read())
        {
            RequireRoom(rows.Count, mostRows, input);
            rows.Add((table.Line, table.Name(person).ToString(), Array.ConvertAll(others, column => PlainCell(table, column))));
        }

        Roster roster = new PeopleFile(input.Source, job.Warn).RosterOf([.. rows.Select(row => row.Person)]);
        OrderedDictionary<string, (ColumnType, Array)> columns = new()
        {
            ["line"] = Numbers(rows, row => row.Line),
            ["person"] = Texts(rows, row => row.Person),
            ["age"] = Texts(rows, _ => ""),
            ["sex"] = Texts([.. roster.Sexes], sex => sex == Sex.Unknown ? "" : SettingKeys.NameOf(sex)),
        };
        foreach ((int index, Column column) in others.Index())
        {
            columns[column == age ? "age" : $"trait.{column.Name}"] = Texts(rows, row => row.Cells[index]);
        }

        return columns;
    });

    private static JobResult Read(
        Input input, IProgressSink? sink, Func<Job, OrderedDictionary<string, (ColumnType, Array)>> read) =>
        Job.Do(input, sink, (_, job) => job.Result("", new() { [TableName] = new(new Table(read(job))) }), default);

    private static void RequireRoom(int rows, int mostRows, Input input)
    {
        if (rows >= mostRows)
        {
            throw new InputException(Codes.TooLarge, $"{input}", $"There are more than {mostRows:N0} rows. Split the table.");
        }
    }

    private static string ResultOf(ObservationRow row) => row switch
    {
        { IsVoid: true } => ResultWords.Void,
        { Seen.Symptoms: not SymptomSet.None and var named } =>
            string.Join(';', SymptomModel.Names.Where((_, bit) => named.HasFlag((SymptomSet)(1 << bit)))),
        _ => row.Seen.Positive ? "positive" : "negative",
    };

    // What a decimal mark means can depend on the rest of its table, so a number is written anew.
    private static string PlainCell(TableReader table, Column column) =>
        table.IsBlank(column) ? ""
        : table.IsNumber(column) ? table.Number(column).ToString(CultureInfo.InvariantCulture)
        : table.Text(column);

    private static (ColumnType, Array) Numbers<T>(List<T> rows, Func<T, double> cell) =>
        (ColumnType.Number, rows.Select(cell).ToArray());

    private static (ColumnType, Array) Texts<T>(List<T> rows, Func<T, string> cell) =>
        (ColumnType.Text, rows.Select(cell).ToArray());

    private static (ColumnType, Array) Flags<T>(List<T> rows, Func<T, bool?> cell) =>
        (ColumnType.Flag, rows.Select(cell).ToArray());
}
