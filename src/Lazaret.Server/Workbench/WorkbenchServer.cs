using System.Net;
using Lazaret.Server.Hosting;
using Lazaret.Server.Workbench.Runs;
using Lazaret.Workflows;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Lazaret.Server.Workbench;

/// <summary><c>lazaret ui</c>: the workbench's pages, and the routes by which they reach the jobs.</summary>
internal static class WorkbenchServer
{
    // plotly.js writes its own style sheet into the page.
    private static readonly string PagePolicy = SecurityHeaders.StrictPolicy
        .Replace("style-src 'self'", "style-src 'self' 'unsafe-inline'");

    /// <summary>Serves on the loopback address until cancelled.</summary>
    /// <param name="root">The working directory, or nothing for that of the process.</param>
    /// <param name="port">The port, or 0 for any that is free.</param>
    /// <param name="log">Hears of faults.</param>
    /// <param name="listening">Hears the address with its key, and another for a browser's command line that works once.</param>
    /// <param name="cancellation">Stops the server, and any run.</param>
    public static async Task RunAsync(
        string root, int port, IProgressSink log, Action<Uri, Uri> listening, CancellationToken cancellation)
    {
        var folder = new WorkingDirectory(root);
        var guard = new AccessGuard();
        var runs = new RunFolders(folder);
        await using var runner = new Runner(folder, runs, log);
        await new WebServer(IPAddress.Loopback, port, log)
            .RunAsync(Map, address => listening(guard.Home(address), guard.Invitation(address)), cancellation);

        void Map(WebApplication app)
        {
            app.Use(guard.Check);
            app.Use(ExplainDiskFailures);
            MapPages(app, guard.Key);
            RouteGroupBuilder api = app.MapGroup($"/{guard.Key}/api");
            MapDrafts(api, folder, cancellation);
            MapRunner(api, runner);
            api.MapRuns(runs);
        }
    }

    private static void MapPages(WebApplication app, string key)
    {
        app.MapGet("/", context =>
        {
            context.Response.Headers.ContentSecurityPolicy = PagePolicy;
            context.Response.ContentType = "text/html; charset=utf-8";
            return context.Response.WriteAsync(Resources.Text("Workbench/Pages/index.html").Replace("{key}", key));
        });
        app.MapEmbeddedFolder($"/{key}/pages", "Workbench/Pages");
        app.MapGet($"/{key}/plotly.js", context =>
        {
            context.Response.Headers.ContentEncoding = "gzip";
            return Results.Stream(Resources.Open("plotly.min.js.gz"), "text/javascript; charset=utf-8").ExecuteAsync(context);
        });
    }

    private static void MapDrafts(RouteGroupBuilder api, WorkingDirectory folder, CancellationToken stopping)
    {
        var drafts = new Drafts(folder);
        var uploads = new Uploads(folder);
        var previews = new Previews(folder);
        api.MapGet("/catalogue", () => Answer(Catalogue.Describe(folder)));
        api.MapGet("/drafts", () => Answer(Enum.GetValues<Question>().Where(drafts.Has)));
        api.MapGet("/drafts/{question}", (string question) => Answer(drafts.Read(Asked(question))));
        api.MapPut("/drafts/{question}", async (string question, HttpContext context) =>
            Answer(drafts.Save(Asked(question), await Json.ReadAsync<DraftChange>(context))));
        api.MapPost("/examples/{name}", async (string name) => Answer(await Starters.ExampleAsync(name, uploads)));
        api.MapPost("/uploads", async (string name, HttpContext context) => Answer(
            await uploads.AddAsync(name, file => RequestBody.CopyAsync(context, file, Uploads.MostMegabytes, "A dropped file"))));
        api.MapPost("/previews/{question}", async (string question, HttpContext context) =>
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
            Draft draft = await Json.ReadAsync<Draft>(context);
            return Answer(new { Preview = await previews.MakeAsync(Asked(question), draft, stop.Token) });
        });
    }

    private static void MapRunner(RouteGroupBuilder api, Runner runner)
    {
        api.MapGet("/running", () => Answer(new { runner.Progress }));
        api.MapPost("/running/{question}", async (string question, HttpContext context) =>
            Answer(new { Progress = await runner.StartAsync(Asked(question), await Json.ReadAsync<Draft>(context)) }));
        api.MapDelete("/running", async () =>
        {
            await runner.CancelAsync();
            return Answer(new { runner.Progress });
        });
    }

    // A full disk or a folder that is read-only is no fault of the program.
    private static async Task ExplainDiskFailures(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or (IOException and not BadHttpRequestException))
        {
            throw new ProblemException(
                StatusCodes.Status507InsufficientStorage, "io-failed", $"The working directory cannot be used. {error.Message}");
        }
    }

    private static IResult Answer(object value) => Results.Json(value, Json.Style);

    private static Question Asked(string name) => Json.Named<Question>(name)
        ?? throw new ProblemException(StatusCodes.Status404NotFound, "not-found", "There is no such question.");
}
