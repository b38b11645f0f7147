using System.Globalization;
using Lazaret.Server.Hosting;
using Lazaret.Workflows;

namespace Lazaret.Server.Service.Records;

/// <summary>A request's body as a table, and the way to point at its rows: from 1 in JSON, and by line in text.</summary>
internal sealed class BatchBody
{
    private const string Name = "batch";

    private readonly bool isJson;

    private BatchBody(Input? table, bool isJson)
    {
        Table = table;
        this.isJson = isJson;
    }

    /// <summary>Null for an empty JSON array.</summary>
    public Input? Table { get; }

    public static BatchBody OfJson(ReadOnlySpan<byte> body)
    {
        (List<string> columns, List<string[]> rows) = JsonRows.Read(body);
        return new BatchBody(rows.Count == 0 ? null : Input.FromCells(Name, columns, rows), isJson: true);
    }

    public static BatchBody OfFile(Stream body) => new(Input.FromStream(Name, body), isJson: false);

    /// <summary>A fault in a row of a JSON array, counted from 1.</summary>
    public static ProblemException InRow(long row, string code, string text) =>
        new(400, code, $"Row {row}: {text}") { Members = { ["row"] = row } };

    /// <summary>A fault at a line of <see cref="Table"/>.</summary>
    public ProblemException At(double line, int status, string code, string text) =>
        new(status, code, $"{(isJson ? "Row" : "Line")} {RowOf(line)}: {text}") { Members = { ["row"] = RowOf(line) } };

    /// <summary>A reader's error or warning, with its options worded as the parameters of a query.</summary>
    public ProblemException Of(Notice notice)
    {
        Notice worded = notice.WordedBy(fix => $"?{fix.Option.Replace('-', '_')}={fix.Value ?? "…"}");
        int status = worded.Code == "too-large" ? 413 : 400;

        // The reader of contacts words this fix for scenarios.
        string text = worded.Code == "ambiguous-dates"
            ? "Is the day or the month first? Write yyyy-mm-dd, or give ?date_order=day-first or month-first."
            : worded.Text;
        return worded.Place?.Split(':') switch
        {
            [Name, var line] => At(double.Parse(line, CultureInfo.InvariantCulture), status, worded.Code, text),
            [Name] => new ProblemException(status, worded.Code, text),
            _ => new ProblemException(status, worded.Code, $"{worded}"),
        };
    }

    // The readers count the names of the columns as line 1.
    private long RowOf(double line) => (long)line - (isJson ? 1 : 0);
}
