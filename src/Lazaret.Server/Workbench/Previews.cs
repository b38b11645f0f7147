using System.Text.Json.Nodes;
using Lazaret.Server.Workbench.Toml;
using Lazaret.Workflows;

namespace Lazaret.Server.Workbench;

/// <summary>What a draft leads to.</summary>
/// <param name="Tables">The tables of <see cref="Previewer"/>, or null after an error.</param>
/// <param name="Resolved">A scenario's first arm with every default.</param>
/// <param name="Issues">Errors and warnings.</param>
/// <param name="Notes">How files were read.</param>
internal sealed record Preview(
    Dictionary<string, Dictionary<string, object>>? Tables, JsonObject? Resolved, Issue[] Issues, string[] Notes);

/// <summary>Makes one preview at a time. A new one cancels those before it.</summary>
internal sealed class Previews(WorkingDirectory folder)
{
    private readonly Previewer previewer = new();
    private readonly Lock gate = new();
    private CancellationTokenSource? newest;
    private Task earlier = Task.CompletedTask;

    /// <summary>Null if a later one has taken its place.</summary>
    public async Task<Preview?> MakeAsync(Question question, Draft draft, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task<Preview> making;
        lock (gate)
        {
            newest?.Cancel();
            newest = stop;
            earlier = making = AfterAsync(earlier, question, draft, stop.Token);
        }

        try
        {
            return await making;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        finally
        {
            lock (gate)
            {
                newest = newest == stop ? null : newest;
            }
        }
    }

    // Reading a file cannot be cancelled, so waiting for it keeps a quick typist from holding many in memory.
    private async Task<Preview> AfterAsync(Task before, Question question, Draft draft, CancellationToken stop)
    {
        await before.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        var attempt = new Attempt(folder, draft);
        var requests = new DraftRequests(folder, draft);
        JobResult? result = await attempt.TryAsync(() => question switch
        {
            Question.Forecast => Previewer.Counts(requests.Forecast(), attempt, stop),
            Question.Risk => Previewer.Evidence(requests.Risk(), attempt, stop),
            _ => previewer.Run(attempt.Scenario, attempt, stop),
        });
        JsonObject? resolved = result is null ? null : TomlOutline.Of(result.Text)?.Values;
        return new Preview(result is null ? null : Json.Tables(result), resolved, attempt.Issues, attempt.Notes);
    }
}
