using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Threading.RateLimiting;
using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Storage;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Service.Access;

/// <summary>Lets a request in if its token is known, within its rate, and of a role that the route allows.</summary>
/// <param name="operatorToken">The operator's secret.</param>
/// <param name="tokens">All others.</param>
/// <param name="requestsPerSecond">The rate of each source and monitor. The operator has no limit.</param>
internal sealed class Gate(string operatorToken, TokenStore tokens, int requestsPerSecond) : IDisposable
{
    private const string Scheme = "Bearer ";
    private const int SecondsOfBurst = 10;

    private static readonly Caller Operator = new("operator", Role.Operator);

    private readonly string operatorHash = Secrets.Hash(operatorToken);

    // A bucket is dropped some seconds after it is full again, so their number follows that of the active callers.
    private readonly PartitionedRateLimiter<Caller> byToken = PartitionedRateLimiter.Create<Caller, string>(caller =>
        caller.Role switch
        {
            Role.Operator => RateLimitPartition.GetNoLimiter(caller.Id),
            Role.Person => Bucket(caller.Id, Limits.PersonsRequestsPerMinute, Limits.PersonsRequestsPerMinute / 60),
            _ => Bucket(caller.Id, requestsPerSecond * SecondsOfBurst, requestsPerSecond),
        });

    private readonly PartitionedRateLimiter<IPAddress?> byAddress = PartitionedRateLimiter.Create<IPAddress?, string>(address =>
        Bucket($"{address}", Limits.RefusalsPerMinute, Limits.RefusalsPerMinute / 60));

    public async Task<Caller> AdmitAsync(HttpContext context, Role[] allowed)
    {
        if (await IdentifyAsync($"{context.Request.Headers.Authorization}") is not { } caller)
        {
            RequireRoom(byAddress.AttemptAcquire(context.Connection.RemoteIpAddress), context);
            context.Response.Headers.WWWAuthenticate = Scheme.Trim();
            throw new ProblemException(
                401, "unauthorized", "The token is missing, unknown or revoked. Send the header 'Authorization: Bearer TOKEN'.");
        }

        RequireRoom(byToken.AttemptAcquire(caller), context);
        return caller.Role == Role.Operator || allowed.Contains(caller.Role) ? caller : throw Forbidden(caller);
    }

    public static ProblemException Forbidden(Caller caller) => new(403, "forbidden", caller.Role switch
    {
        Role.Person => "A person's token sends their own records and reads their own risk, and nothing else.",
        Role.Source => "A source's token sends records, and nothing else.",
        _ => "A monitor's token reads the metrics, and nothing else.",
    });

    public void Dispose()
    {
        byToken.Dispose();
        byAddress.Dispose();
    }

    private static RateLimitPartition<string> Bucket(string key, int size, int perSecond) =>
        RateLimitPartition.GetTokenBucketLimiter(key, _ => new TokenBucketRateLimiterOptions
        {
            TokenLimit = size,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        });

    private static void RequireRoom(RateLimitLease lease, HttpContext context)
    {
        using (lease)
        {
            if (!lease.IsAcquired)
            {
                context.Response.Headers.RetryAfter = "1";
                throw new ProblemException(429, "too-many-requests", "Wait a second, and send fewer, larger batches.");
            }
        }
    }

    private async Task<Caller?> IdentifyAsync(string authorization)
    {
        if (!authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        string hash = Secrets.Hash(authorization[Scheme.Length..].Trim());
        bool isOperator = CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(hash.AsSpan()), MemoryMarshal.AsBytes(operatorHash.AsSpan()));
        return isOperator ? Operator : await tokens.FindAsync(hash);
    }
}
