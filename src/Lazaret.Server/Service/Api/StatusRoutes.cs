using Lazaret.Server.Service.Access;
using Lazaret.Server.Service.Storage;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Service.Api;

/// <summary>Says how the service is doing.</summary>
internal sealed class StatusRoutes(Database database, TimeProvider clock, int keepDays, Metrics metrics)
{
    public Route[] All =>
    [
        new("GET", "/health", HealthAsync) { NeedsToken = false },
        new("GET", "/metrics", MetricsAsync, Role.Monitor),
        new("GET", "/v1/status", StatusAsync),
    ];

    private async Task HealthAsync(Call call)
    {
        await using (Session session = await database.BeginAsync(Intent.Lookup))
        {
            await session.NumberAsync($"SELECT revision FROM state");
        }

        await call.AnswerAsync(new { Status = "ok" });
    }

    private Task MetricsAsync(Call call)
    {
        call.Http.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return call.Http.Response.WriteAsync($"{metrics}");
    }

    private async Task StatusAsync(Call call)
    {
        RecordCounts counts = await new RecordStore(database, clock).CountAsync();
        await call.AnswerAsync(new { counts.People, counts.Contacts, counts.Observations, KeepDays = keepDays });
    }
}
