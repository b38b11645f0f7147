using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Lazaret.Workflows;

namespace Lazaret.Cli.Printing;

/// <summary>Prints for another program, one JSON object a line. docs/json.md describes the lines.</summary>
internal sealed class JsonPrinter(TextWriter output) : IPrinter
{
    private const double SecondsBetweenProgress = 0.2;

    private static readonly JsonSerializerOptions Style = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly Stopwatch sinceProgress = new();

    public void Progress(string stage, double share, string status)
    {
        if (!sinceProgress.IsRunning || sinceProgress.Elapsed.TotalSeconds >= SecondsBetweenProgress)
        {
            Print(new() { ["type"] = "progress", ["stage"] = stage, ["share"] = Number(share), ["status"] = status });
            sinceProgress.Restart();
        }
    }

    public void EndStage() => sinceProgress.Reset();

    public void Warn(Notice warning) => Print(Message("warning", warning.Code, warning.Place, warning.Text, warning.Fixes));

    public void Note(string text) => Print(new() { ["type"] = "note", ["text"] = text });

    public string Word(Fix fix) => Flags.Word(fix);

    public void Succeed(ICommand command, JobResult result)
    {
        // Tables that are in files can be far too large for a line.
        IEnumerable<string> inMemory = result.Folder is null ? result.TableNames : [];
        Print(new()
        {
            ["type"] = "result",
            ["text"] = result.Text,
            ["folder"] = result.Folder is { } folder ? Path.GetFullPath(folder) : null,
            ["files"] = List(result.Files, file => file),
            ["report"] = result.Report,
            ["tables"] = List(inMemory, name => new JsonObject { ["name"] = name, ["columns"] = Columns(result[name]) }),
        });
    }

    public void Listening(Uri address) => Print(new() { ["type"] = "listening", ["address"] = address.AbsoluteUri });

    public void Stopped() => Print(new()
    {
        ["type"] = "result",
        ["text"] = "",
        ["folder"] = null,
        ["files"] = new JsonArray(),
        ["report"] = null,
        ["tables"] = new JsonArray(),
    });

    public void Fail(Failure failure)
    {
        JsonObject line = Message("error", failure.Code, failure.Place, failure.Text, failure.Fixes);
        line["exit_code"] = failure.ExitCode;
        Print(line);
    }

    private static JsonObject Message(string type, string code, string? place, string text, IEnumerable<Fix> fixes) => new()
    {
        ["type"] = type,
        ["code"] = code,
        ["place"] = place,
        ["text"] = text,
        ["fixes"] = List(fixes, fix => new JsonObject
        {
            ["option"] = fix.Option,
            ["value"] = fix.Value,
            ["worded"] = Flags.Word(fix),
        }),
    };

    private static JsonArray Columns(Table table) => List(table.Columns, column => new JsonObject
    {
        ["name"] = column,
        ["type"] = table.TypeOf(column).ToString().ToLowerInvariant(),
        ["values"] = table.TypeOf(column) switch
        {
            ColumnType.Number => List(table.Numbers(column), Number),
            ColumnType.Date => List(table.Dates(column), date => date is null ? null : $"{date:O}"),
            ColumnType.Flag => List(table.Flags(column), flag => flag),
            _ => List(table.Texts(column), text => text),
        },
    });

    // JSON has no infinity, which the dispersion k can be.
    private static JsonNode? Number(double number) => number switch
    {
        double.NaN => null,
        double.PositiveInfinity => "Infinity",
        double.NegativeInfinity => "-Infinity",
        _ => number,
    };

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => [.. items.Select(node)];

    private void Print(JsonObject line)
    {
        output.WriteLine(line.ToJsonString(Style));
        output.Flush();
    }
}
