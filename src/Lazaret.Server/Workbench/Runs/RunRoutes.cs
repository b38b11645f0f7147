using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace Lazaret.Server.Workbench.Runs;

/// <summary>The routes that list, show and download finished runs.</summary>
internal static class RunRoutes
{
    private const string Report = "report.html";

    // A report's scripts are inline, and anyone may have written a folder in results. So it runs without the workbench's origin.
    private const string ReportPolicy = "sandbox allow-scripts allow-downloads; default-src 'none'; script-src 'unsafe-inline'; "
        + "style-src 'unsafe-inline'; img-src data: blob:; frame-ancestors 'self'";

    public static void MapRuns(this IEndpointRouteBuilder routes, RunFolders runs)
    {
        routes.MapGet("/runs", () => Results.Json(runs.List(), Json.Style));
        routes.MapGet(
            "/runs/{name}", (string name) => Results.Json(new { Run = runs.Find(name), Files = runs.FilesOf(name) }, Json.Style));
        routes.MapGet("/runs/{name}/draft", (string name) => Results.Json(runs.DraftOf(name).Draft, Json.Style));
        routes.MapGet("/runs/{name}/report", (string name, HttpResponse response) =>
        {
            FileStream report = runs.Open(name, Report);
            response.Headers.ContentSecurityPolicy = ReportPolicy;
            return Results.Stream(report, "text/html; charset=utf-8");
        });
        routes.MapGet("/runs/{name}/files/{**file}", (string name, string file) =>
            Results.Stream(runs.Open(name, file), "application/octet-stream", Path.GetFileName(file)));
        routes.MapGet("/runs/{name}/zip", (string name, HttpContext context) =>
        {
            var disposition = new ContentDispositionHeaderValue("attachment");
            disposition.SetHttpFileName($"{runs.Find(name).Name}.zip");
            context.Response.Headers.ContentDisposition = $"{disposition}";
            context.Response.ContentType = "application/zip";

            // Even an asynchronous archive ends its entries with blocking writes.
            context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
            runs.Pack(name, context.Response.Body);
        });
    }
}
