using System.Data.Common;
using System.Net;
using Lazaret.Risk;
using Lazaret.Server.Hosting;
using Lazaret.Server.Service.Access;
using Lazaret.Server.Service.Api;
using Lazaret.Server.Service.Scoring;
using Lazaret.Server.Service.Storage;
using Lazaret.Workflows;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Lazaret.Server.Service;

/// <summary><c>lazaret serve</c>: takes contacts and results as they happen, and gives each person their risk.</summary>
internal static class RiskService
{
    // SQLite and the readers of tables block their threads, and the pool would add others only slowly.
    private const int SpareThreads = 16;

    /// <summary>Serves until cancelled.</summary>
    /// <exception cref="InputException">The request or the store cannot be used.</exception>
    /// <exception cref="IOException">The store cannot be reached.</exception>
    public static async Task RunAsync(
        ServiceRequest request, IProgressSink sink, Action<Uri> listening, CancellationToken cancellation)
    {
        IPAddress address = request.Check(sink.Word);
        int windowDays = RiskJob.WindowDays(request.Scoring);
        int keepDays = request.KeepDays ?? windowDays;
        HttpsConnectionAdapterOptions? tls = request.Certificate is null ? null : Tls.Load(request.Certificate, request.Key);
        var server = new WebServer(address, request.Port, sink, tls is null ? null : port => port.UseHttps(tls));

        // Requests count their own bodies. With room to read the rest of a refused one, its sender gets to hear why.
        server.Builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = 8L * Limits.BatchBytes);
        ThreadPool.GetMinThreads(out int threads, out int portThreads);
        ThreadPool.SetMinThreads(Math.Max(threads, Environment.ProcessorCount + SpareThreads), portThreads);

        // One core is left to answer requests.
        request = request with
        {
            Scoring = request.Scoring with { Threads = request.Scoring.Threads ?? Math.Max(1, Environment.ProcessorCount - 1) },
        };
        var log = new Log(sink, request.Clock);
        var metrics = new Metrics();
        await using Database database = await OpenAsync(request, sink);
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var scorer = new Scorer(request, database, log, metrics, stopping.Token);
        var tokens = new TokenStore(database, request.Clock);
        string token = request.Token ?? Secrets.New();
        using var gate = new Gate(token, tokens, request.RateLimit);
        bool keepsTraits = request.Scoring.Method == RiskMethod.Ilm || request.Scoring.Model is not null;
        using var records = new RecordRoutes(database, request.Clock, keepsTraits, log, metrics);
        Route[] routes =
        [
            .. records.All,
            .. new ScoreRoutes(new ScoreStore(database, request.Clock), scorer).All,
            .. new TokenRoutes(tokens, log).All,
            .. new StatusRoutes(database, request.Clock, keepDays, metrics).All,
        ];

        Task scheduled = Task.CompletedTask;
        void Started(Uri at)
        {
            log.Note($"The ward's page is {at} and a person's is {at}me. Records are deleted {keepDays} days after they arrive.");
            if (keepDays < windowDays)
            {
                log.Note($"The method looks back on up to {windowDays} days, so it will miss some evidence.");
            }

            if (request.Token is null)
            {
                log.Note($"{ServiceRequest.TokenVariable} is not set, so until it stops, the operator's token is {token}");
            }

            scheduled = new Schedule(request, database, scorer, log, metrics).RunAsync(keepDays, stopping.Token);
            listening(at);
        }

        try
        {
            await server.RunAsync(app => new Router(gate, database, log, metrics).Map(app, routes), Started, cancellation);
        }
        finally
        {
            await stopping.CancelAsync();
            await scheduled;
        }
    }

    private static async Task<Database> OpenAsync(ServiceRequest request, IProgressSink sink)
    {
        string place = request.Database is null ? request.Data! : sink.Word(new Fix("database"));
        Database database = request.Database is null ? new SqliteDatabase(place) : new PostgresDatabase(request.Database, place);
        try
        {
            await Schema.MigrateAsync(database, place, Schema.Steps);
            return database;
        }
        catch (DbException error)
        {
            await database.DisposeAsync();
            throw new IOException($"{place}: The store cannot be opened. {database.Describe(error)}", error);
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }
}
