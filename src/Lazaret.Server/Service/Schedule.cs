using System.Data.Common;
using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Scoring;
using Lazaret.Server.Service.Storage;

namespace Lazaret.Server.Service;

/// <summary>The work that nobody asks for: scoring what has changed, and deleting what has been kept long enough.</summary>
internal sealed class Schedule(ServiceRequest request, Database database, Scorer scorer, Log log, Metrics metrics)
{
    private int? sweptOn;

    /// <summary>Works until it is stopped. What fails is tried again next time.</summary>
    public Task RunAsync(int keepDays, CancellationToken stopping) => Task.WhenAll(
        RepeatAsync("Deleting old records", TimeSpan.Zero, request.SweepEvery, () => SweepAsync(keepDays), stopping),
        request.ScoreEvery is { } period
            ? RepeatAsync("A scheduled scoring", period, period, scorer.ScoreIfDueAsync, stopping)
            : Task.CompletedTask);

    private async Task SweepAsync(int keepDays)
    {
        int today = request.Clock.Today();
        if (today != sweptOn)
        {
            long records = await new Deletion(database, request.Clock).ExpireAsync(keepDays);
            sweptOn = today;
            metrics.Count("expired_records", records);
            if (records > 0)
            {
                log.Note($"Deleted the records that arrived more than {keepDays} days ago ({records:N0}).");
            }
        }
    }

    private async Task RepeatAsync(string what, TimeSpan first, TimeSpan pause, Func<Task> work, CancellationToken stopping)
    {
        const ConfigureAwaitOptions InBackground = ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding;
        await Task.Delay(first, stopping).ConfigureAwait(InBackground);
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await work();
            }
            catch (OperationCanceledException) when (stopping.IsCancellationRequested)
            {
                return;
            }
            catch (Exception error)
            {
                log.Trouble($"{what} failed. " + error switch
                {
                    DbException failure => database.Describe(failure),
                    ProblemException problem => $"Its code is '{problem.Code}'. POST /v1/scorings for the reason.",
                    _ => Problems.Describe(error),
                });
            }

            await Task.Delay(pause, stopping).ConfigureAwait(InBackground);
        }
    }
}
