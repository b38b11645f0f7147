using System.Collections.Concurrent;
using System.Diagnostics;
using Lazaret.Cli.Tests;
using Lazaret.Server.Service.Storage;

namespace Lazaret.Server.Tests.Service;

/// <summary>The real program on a store, as a child of the test.</summary>
internal sealed class ServiceProcess : IDisposable
{
    // Past a limit on the size of files, a write is to fail as on a full disk, and not end the program with a signal.
    private const string Launch = "trap '' XFSZ; exec dotnet \"$@\"";

    public ServiceProcess(TestStore store, string token = Client.OperatorToken, params string[] flags)
    {
        string[] arguments =
            ["-c", Launch, "sh", typeof(Cli.Commands).Assembly.Location, "serve", "--port", "0", .. store.Flags, .. flags];
        Process = Process.Start(new ProcessStartInfo(Needs.Program("sh"), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // The second would be an error, if such settings reached the server.
            Environment = { ["LAZARET_TOKEN"] = token, ["ASPNETCORE_URLS"] = "nonsense" },
        })!;
        string address = Process.StandardOutput.ReadLine()
            ?? throw new InvalidOperationException(Process.StandardError.ReadToEnd());
        Operator = new Client(new Uri(address), token);
    }

    public Process Process { get; }

    public Client Operator { get; }

    public static void Run(string program, params string[] arguments) => Process.Start(
        new ProcessStartInfo(Needs.Program(program), arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!
        .Finish().Succeeds();

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}

public sealed class FailureTests : OnBothStores
{
    private const int Rows = 500;

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Killed_at_random_moments_under_load_it_loses_no_acknowledged_record_and_keeps_no_half_batch(StoreKind kind)
    {
        using var store = new TestStore(kind);
        var random = new Random(3);
        ConcurrentBag<int> acknowledged = [];
        int batches = 0;
        async Task Load(Client client)
        {
            try
            {
                while (true)
                {
                    int number = Interlocked.Increment(ref batches);
                    await client.Add("contacts", Batch(number));
                    acknowledged.Add(number);
                }
            }
            catch (HttpRequestException)
            {
                // The service has been killed.
            }
        }

        for (int life = 0; life < 4; life++)
        {
            Task load;
            using (var service = new ServiceProcess(store, flags: ["--score-minutes", "0.002", "--method", "exposure"]))
            {
                int before = acknowledged.Count;
                load = Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Load(service.Operator)));
                await Client.Until(() => Task.FromResult(acknowledged.Count > before + 3 || load.IsCompleted));
                await Task.Delay(random.Next(300));
            }

            await load;
        }

        await using Database database = store.Open();
        Dictionary<int, int> kept = (await Snapshot.LoadAsync(database, default)).Contacts
            .CountBy(contact => (int)contact.Start).ToDictionary();
        Assert.Empty(acknowledged.Except(kept.Keys));
        Assert.All(kept.Values, rows => Assert.Equal(Rows, rows));
    }

    [Fact]
    public async Task When_its_files_cannot_grow_it_refuses_batches_serves_scores_and_recovers()
    {
        using var store = new TestStore(StoreKind.Sqlite);
        using var service = new ServiceProcess(store, flags: ["--method", "exposure"]);
        Client client = service.Operator;
        void LimitFiles(string bytes) => ServiceProcess.Run("prlimit", $"--pid={service.Process.Id}", $"--fsize={bytes}:");
        await client.Add("contacts", Batch(0));
        await client.Score();

        LimitFiles("400000");
        int stored = 1;
        Answer answer;
        while ((answer = await client.Post("contacts", Batch(stored))).Status == 200)
        {
            Assert.InRange(++stored, 0, 100);
        }

        answer.Refuses(503, "send this again");
        (await client.RiskOf("p1")).Succeeds();
        Assert.Equal(stored * Rows, await client.Count("contacts"));
        LimitFiles("unlimited");
        await client.Add("contacts", Batch(stored));
        Assert.Equal((stored + 1) * Rows, await client.Count("contacts"));
    }

    [Fact]
    public async Task A_full_or_lost_database_gives_errors_and_then_it_recovers()
    {
        using var server = new Postgres();
        using var store = new TestStore(StoreKind.Postgres, server);
        await using TestService service = await TestService.Start(store);
        await service.Add("contacts", Batch(0));
        await using (Database database = store.Open())
        {
            await using Session session = await database.BeginAsync(Intent.Lookup);
            await session.ExecuteAsync($"""
                CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
                CREATE TRIGGER no_room BEFORE UPDATE ON state EXECUTE FUNCTION no_room()
                """);
            (await service.Post("contacts", Batch(1))).Refuses(507, "disk is full");
            await session.ExecuteAsync($"DROP TRIGGER no_room ON state");
        }

        server.Stop();
        (await service.Post("contacts", Batch(2))).Refuses(503, "send this again");
        (await service.Post("scorings", "{}")).Refuses(503);
        (await service.Get("/health")).Refuses(503);
        Assert.Contains(
            "The store cannot be opened", (await Assert.ThrowsAsync<IOException>(() => TestService.Start(store))).Message);

        server.Start();
        await Client.Until(async () => (await service.Get("/health")).Status == 200);
        await service.Add("contacts", Batch(2));
        await service.Score();
        Assert.Equal(2 * Rows, await service.Count("contacts"));
    }

    private static string Batch(int number) =>
        "start,end,a,b\n" + string.Concat(Enumerable.Range(0, Rows).Select(i => $"{number},{number + 60},p{i},p{i + 1}\n"));
}
