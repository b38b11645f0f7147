using System.Data.Common;
using Lazaret.Server.Service.Storage;
using Npgsql;

namespace Lazaret.Server.Tests.Service;

public sealed class StoreTests : OnBothStores
{
    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_store_migrates_whole_or_not_at_all_and_a_newer_one_is_refused(StoreKind kind)
    {
        using var store = new TestStore(kind);
        await using (TestService service = await TestService.Start(store))
        {
            await service.AddWard();
        }

        Func<Database, string>[] later = [.. Schema.Steps, _ => "ALTER TABLE contacts ADD COLUMN room integer DEFAULT 7"];
        await using (Database database = store.Open())
        {
            await Assert.ThrowsAnyAsync<DbException>(() => Schema.MigrateAsync(database, "store", [.. later, _ => "nonsense"]));
            await Schema.MigrateAsync(database, "store", Schema.Steps);
            await Schema.MigrateAsync(database, "store", later);
            await Schema.MigrateAsync(database, "store", later);

            await using (Session session = await database.BeginAsync(Intent.Lookup))
            {
                Assert.Equal(16, await session.NumberAsync($"SELECT count(*) FROM contacts WHERE room = 7"));
            }

            var stale = await Assert.ThrowsAsync<Server.Hosting.ProblemException>(() => database.BeginWritingAsync());
            Assert.Equal("newer-format", stale.Code);
        }

        Assert.Contains("Upgrade Lazaret", (await Assert.ThrowsAsync<InputException>(() => TestService.Start(store))).Message);
    }

    [Fact]
    public async Task A_folder_is_private_and_serves_one_instance()
    {
        await using TestService service = await TestService.Start(StoreKind.Sqlite);

        var error = await Assert.ThrowsAsync<InputException>(() => TestService.Start(service.Store));

        Assert.Contains("Another service is using this folder", error.Message);
        Assert.All(
            new DirectoryInfo(service.Store.Folder["data"]).GetFiles(),
            file => Assert.True(
                OperatingSystem.IsWindows() || file.UnixFileMode == (UnixFileMode.UserRead | UnixFileMode.UserWrite)));
    }

    [Fact]
    public async Task Instances_on_one_database_take_records_at_once_and_only_one_scores()
    {
        using var store = new TestStore(StoreKind.Postgres);
        TestService[] started = await Task.WhenAll(TestService.Start(store), TestService.Start(store));
        await using TestService first = started[0], second = started[1];

        // The batches overlap in people and in contacts, in opposite orders.
        static string Batch(int number) => "start,end,a,b\n" + string.Concat(
            Enumerable.Range(10 * number, 100).OrderBy(i => number % 2 == 0 ? i : -i)
                .Select(i => $"{i},{i + 60},p{i},p{i + 1}\n"));
        await Task.WhenAll(Enumerable.Range(0, 20).Select(number => started[number % 2].Add("contacts", Batch(number))));
        Assert.Equal(290, await second.Count("contacts"));

        await using Database third = store.Open();
        Task waiting;
        await using (IAsyncDisposable? claim = await third.TryClaimScoringAsync())
        {
            waiting = first.Score();
            await Task.Delay(500);
            Assert.Null(await third.TryClaimScoringAsync());
            Assert.False(waiting.IsCompleted);
        }

        await waiting;
        Client person = new(second.Address, (await first.Issue("person", "p3")).Token);
        (await person.RiskOf("p3")).Succeeds();
        (await first.Erase("p3")).Succeeds();
        (await person.RiskOf("p3")).Refuses(401);
    }

    [Fact]
    public void A_databases_url_is_read_as_libpq_writes_it_and_never_repeated()
    {
        NpgsqlConnectionStringBuilder settings =
            PostgresDatabase.Settings("postgres://me:p%40ss@127.0.0.1:6543/my%20ward?sslmode=verify-full&sslrootcert=ca.pem");

        Assert.Equal(("me", "p@ss", "127.0.0.1", 6543), (settings.Username, settings.Password, settings.Host, settings.Port));
        Assert.Equal(("my ward", SslMode.VerifyFull, "ca.pem"), (settings.Database, settings.SslMode, settings.RootCertificate));
        Assert.All(
            ["mysql://me:hunter2@127.0.0.1/ward", "hunter2", "postgresql://me:hunter2@127.0.0.1/ward?speed=high"],
            url => Assert.DoesNotContain(
                "hunter2", Assert.Throws<InputException>(() => new PostgresDatabase(url, "url")).Message));
    }
}
