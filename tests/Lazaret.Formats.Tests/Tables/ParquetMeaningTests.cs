using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using Lazaret.Formats.Recordings;
using Parquet;
using Parquet.File.Values.Primitives;
using Parquet.Schema;
using ArrowField = Apache.Arrow.Field;

namespace Lazaret.Formats.Tests.Tables;

/// <summary>Parquet's values are read with the units and types that the file gives them.</summary>
public sealed class ParquetMeaningTests : InputTests
{
    [Theory]
    [InlineData(TimeUnit.Second, 90_000L)]
    [InlineData(TimeUnit.Millisecond, 90_000_000L)]
    [InlineData(TimeUnit.Microsecond, 90_000_000_000L)]
    [InlineData(TimeUnit.Nanosecond, 90_000_000_000_000L)]
    public async Task A_duration_has_the_unit_that_Arrow_noted(TimeUnit unit, long stored) => Assert.Equal(
        ["1 days 01:00:00"], await Cells(new DataField<long>("x"), [stored], Arrow(DurationType.FromTimeUnit(unit))));

    [Fact]
    public async Task A_duration_has_the_unit_that_Spark_noted()
    {
        const string Schema = """{"type":"struct","fields":[{"name":"x","type":"interval day to second"}]}""";
        Dictionary<string, string> notes = new() { ["org.apache.spark.sql.parquet.row.metadata"] = Schema };

        Assert.Equal(["0 days 00:01:30"], await Cells(new DataField<long>("x"), [90_000_000L], notes));
    }

    [Fact]
    public async Task An_interval_is_a_duration_unless_it_counts_months() => Assert.Equal(
        ["2 days 00:30:00", "1 months 0 days"],
        await Cells(new DataField<Interval>("x"), [new Interval(0, 2, 1_800_000), new Interval(1, 0, 0)]));

    [Fact]
    public async Task A_time_of_day_has_its_unit() =>
        Assert.Equal(["08:30:00"], await Cells(new TimeDataField("x", TimeUnitPrecision.Micros), [30_600_000_000L]));

    [Fact]
    public async Task A_timestamp_keeps_the_date_of_its_zone() => Assert.Equal(
        ["2020-03-01 00:00:00+01:00"],
        await Cells(new DataField<long>("x"), [1_583_017_200L], Arrow(new TimestampType(TimeUnit.Second, "+01:00"))));

    [Fact]
    public async Task Decimals_and_unsigned_numbers_keep_their_values()
    {
        Assert.Equal(["-12.34"], await Cells(new DecimalDataField("x", 6, 2), [-12.34m]));
        Assert.Equal(["4294967295"], await Cells(new DataField<uint>("x"), [uint.MaxValue]));
        Assert.Equal(["18446744073709551615"], await Cells(new DataField<ulong>("x"), [ulong.MaxValue]));
    }

    [Fact]
    public async Task Binary_names_stay_distinct()
    {
        ReadOnlyMemory<byte>[] names = [new byte[] { 0xFE }, new byte[] { 0xFF }, new byte[] { 9 }, "Zoë"u8.ToArray()];

        Assert.Equal(["0xfe", "0xff", "0x09", "Zoë"], await Cells(new DataField<byte[]>("x", nullable: false), names));
    }

    [Theory]
    [InlineData("parquet-duration-unit/c_arrow_dur_ms.parquet", 24)]
    [InlineData("parquet-duration-unit/c_arrow_dur_us.parquet", 0.8)]
    [InlineData("parquet-duration-unit/c_polars_dur.parquet", 24)]
    [InlineData("misleading-messages/c_duck_iv.parquet", 24)]
    [InlineData("misleading-messages/c_duck_blob1.parquet", 24)]
    public void Contacts_from_other_writers_give_their_hours(string file, double hours)
    {
        var log = ContactFile.Read(Needs.Shared($"faults/readers/{file}"));

        Assert.Equal(12, log.People.Count);
        Assert.Equal(hours, log.Contacts.ToArray().Sum(contact => contact.EndHours - contact.StartHours), 9);
    }

    [Fact]
    public void Dates_in_DuckDB_s_newer_encodings_are_read()
    {
        List<string> rows = TableFormatTests.Rows(Needs.Shared("faults/readers/misleading-messages/k_duck_v2.parquet"));
        int[] days = [.. rows.Select(row => DateOnly.Parse(row.Split('|')[0], null).DayNumber)];

        Assert.Equal(Enumerable.Range(new DateOnly(2020, 3, 1).DayNumber, 40), days);
    }

    [Fact]
    public void A_whole_footer_that_is_not_standard_is_not_called_damaged() => Refused(
        () => TableFormatTests.Rows(Needs.Shared("faults/readers/misleading-messages/dict-page-offset-zero.parquet")),
        "not standard Parquet",
        "Write the file again");

    /// <summary>A file of one column, x, with Arrow's message on its type.</summary>
    internal static byte[] FileWith(byte[] arrowMessage) =>
        FileOf(new DataField<long>("x"), [1L], Notes(arrowMessage)).GetAwaiter().GetResult();

    private static Dictionary<string, string> Notes(byte[] message) =>
        new() { ["ARROW:schema"] = Convert.ToBase64String(message) };

    private static Dictionary<string, string> Arrow(IArrowType type) => Notes(ArrowMessage(type));

    internal static byte[] ArrowMessage(IArrowType type)
    {
        var message = new MemoryStream();
        using var writer = new ArrowStreamWriter(message, new Apache.Arrow.Schema([new ArrowField("x", type, false)], null));
        writer.WriteStart();
        return message.ToArray();
    }

    private async Task<List<string>> Cells<T>(DataField field, T[] values, Dictionary<string, string>? notes = null)
        where T : struct => TableFormatTests.Rows(Save(await FileOf(field, values, notes)));

    private static async Task<byte[]> FileOf<T>(DataField field, T[] values, Dictionary<string, string>? notes)
        where T : struct
    {
        var file = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(field), file))
        {
            writer.CustomMetadata = notes ?? [];
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync<T>(field, values);
        }

        return file.ToArray();
    }
}
