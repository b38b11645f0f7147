using System.Text.Json;
using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Access;
using Lazaret.Server.Service.Scoring;
using Lazaret.Server.Service.Storage;

namespace Lazaret.Server.Service.Api;

/// <summary>Scores people, and serves their scores.</summary>
internal sealed class ScoreRoutes(ScoreStore scores, Scorer scorer)
{
    private const int UsualHighest = 20;

    public Route[] All =>
    [
        new("POST", "/v1/scorings", ScoreAsync),
        new("GET", "/v1/scorings/latest", LatestAsync),
        new("GET", "/v1/risks", async call => await call.AnswerAsync(await scores.ListAsync())),
        new("GET", "/v1/people/{id}/risk", RiskAsync, Role.Person),
        new("GET", "/v1/me", WhoAsync, Role.Person),
    ];

    // The words follow from the person's own score alone. They say neither why it is high nor since when.
    private static (string Level, string Advice) WordsFor(double risk) => risk switch
    {
        >= 0.1 => ("high", "Keep your distance from others, and get a test today unless you have just had one."),
        >= 0.01 => ("raised", "Consider a test, watch for symptoms, and take care around people who are vulnerable."),
        _ => ("low", "A low score does not rule out an infection. If you feel ill, get a test."),
    };

    private async Task ScoreAsync(Call call)
    {
        if (call.Http.Request.Query.Count > 0)
        {
            throw new ProblemException(400, "unknown-name", """This route takes no query. Send {"as_of": …} as the body.""");
        }

        JsonElement? asOf = (await call.ObjectAsync<ScoringOrder>("""{"as_of": "2020-03-08"}"""))?.AsOf;
        await call.AnswerAsync(await scorer.ScoreAsync(asOf is null ? null : Moment.Parse($"{asOf}")));
    }

    private async Task LatestAsync(Call call) => await call.AnswerAsync(
        await scores.LatestAsync(call.Number("highest", 0, Limits.Explained) ?? UsualHighest)
        ?? throw new ProblemException(404, "not-scored", "There are no scores yet. Send records, and POST /v1/scorings."));

    private async Task RiskAsync(Call call)
    {
        string? person = call.Person(fromEnd: 2);
        bool isOperator = call.Caller.Role == Role.Operator;
        if (!isOperator && person != call.Caller.Person)
        {
            throw Gate.Forbidden(call.Caller);
        }

        ServedScore score = (person is null ? null : await scores.FindAsync(person)) ?? throw new ProblemException(
            404, "not-scored", "The latest scoring has nobody by this identifier. A person is scored once a record names them.");
        (string level, string advice) = WordsFor(score.Risk);

        // A rank would tell a person how many others are at a higher risk.
        int? rank = isOperator ? score.Rank : null;
        await call.AnswerAsync(new { score.Person, score.Risk, score.AsOf, Level = level, Advice = advice, Rank = rank });
    }

    private async Task WhoAsync(Call call) =>
        await call.AnswerAsync(new { call.Caller.Role, call.Caller.Person, (await scores.LatestAsync(highest: 0))?.ReplayTime });

    private sealed record ScoringOrder(JsonElement? AsOf);
}
