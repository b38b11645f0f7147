using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Hosting;

/// <summary>Headers on every answer that keep a browser from running, framing or storing what it should not.</summary>
internal static class SecurityHeaders
{
    /// <summary>Only the server's own files: no inline script or style, and no other site.</summary>
    public const string StrictPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        + "connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    /// <summary>Sets the headers before the route runs, which may replace any of them.</summary>
    public static Task Add(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = StrictPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "no-referrer";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        return next(context);
    }
}
