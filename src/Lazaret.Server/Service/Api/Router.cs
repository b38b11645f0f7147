using System.Data.Common;
using System.Diagnostics;
using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Access;
using Lazaret.Server.Service.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Service.Api;

/// <summary>A route of the API. <c>openapi.json</c> describes each, which a test holds.</summary>
/// <param name="Method">Its HTTP method.</param>
/// <param name="Pattern">Its path.</param>
/// <param name="Answer">What it does.</param>
/// <param name="Roles">Who may call it beside the operator.</param>
internal sealed record Route(string Method, string Pattern, Func<Call, Task> Answer, params Role[] Roles)
{
    public bool NeedsToken { get; init; } = true;
}

/// <summary>Puts each route behind the gate, counts its answers, and turns a failure of the store into one.</summary>
internal sealed class Router(Gate gate, Database database, Log log, Metrics metrics)
{
    public void Map(WebApplication app, IEnumerable<Route> routes)
    {
        foreach (Route route in routes)
        {
            app.MapMethods(route.Pattern, [route.Method], context => AnswerAsync(route, context)).WithMetadata(route);
        }

        // These hold no data. The pages ask for a token, and send it with each request of their own.
        app.MapEmbeddedFile("/openapi.json", "Service/Api/openapi.json");
        app.MapEmbeddedFile("/", "Service/Pages/ward.html");
        app.MapEmbeddedFile("/me", "Service/Pages/me.html");
        app.MapEmbeddedFolder("/assets", "Service/Pages");
    }

    private async Task AnswerAsync(Route route, HttpContext context)
    {
        long start = Stopwatch.GetTimestamp();
        context.Response.OnStarting(() =>
        {
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            metrics.Answered($"{route.Method} {route.Pattern}", context.Response.StatusCode, seconds);
            return Task.CompletedTask;
        });
        try
        {
            await route.Answer(new Call(context, route.NeedsToken ? await gate.AdmitAsync(context, route.Roles) : null));
        }
        catch (DbException failure)
        {
            metrics.Count("store_failures");
            log.Trouble($"The store failed. {database.Describe(failure)}");
            context.Response.Headers.RetryAfter = "5";
            throw database.IsFull(failure)
                ? new ProblemException(507, "store-full", "The store's disk is full. Send this again once there is room.")
                : new ProblemException(503, "store-unavailable", "The store failed. It is safe to send this again shortly.");
        }
        catch (OperationCanceledException)
        {
            throw new ProblemException(503, "stopping", "The service is stopping. Send this again when it is back.");
        }
    }
}
