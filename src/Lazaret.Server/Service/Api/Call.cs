using System.Text.Json;
using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Access;
using Lazaret.Server.Service.Records;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Lazaret.Server.Service.Api;

/// <summary>A request that has been let in.</summary>
internal sealed class Call(HttpContext http, Caller? caller)
{
    public HttpContext Http => http;

    /// <summary>Whose token it bears. A route that needs none has no caller.</summary>
    public Caller Caller => caller!;

    /// <summary>The person in the address, or null if no record can have that identifier.</summary>
    /// <param name="fromEnd">Which part of the path it is, counting the last as 1.</param>
    public string? Person(int fromEnd = 1)
    {
        // The server decodes %25 and leaves %2F, after which a/b cannot be told from a%2Fb. So this starts again.
        string path = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].TrimEnd('/');
        return Identifiers.Read(Uri.UnescapeDataString(path.Split('/')[^fromEnd]));
    }

    /// <summary>A whole number in the query, or null.</summary>
    public int? Number(string name, int least, int most)
    {
        string? text = http.Request.Query[name];
        return text is null ? null
            : int.TryParse(text, out int number) && number >= least && number <= most ? number
            : throw new ProblemException(400, "out-of-range", $"Give ?{name}= a whole number from {least} to {most:N0}.");
    }

    /// <summary>The whole body, unless it is longer than a limit.</summary>
    public async Task<MemoryStream> BodyAsync(int mostBytes)
    {
        ProblemException TooLarge() => new(413, "too-large", $"The body is longer than {mostBytes:N0} bytes. Split it.");
        long stated = http.Request.ContentLength ?? 0;
        var body = new MemoryStream(stated <= mostBytes ? (int)stated : throw TooLarge());
        byte[] block = new byte[1 << 14];
        for (int read; (read = await http.Request.Body.ReadAsync(block, http.RequestAborted)) > 0;)
        {
            body.Write(block, 0, body.Length + read <= mostBytes ? read : throw TooLarge());
        }

        body.Position = 0;
        return body;
    }

    /// <summary>The body as a JSON object, or null if there is none.</summary>
    /// <param name="example">What an error suggests.</param>
    public async Task<T?> ObjectAsync<T>(string example)
        where T : class
    {
        using MemoryStream body = await BodyAsync(Limits.SmallBytes);
        try
        {
            return body.Length == 0 ? null : JsonSerializer.Deserialize<T>(body, Json.Style);
        }
        catch (JsonException error)
        {
            throw new ProblemException(
                400, "bad-value", $"The body cannot be read at {error.Path}. Send JSON such as {example}.");
        }
    }

    public Task AnswerAsync<T>(T answer, int status = StatusCodes.Status200OK)
    {
        http.Response.StatusCode = status;
        return http.Response.WriteAsJsonAsync(answer, Json.Style);
    }

    /// <summary>Answers with no content if something was done, and else that there is no such thing.</summary>
    public void Done(bool found, string otherwise) => http.Response.StatusCode = found
        ? StatusCodes.Status204NoContent
        : throw new ProblemException(404, "not-found", otherwise);
}
