using System.Text.Json.Nodes;
using Lazaret.Server.Service.Scoring;
using Lazaret.Server.Service.Storage;

namespace Lazaret.Server.Tests.Service;

public sealed class DeletionTests : OnBothStores
{
    private const string Contacts = "start,end,a,b\n", Observations = "person,time,kind,result\n";
    private const string Secret = "Quirinus-Zwickel";
    private const string Met =
        Contacts + $"2020-03-02 08:00,2020-03-02 18:00,{Secret},ana\n2020-03-02 08:00,2020-03-02 09:00,ana,ben\n";

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task An_erased_identifier_is_nowhere_and_a_resent_batch_does_not_bring_it_back(StoreKind kind)
    {
        await using TestService service = await TestService.Start(kind);
        await service.Add("contacts", Met);
        await service.Add("observations", Observations + $"{Secret},2020-03-02,test,positive\n");
        await service.Add("people", $"person,age\n{Secret},44\n");
        Client own = await service.Issue("person", Secret);
        await service.Score();
        (await own.RiskOf(Secret)).Succeeds();
        Assert.Contains($"hours with {Secret}", (await service.Get("/v1/scorings/latest")).Text);
        Assert.Contains(Secret, service.Store.Content());

        Assert.Equal(204, (await service.Erase(Secret)).Status);

        Assert.DoesNotContain(Secret, service.Store.Content());
        JsonNode resent = (await service.Post("contacts", Met)).Json;
        Assert.Equal((1, 1), ((int)resent["stored"]!, (int)resent["erased"]!));
        (await own.Get("/v1/me")).Refuses(401);
        (await service.Post("tokens", $$"""{"role": "person", "person": "{{Secret}}"}""")).Refuses(409, "erased");
        string served = (await service.Get("/v1/scorings/latest")).Text + (await service.Get("/metrics")).Text;
        Assert.DoesNotMatch($"{Secret}|positive test", served + service.Log + service.Store.Content());
        Assert.DoesNotMatch(@"\bana\b|\bben\b|positive", service.Log);
        Assert.Equal(["ana", "ben"], (await service.Risks()).Select(score => score.Person).Order());

        Assert.Equal(204, (await service.Erase(Secret)).Status);
        (await service.Erase("stranger")).Refuses(404, "knows nobody");
        (await service.Send("DELETE", $"/v1/erasures/{Secret}")).Succeeds();
        Assert.Equal(2, (int)(await service.Post("contacts", Met)).Json["stored"]!);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Erasure_leaves_no_copy_in_a_busy_store_whose_pages_have_been_reshuffled(StoreKind kind)
    {
        var random = new Random(1);
        string[] names = [.. Enumerable.Range(0, 3000).Select(_ => $"name-{random.NextInt64():x16}")];
        await using TestService service = await TestService.Start(kind);
        foreach (string[] some in names.Chunk(300))
        {
            await service.Add("contacts", Contacts + string.Concat(some.Select(name => $"0,60,{name},hub\n")));
            await service.Add("people", "person,age\n" + string.Concat(some.Select(name => $"{name},{random.Next(100)}\n")));
        }

        string[] erased = [.. names.Where((_, i) => i % 150 == 0)];
        string resent = Contacts + string.Concat(erased.Select(name => $"60,120,{name},hub\n"));
        await Task.WhenAll(erased.Select(async name =>
        {
            Task[] racing =
                [service.Add("contacts", resent), service.Erase(name), service.Add("contacts", resent), service.Count("people")];
            await Task.WhenAll(racing);
        }));

        string content = service.Store.Content();
        Assert.Contains(names[1], content);
        Assert.All(erased, name => Assert.DoesNotContain(name, content));
        Assert.Equal(names.Length - erased.Length, await service.Count("contacts"));
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_scoring_that_began_before_an_erasure_saves_nothing_of_that_person(StoreKind kind)
    {
        using var store = new TestStore(kind);
        await using (TestService service = await TestService.Start(store))
        {
            await service.Add("contacts", Met);
            await service.Add("observations", Observations + $"{Secret},2020-03-02,test,positive\n");
        }

        await using Database database = store.Open();
        var scores = new ScoreStore(database, TimeProvider.System);
        var run = new ScoringRun(await Snapshot.LoadAsync(database, default), null, fix => fix.Option);
        await new Deletion(database, TimeProvider.System).EraseAsync(Secret);
        ScoringResult result = run.Score(TestService.Quick, TimeProvider.System, default);
        await scores.SaveAsync(result);

        Assert.Contains(result.Reasons, reason => reason.Template.Contains("(positive test", StringComparison.Ordinal));
        Assert.Equal(2, (await scores.ListAsync()).Count);
        Assert.DoesNotMatch($"{Secret}|ositive test", store.Content());
        Assert.True(await scores.IsDueAsync());
    }

    [Theory]
    [InlineData(StoreKind.Sqlite, null, "risk.window_days=5", 10)]
    [InlineData(StoreKind.Sqlite, 3, "risk.window_days=14", 3)]
    [InlineData(StoreKind.Postgres, null, "risk.window_days=14", 28)]
    public async Task Records_of_any_date_are_kept_for_the_window_after_they_arrive(
        StoreKind kind, int? keepDays, string set, int days)
    {
        var clock = new TestClock();
        await using TestService service = await TestService.Start(kind, request => request with
        {
            Clock = clock,
            KeepDays = keepDays,
            SweepEvery = TimeSpan.FromMilliseconds(10),
            Scoring = new() { Set = [.. TestService.Quick.Set, set] },
        });
        await service.Add("contacts", Met);
        await service.Add("observations", Observations + $"{Secret},2020-03-02,test,positive\n");
        await service.Add("people", "person\nlisted\n");
        await service.Score();
        clock.Now += TimeSpan.FromDays(1);
        await service.Add("contacts", Met + "2020-03-01 08:00,2020-03-01 09:00,cai,ben\n");

        clock.Now += TimeSpan.FromDays(days - 1);
        await Task.Delay(200);
        Assert.Equal(3, await service.Count("contacts"));
        clock.Now += TimeSpan.FromDays(1);
        await Client.Until(() =>
            Task.FromResult(service.Log.Contains($"more than {days} days ago (3)", StringComparison.Ordinal)));

        Assert.Equal((3, 1, 0), await service.Counts());
        Assert.DoesNotContain(Secret, service.Store.Content());
        (await service.RiskOf("ben")).Refuses(404);
    }
}
