using System.Security.Cryptography;
using System.Text;
using Lazaret.Server.Hosting;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Workbench;

/// <summary>
/// Lets in only requests that carry the key and come from the workbench's own pages. The key is in the first page's query and
/// begins every other path. It is no cookie, since a browser would send that to every port of this machine.
/// </summary>
internal sealed class AccessGuard
{
    private const string KeyName = "key";
    private const string TicketName = "ticket";

    // Other users can read a browser's command line, so that gets a ticket which works once, and not the key.
    private string? ticket = NewSecret();

    public string Key { get; } = NewSecret();

    /// <summary>The first page, with the key.</summary>
    public Uri Home(Uri server) => new(server, $"/?{KeyName}={Key}");

    /// <summary>An address that leads to the first page once.</summary>
    public Uri Invitation(Uri server) => new(server, $"/?{TicketName}={ticket}");

    public Task Check(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        if (!IsOwn(request.Host, context.Connection.LocalPort))
        {
            throw Refusal("The workbench answers only at 127.0.0.1 or localhost, on its own port.");
        }

        if (request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host}")
        {
            throw Refusal("The workbench answers only its own pages.");
        }

        bool isHome = request.Path == "/";
        if (isHome && ticket is { } unused && Matches(request.Query[TicketName], unused)
            && Interlocked.Exchange(ref ticket, null) is not null)
        {
            context.Response.Redirect($"/?{KeyName}={Key}");
            return Task.CompletedTask;
        }

        string? given = isHome ? request.Query[KeyName] : request.Path.Value?.Split('/').ElementAtOrDefault(1);
        return Matches(given, Key)
            ? next(context)
            : throw Refusal("The key is missing, or is that of an earlier start. Open the address that 'lazaret ui' printed.");
    }

    private static string NewSecret() => RandomNumberGenerator.GetHexString(32, lowercase: true);

    // Another site can make its own name lead here, and would then count as the same origin.
    private static bool IsOwn(HostString host, int port) => host.Host is "127.0.0.1" or "localhost" && (host.Port ?? 80) == port;

    private static bool Matches(string? given, string secret) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(secret));

    private static ProblemException Refusal(string detail) => new(StatusCodes.Status403Forbidden, "forbidden", detail);
}
