using System.Text.Json;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using ArrowUnit = Apache.Arrow.Types.TimeUnit;
using Kind = Lazaret.Formats.Tables.IntegerKind;
using Physical = Parquet.Meta.Type;

namespace Lazaret.Formats.Tables;

/// <summary>
/// Finds what the integers in each column of a Parquet file mean. Parquet has no type for durations, so Arrow and Spark
/// store plain integers and note the unit in schemas of their own.
/// </summary>
internal sealed class ParquetTypes
{
    private const long Millis = 1000, Micros = 1_000_000, Nanos = 1_000_000_000;
    private const string ArrowKey = "ARROW:schema", SparkKey = "org.apache.spark.sql.parquet.row.metadata";

    private readonly Dictionary<SchemaElement, IntegerMeaning?> annotated = [];
    private readonly Lazy<Dictionary<string, IntegerMeaning>> noted;

    /// <summary>
    /// Takes the annotations off the reader's integer columns, so that its schema then gives them as they are stored.
    /// The library decodes annotated ones in only some encodings, and drops the unit of a time.
    /// </summary>
    public ParquetTypes(ParquetReader reader)
    {
        noted = new(() => Noted(reader.CustomMetadata));
        foreach (SchemaElement column in reader.Metadata!.Schema.Where(column => column.Type is Physical.INT32 or Physical.INT64))
        {
            annotated[column] = Logical(column.LogicalType) ?? Converted(column);
            column.LogicalType = null;
            column.ConvertedType = null;
        }
    }

    /// <summary>What a column's integers mean, or null if it holds something else.</summary>
    public IntegerMeaning? Of(DataField field)
    {
        if (!annotated.TryGetValue(field.SchemaElement!, out IntegerMeaning? own))
        {
            return null;
        }

        return own switch
        {
            null => noted.Value.GetValueOrDefault(field.Name) ?? new IntegerMeaning(Kind.Signed),
            { Kind: Kind.Timestamp } => own with { Zone = noted.Value.GetValueOrDefault(field.Name)?.Zone },
            _ => own,
        };
    }

    private static IntegerMeaning? Logical(LogicalType? type) => type switch
    {
        { TIMESTAMP: { } timestamp } => new(Kind.Timestamp, PerSecond(timestamp.Unit)),
        { TIME: { } time } => new(Kind.TimeOfDay, PerSecond(time.Unit)),
        { DATE: not null } => new(Kind.Date),
        { DECIMAL: { } number } => Decimals(number.Scale),
        { INTEGER.IsSigned: false } => new(Kind.Unsigned),
        _ => null,
    };

    private static IntegerMeaning? Converted(SchemaElement column) => column.ConvertedType switch
    {
        ConvertedType.TIMESTAMP_MILLIS => new(Kind.Timestamp, Millis),
        ConvertedType.TIMESTAMP_MICROS => new(Kind.Timestamp, Micros),
        ConvertedType.TIME_MILLIS => new(Kind.TimeOfDay, Millis),
        ConvertedType.TIME_MICROS => new(Kind.TimeOfDay, Micros),
        ConvertedType.DATE => new(Kind.Date),
        ConvertedType.DECIMAL => Decimals(column.Scale ?? 0),
        ConvertedType.UINT_32 or ConvertedType.UINT_64 => new(Kind.Unsigned),
        _ => null,
    };

    private static IntegerMeaning Decimals(int places) => new(Kind.Decimal, checked((long)Math.Pow(10, places)));

    private static long PerSecond(Parquet.Meta.TimeUnit unit) =>
        unit.MILLIS is not null ? Millis : unit.MICROS is not null ? Micros : Nanos;

    private static long PerSecond(ArrowUnit unit) => unit switch
    {
        ArrowUnit.Second => 1,
        ArrowUnit.Millisecond => Millis,
        ArrowUnit.Microsecond => Micros,
        _ => Nanos,
    };

    private static Dictionary<string, IntegerMeaning> Noted(Dictionary<string, string> metadata)
    {
        Dictionary<string, IntegerMeaning> meanings = [];
        if (metadata.TryGetValue(ArrowKey, out string? arrow))
        {
            AddArrow(Convert.FromBase64String(arrow), meanings);
        }
        else if (metadata.TryGetValue(SparkKey, out string? spark))
        {
            AddSpark(spark, meanings);
        }

        return meanings;
    }

    private static void AddArrow(byte[] message, Dictionary<string, IntegerMeaning> meanings)
    {
        using var reader = new ArrowStreamReader(message);
        foreach (Apache.Arrow.Field field in reader.Schema.FieldsList)
        {
            if (Arrow(field.DataType) is { } meaning)
            {
                meanings[field.Name] = meaning;
            }
        }
    }

    private static IntegerMeaning? Arrow(IArrowType type) => type switch
    {
        DictionaryType dictionary => Arrow(dictionary.ValueType),
        DurationType duration => new(Kind.Duration, PerSecond(duration.Unit)),
        Apache.Arrow.Types.TimestampType time => new(Kind.Timestamp, PerSecond(time.Unit), ZoneOf(time.Timezone)),
        Apache.Arrow.Types.TimeType time => new(Kind.TimeOfDay, PerSecond(time.Unit)),
        Date64Type => new(Kind.Timestamp, Millis),
        _ => null,
    };

    private static TimeZoneInfo? ZoneOf(string? name) => name switch
    {
        null or "" or "UTC" or "+00:00" => null,
        ['+' or '-', ..] when TimeSpan.TryParse(name.TrimStart('+'), null, out TimeSpan offset) =>
            TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name),
        _ => TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? zone) ? zone : null,
    };

    private static void AddSpark(string schema, Dictionary<string, IntegerMeaning> meanings)
    {
        using var json = JsonDocument.Parse(schema);
        foreach (JsonElement field in json.RootElement.GetProperty("fields").EnumerateArray())
        {
            if (field.GetProperty("type").ToString().Split(' ') is ["interval", "day" or "hour" or "minute" or "second", ..])
            {
                meanings[field.GetProperty("name").GetString()!] = new IntegerMeaning(Kind.Duration, Micros);
            }
        }
    }
}
