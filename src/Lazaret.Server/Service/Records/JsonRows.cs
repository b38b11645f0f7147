using System.Text;
using System.Text.Json;
using Lazaret.Server.Hosting;

namespace Lazaret.Server.Service.Records;

/// <summary>Lays a JSON array of objects out as the cells of a table. What the cells mean is left to the readers.</summary>
internal static class JsonRows
{
    private const string Shape = """Send an array with an object for each record, such as [{"person": "ana", …}].""";

    public static (List<string> Columns, List<string[]> Rows) Read(ReadOnlySpan<byte> body)
    {
        List<string> columns = [];
        List<string[]> rows = [];
        var json = new Utf8JsonReader(body.StartsWith(Encoding.UTF8.Preamble) ? body[Encoding.UTF8.Preamble.Length..] : body);
        try
        {
            if (!json.Read() || json.TokenType != JsonTokenType.StartArray)
            {
                throw new ProblemException(400, "malformed-row", Shape);
            }

            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                rows.Add(rows.Count < Limits.BatchRows
                    ? ReadRow(ref json, columns, rows.Count + 1)
                    : throw new ProblemException(
                        413, "too-large", $"There are more than {Limits.BatchRows:N0} rows. Split the batch."));
            }

            // This fails on anything after the array.
            json.Read();

            // A later object may have brought more keys, and a reader takes a short row that begins with # for a comment.
            return (columns, rows.ConvertAll(cells =>
                cells.Length == columns.Count ? cells : [.. cells, .. Enumerable.Repeat("", columns.Count - cells.Length)]));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw BatchBody.InRow(
                rows.Count + 1, "malformed-row", $"This is not valid JSON in UTF-8, near byte {json.BytesConsumed + 1}. {Shape}");
        }
    }

    private static string[] ReadRow(ref Utf8JsonReader json, List<string> columns, int row)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            throw BatchBody.InRow(row, "malformed-row", Shape);
        }

        string?[] cells = new string?[columns.Count];
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            int column = ColumnOf(ref json, columns, row);
            Array.Resize(ref cells, columns.Count);
            json.Read();
            cells[column] = cells[column] is null
                ? CellOf(ref json, row)
                : throw BatchBody.InRow(row, "duplicate", "The object has one key twice. Keep one.");
        }

        // A reader passes over an empty line, but an empty object is a mistake.
        return Array.TrueForAll(cells, string.IsNullOrWhiteSpace)
            ? throw BatchBody.InRow(row, "malformed-row", $"The object is empty. {Shape}")
            : Array.ConvertAll(cells, cell => cell ?? "");
    }

    private static int ColumnOf(ref Utf8JsonReader json, List<string> columns, int row)
    {
        for (int column = 0; column < columns.Count; column++)
        {
            if (json.ValueTextEquals(columns[column]))
            {
                return column;
            }
        }

        columns.Add(json.GetString()!);
        return columns.Count <= Limits.Columns && !string.IsNullOrWhiteSpace(columns[^1])
            ? columns.Count - 1
            : throw BatchBody.InRow(row, "malformed-row", $"Use at most {Limits.Columns} different keys in a batch, none empty.");
    }

    private static string CellOf(ref Utf8JsonReader json, int row) => json.TokenType switch
    {
        JsonTokenType.String => json.GetString()!,
        JsonTokenType.Null => "",
        JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False => Encoding.UTF8.GetString(json.ValueSpan),
        _ => throw BatchBody.InRow(
            row, "bad-value", """A value is a list or an object. Give text or a number; join symptoms as in "cough;fatigue"."""),
    };
}
