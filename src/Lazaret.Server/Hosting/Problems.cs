using Lazaret.Workflows;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace Lazaret.Server.Hosting;

/// <summary>Turns every failure into problem details (RFC 9457), with a <c>code</c> beside the standard members.</summary>
internal sealed class Problems(IProgressSink sink)
{
    public static Task WriteAsync(HttpContext context, ProblemException problem)
    {
        var body = new Dictionary<string, object?>
        {
            ["title"] = ReasonPhrases.GetReasonPhrase(problem.Status),
            ["status"] = problem.Status,
            ["code"] = problem.Code,
            ["detail"] = problem.Message,
        };
        context.Response.StatusCode = problem.Status;
        context.Response.ContentLength = null;
        return context.Response.WriteAsJsonAsync(
            body.Concat(problem.Members).ToDictionary(), options: null, contentType: "application/problem+json");
    }

    /// <summary>A fault's type and stack, without its message, which may quote a user's data.</summary>
    public static string Describe(Exception fault) =>
        $"This is a fault in Lazaret; please report it with these lines.\n{fault.GetType()}\n{fault.StackTrace}";

    public async Task Catch(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and int status })
            {
                await WriteAsync(context, Bare(status));
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to answer.
        }
        catch (Exception thrown) when (!context.Response.HasStarted)
        {
            await WriteAsync(context, Of(thrown));
        }
    }

    private static ProblemException Bare(int status) => status switch
    {
        StatusCodes.Status404NotFound => new(status, "not-found", "There is nothing at this address."),
        StatusCodes.Status405MethodNotAllowed => new(status, "bad-request", "This address takes another method. See 'Allow'."),
        _ => new(status, "bad-request", "The request cannot be understood."),
    };

    private ProblemException Of(Exception thrown)
    {
        switch (thrown)
        {
            case ProblemException problem:
                return problem;
            case InputException bad:
                return ProblemException.Of(bad.Notice, sink.Word);
            case BadHttpRequestException bad:
                bool isTooLarge = bad.StatusCode == StatusCodes.Status413PayloadTooLarge;
                return new ProblemException(bad.StatusCode, isTooLarge ? "too-large" : "bad-request", bad.Message);
            default:
                lock (sink)
                {
                    sink.Note(Describe(thrown));
                }

                return new ProblemException(500, "fault", "This is a fault in Lazaret. The server's log has the details.");
        }
    }
}
