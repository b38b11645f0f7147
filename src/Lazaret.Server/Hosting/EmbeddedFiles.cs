using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace Lazaret.Server.Hosting;

/// <summary>Serves the files that are built into this assembly: all under a folder called <c>Pages</c>.</summary>
internal static class EmbeddedFiles
{
    private const string ReportStyle = "report.css";

    private static readonly FileExtensionContentTypeProvider Types = new();

    /// <summary>Gives each file of a folder a route under a prefix, and the reports' style sheet as <c>report.css</c>.</summary>
    /// <param name="routes">The server's routes.</param>
    /// <param name="prefix">Such as <c>/assets</c>.</param>
    /// <param name="folder">A path within the project, such as <c>Service/Pages</c>.</param>
    public static RouteGroupBuilder MapEmbeddedFolder(this IEndpointRouteBuilder routes, string prefix, string folder)
    {
        RouteGroupBuilder group = routes.MapGroup(prefix);
        group.MapEmbeddedFile(ReportStyle, ReportStyle);
        foreach (string name in Resources.Names.Where(name => name.StartsWith($"{folder}/", StringComparison.Ordinal)))
        {
            group.MapEmbeddedFile(name[folder.Length..], name);
        }

        return group;
    }

    /// <summary>Gives one file, such as <c>Service/Pages/ward.html</c>, a route.</summary>
    public static IEndpointConventionBuilder MapEmbeddedFile(this IEndpointRouteBuilder routes, string route, string name)
    {
        string type = Types.TryGetContentType(name, out string? known) ? known : "application/octet-stream";
        return routes.MapGet(route, async context =>
        {
            await using Stream file = Resources.Open(name);
            context.Response.ContentType = type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type;
            context.Response.ContentLength = file.Length;
            await file.CopyToAsync(context.Response.Body, context.RequestAborted);
        });
    }
}
