using System.Text.Json;
using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Access;
using Lazaret.Server.Service.Records;
using Lazaret.Server.Service.Storage;

namespace Lazaret.Server.Service.Api;

/// <summary>Issues, lists and revokes tokens.</summary>
internal sealed class TokenRoutes(TokenStore tokens, Log log)
{
    private const string Examples = """{"role": "person", "person": "ana"} or {"role": "source", "label": "laboratory"}""";

    public Route[] All =>
    [
        new("POST", "/v1/tokens", IssueAsync),
        new("GET", "/v1/tokens", ListAsync),
        new("DELETE", "/v1/tokens/{id}", RevokeAsync),
    ];

    private async Task IssueAsync(Call call)
    {
        // A person's token has no label, in which their name would outlast their erasure.
        (Role role, string? person, string? label) = await call.ObjectAsync<TokenOrder>(Examples) switch
        {
            { Role: Role.Person, Label: null, Person: { } given } when Identifiers.Read($"{given}") is { } name =>
                (Role.Person, name, null),
            { Role: Role.Source or Role.Monitor, Person: null } order when Identifiers.FaultOf(order.Label ?? "") is null =>
                (order.Role.Value, (string?)null, order.Label),
            _ => throw new ProblemException(
                400, "bad-value", $"Give a person with their identifier, or a source or monitor, as in {Examples}."),
        };
        (Caller holder, string secret) = await tokens.IssueAsync(role, person, label);
        if (role != Role.Person)
        {
            log.Note($"Issued the token {holder.Id} to a {$"{role}".ToLowerInvariant()}.");
        }

        await call.AnswerAsync(new { holder.Id, holder.Role, holder.Person, holder.Label, holder.Issued, Token = secret }, 201);
    }

    private async Task ListAsync(Call call)
    {
        string? person = call.Http.Request.Query["person"];
        await call.AnswerAsync(await tokens.ListAsync(person is null ? null : Identifiers.Read(person) ?? ""));
    }

    private async Task RevokeAsync(Call call)
    {
        string id = $"{call.Http.Request.RouteValues["id"]}";
        call.Done(await tokens.RevokeAsync(id), "No token has this id. GET /v1/tokens lists them.");
        log.Note($"Revoked the token {id}.");
    }

    private sealed record TokenOrder(Role? Role, JsonElement? Person, string? Label);
}
