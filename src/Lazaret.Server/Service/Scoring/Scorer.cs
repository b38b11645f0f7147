using System.Diagnostics;
using Lazaret.Server.Service.Storage;

namespace Lazaret.Server.Service.Scoring;

/// <summary>Runs one scoring at a time among all instances, while records keep arriving and the last scores are served.</summary>
internal sealed class Scorer(ServiceRequest request, Database database, Log log, Metrics metrics, CancellationToken stopping)
    : IDisposable
{
    private static readonly TimeSpan BetweenClaims = TimeSpan.FromMilliseconds(200);

    private readonly ScoreStore scores = new(database, request.Clock);
    private readonly SemaphoreSlim turn = new(1);

    /// <summary>Scores after any scoring that is under way, so that all that was acknowledged before this call counts.</summary>
    public async Task<ScoringSummary> ScoreAsync(Moment? asOf)
    {
        await turn.WaitAsync(stopping);
        try
        {
            while (true)
            {
                await using IAsyncDisposable? claim = await database.TryClaimScoringAsync();
                if (claim is not null)
                {
                    return await RunAsync(asOf);
                }

                await Task.Delay(BetweenClaims, stopping);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Scores if records have changed and nobody else is at it.</summary>
    public async Task ScoreIfDueAsync()
    {
        if (!await turn.WaitAsync(0, stopping))
        {
            return;
        }

        try
        {
            await using IAsyncDisposable? claim = await database.TryClaimScoringAsync();
            if (claim is not null && await scores.IsDueAsync())
            {
                await RunAsync(asOf: null);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task<ScoringSummary> RunAsync(Moment? asOf)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            var run = new ScoringRun(await Snapshot.LoadAsync(database, stopping), asOf, log.Word);
            ScoringResult result = await Task.Factory.StartNew(
                () => run.Score(request.Scoring, request.Clock, stopping),
                stopping,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
            await scores.SaveAsync(result);

            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            metrics.Scored(seconds, request.Clock.Seconds());
            log.Note($"Scored {result.Summary.People:N0} people as of {result.Summary.AsOf} in {seconds:0.0} s.");
            return result.Summary;
        }
        catch (Exception) when (!stopping.IsCancellationRequested)
        {
            metrics.Count("scoring_failures");
            throw;
        }
    }
}
