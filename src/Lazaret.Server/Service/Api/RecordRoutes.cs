using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;
using Lazaret.Formats.Tables;
using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Access;
using Lazaret.Server.Service.Records;
using Lazaret.Server.Service.Storage;
using Lazaret.Workflows;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Service.Api;

/// <summary>Takes batches, and erases people.</summary>
internal sealed class RecordRoutes(Database database, TimeProvider clock, bool keepsTraits, Log log, Metrics metrics)
    : IDisposable
{
    private static readonly string[] Parameters = ["date_order", "record_seconds", "step_seconds"];
    private static readonly string[] FileTypes =
        ["text/csv", "text/tab-separated-values", "text/plain", "application/gzip", "application/octet-stream"];

    private readonly RecordStore records = new(database, clock);
    private readonly Deletion deletion = new(database, clock);
    private readonly SemaphoreSlim roomForLarge = new(Limits.LargeBatchesAtOnce);

    public Route[] All =>
    [
        Taking("contacts", reader => reader.Contacts()),
        Taking("observations", reader => reader.Observations()),
        Taking("people", reader => reader.People(keepsTraits)),
        new("DELETE", "/v1/people/{id}", EraseAsync),
        new("DELETE", "/v1/erasures/{id}", ReadmitAsync),
    ];

    public void Dispose() => roomForLarge.Dispose();

    private static RecordingReading ReadingOf(Call call)
    {
        if (call.Http.Request.Query.Keys.Except(Parameters).Any())
        {
            throw new ProblemException(
                400, "unknown-name", $"The query of a batch may hold only {string.Join(", ", Parameters)}.");
        }

        return new RecordingReading
        {
            DateOrder = (string?)call.Http.Request.Query["date_order"] switch
            {
                null => null,
                "day-first" => DateOrder.DayFirst,
                "month-first" => DateOrder.MonthFirst,
                _ => throw new ProblemException(400, "unknown-name", "Give ?date_order=day-first or ?date_order=month-first."),
            },
            RecordSeconds = call.Number("record_seconds", 1, 86_400),
            StepSeconds = call.Number("step_seconds", 1, 7 * 86_400),
        };
    }

    private static BatchBody TableIn(Call call, MemoryStream body)
    {
        ReadOnlySpan<byte> bytes = body.GetBuffer().AsSpan(0, (int)body.Length);
        if (bytes.IsEmpty)
        {
            throw new ProblemException(400, "no-data", "The body is empty. With curl, send a file as --data-binary @FILE.");
        }

        if (call.Http.Request.HasJsonContentType())
        {
            return BatchBody.OfJson(bytes);
        }

        // Whoever holds a phone is kept from the decoders of archives and workbooks, and from what those expand to.
        bool isText = Utf8.IsValid(bytes) && !bytes.Contains((byte)0);
        bool isAllowed = call.Caller.Role != Role.Person || isText;
        string type = call.Http.Request.ContentType?.Split(';')[0].Trim() ?? "";
        if (!isAllowed || !FileTypes.Contains(type, StringComparer.OrdinalIgnoreCase))
        {
            throw new ProblemException(
                415, "unreadable-file", "Send UTF-8 with 'Content-Type: application/json' or 'Content-Type: text/csv'.");
        }

        if (isText && bytes.TrimStart(" \t\r\n"u8) is [(byte)'[' or (byte)'{', ..])
        {
            throw new ProblemException(415, "unreadable-file", "This looks like JSON. Send 'Content-Type: application/json'.");
        }

        return !isText || bytes.ContainsAny("\r\n"u8)
            ? BatchBody.OfFile(body)
            : throw new ProblemException(
                400, "malformed-row", "The table has no line break. With curl, use --data-binary @FILE: -d drops them.");
    }

    // With the body in it, a key that is used again for other records cannot swallow them.
    private static string? FingerprintOf(Call call, MemoryStream body)
    {
        HttpRequest request = call.Http.Request;
        if ((string?)request.Headers["Idempotency-Key"] is not { } key)
        {
            return null;
        }

        byte[] context = Encoding.UTF8.GetBytes($"{call.Caller.Id}\n{request.Path}{request.QueryString}\n{key}");
        return Convert.ToHexStringLower(HMACSHA256.HashData(context, body.GetBuffer().AsSpan(0, (int)body.Length)));
    }

    private Route Taking(string kind, Func<BatchReader, Batch> read) =>
        new("POST", $"/v1/{kind}", call => TakeAsync(call, kind, read), Role.Source, Role.Person);

    private async Task TakeAsync(Call call, string kind, Func<BatchReader, Batch> read)
    {
        RecordingReading reading = ReadingOf(call);
        string? self = call.Caller.Person;
        SemaphoreSlim? room = self is not null || call.Http.Request.ContentLength <= Limits.SmallBytes ? null : roomForLarge;
        await (room?.WaitAsync(call.Http.RequestAborted) ?? Task.CompletedTask);
        try
        {
            using MemoryStream body = await call.BodyAsync(self is null ? Limits.BatchBytes : Limits.SmallBytes);
            var reader = new BatchReader(TableIn(call, body), reading, self, clock);
            Batch batch = read(reader) with { Fingerprint = FingerprintOf(call, body) };
            Receipt receipt = await records.AddAsync(batch);
            metrics.Count("records_stored", receipt.Stored, $"{{kind=\"{kind}\"}}");

            // A person is not told that someone whom they met was erased.
            await call.AnswerAsync(new
            {
                Stored = receipt.Stored + (self is null ? 0 : receipt.Erased),
                Erased = self is null ? receipt.Erased : 0,
                Repeated = receipt.IsRepeat,
                Warnings = reader.Warnings.Select(warning => new { warning.Code, Detail = warning.Message }),
            });
        }
        finally
        {
            room?.Release();
        }
    }

    private async Task EraseAsync(Call call)
    {
        call.Done(call.Person() is { } person && await deletion.EraseAsync(person), "The store knows nobody by this identifier.");
        metrics.Count("erasures");
        log.Note("Erased a person.");
    }

    private async Task ReadmitAsync(Call call) =>
        call.Done(call.Person() is { } person && await deletion.ReadmitAsync(person), "Nobody was erased by this identifier.");
}
