using System.Text.Json.Nodes;
using Lazaret.Server.Service.Access;

namespace Lazaret.Server.Tests.Service;

public sealed class AccessTests : OnBothStores
{
    private const string Contacts = "start,end,a,b,factor\n2020-03-08 08:00,2020-03-08 09:00,";
    private const string Observations = "person,time,kind,result,sensitivity\n";

    private static readonly string[] Sending = ["POST /v1/contacts", "POST /v1/observations", "POST /v1/people"];

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Each_role_is_refused_every_route_but_its_own(StoreKind kind)
    {
        await using TestService service = await TestService.Start(kind);
        await service.AddWard();
        await service.Score();
        string[] routes = ServingTests.RoutesIn((await service.Get("/openapi.json")).Json);
        async Task<List<string>> OpenTo(Client client, int refusal, string about = "nurse-2")
        {
            List<string> open = [];
            foreach (string route in routes)
            {
                string[] words = route.Replace("{id}", about).Split(' ');
                Answer answer = await client.Send(words[0], words[1], words[0] == "POST" ? "[]" : null);
                Assert.True(answer.Status is 200 || answer.Status == refusal, $"{route}: {answer.Text}");
                open.AddRange(answer.Status == 200 && route != "GET /health" ? [route] : []);
            }

            return open;
        }

        Client person = await service.Issue("person", "nurse-2");
        Assert.Empty(await OpenTo(new Client(service.Address, null), 401));
        Assert.Empty(await OpenTo(new Client(service.Address, "wrong"), 401));
        Assert.Empty(await OpenTo(new Client(service.Address, Secrets.Hash(person.Token!)), 401));
        Assert.Equal(Sending, await OpenTo(await service.Issue("source"), 403));
        Assert.Equal("GET /metrics", Assert.Single(await OpenTo(await service.Issue("monitor"), 403)));
        Assert.Equal(["GET /v1/me", "GET /v1/people/{id}/risk", .. Sending], await OpenTo(person, 403));
        Assert.Equal(["GET /v1/me", .. Sending], await OpenTo(person, 403, about: "nurse-1"));
        Assert.Equal((await person.RiskOf("nurse-1")).Text, (await person.RiskOf("stranger")).Text);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_person_sends_only_their_own_records_and_no_result_and_replaces_none_of_a_source(StoreKind kind)
    {
        await using TestService service = await TestService.Start(kind);
        Client ana = await service.Issue("person", "ana");
        await (await service.Issue("source")).Add("contacts", Contacts + "ana,ben,");

        (await ana.Post("contacts", Contacts + "ben,cai,")).Refuses(403, "Line 2", "only about others");
        (await ana.Post("contacts", Contacts + "ana,ben,0")).Refuses(403, "factor");
        (await ana.Post("contacts", "start,end,a,b\n2020-03-01,2020-03-08,ana,ben")).Refuses(400, "more than a day");
        (await ana.Post("observations", Observations + "ben,2020-03-08,symptoms,yes,")).Refuses(403, "only about others");
        (await ana.Post("observations", Observations + "ana,2020-03-08,symptoms,yes,1")).Refuses(403, "error rates");
        (await ana.Post("people", "person,age\nben,90")).Refuses(403, "only about others");
        foreach (string what in (string[])["test", "PCR", "antigen", "serology", "hospital", "death"])
        {
            (await ana.Post("observations", Observations + $"ana,2020-03-08,{what},yes,")).Refuses(403, "Only a source");
        }

        await ana.Add("contacts", Contacts + "ana,ben,");
        await ana.Add("contacts", Contacts + "ben,ana,");
        await ana.Add("observations", Observations + "ana,2020-03-08,symptoms,cough,\nana,2020-03-08,temperature,38.5,");
        await ana.Add("people", "person,age\nana,30");
        Assert.Equal((2, 2, 2), await service.Counts());
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_person_hears_nothing_of_anyone_else(StoreKind kind)
    {
        await using TestService service = await TestService.Start(kind);
        await service.AddWard();
        await service.Score();
        Client nurse = await service.Issue("person", "nurse-2");
        (await service.Erase("porter-1")).Succeeds();

        Answer own = await nurse.RiskOf("nurse-2");

        Assert.Equal(["person", "risk", "as_of", "level", "advice"], own.Json.AsObject().Select(member => member.Key));
        Assert.DoesNotMatch("nurse-1|positive|contact", own.Text);
        Assert.Equal(
            (await nurse.Post("contacts", Contacts + "nurse-2,nurse-1,")).Text,
            (await nurse.Post("contacts", Contacts + "nurse-2,porter-1,")).Text);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_person_can_correct_their_own_age_until_a_source_gives_one(StoreKind kind)
    {
        await using TestService service = await TestService.Start(kind);
        Client ana = await service.Issue("person", "ana");
        Client ben = await service.Issue("person", "ben");
        await ana.Add("people", "person,age\nana,30");
        await ana.Add("people", "person,age\nana,31");
        await ben.Add("people", "person,age\nben,40");
        await service.Add("people", "person,age\nben,41");
        await ben.Add("people", "person,age\nben,42");

        Assert.Contains("""{"age":"31"}""", service.Store.Content());
        Assert.Contains("""{"age":"41"}""", service.Store.Content());
        Assert.DoesNotContain("""{"age":"42"}""", service.Store.Content());
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Tokens_are_stored_hashed_and_can_be_revoked(StoreKind kind)
    {
        await using TestService service = await TestService.Start(kind);
        Client source = await service.Issue("source"), person = await service.Issue("person", "ana");
        JsonNode listed = Assert.Single((await service.Get("/v1/tokens?person=ana")).Json.AsArray())!;

        Assert.Equal(204, (await service.Send("DELETE", $"/v1/tokens/{listed["id"]}")).Status);

        (await person.Get("/v1/me")).Refuses(401);
        await source.Add("contacts", "[]");
        string kept = service.Store.Content() + service.Log + (await service.Get("/v1/tokens")).Text;
        Assert.Contains(Secrets.Hash(source.Token!), kept);
        Assert.All([source.Token, person.Token, service.Token], token => Assert.DoesNotContain(token!, kept));
        (await service.Send("DELETE", $"/v1/tokens/{listed["id"]}")).Refuses(404);
        string[] bad = ["""{"role": "operator"}""", """{"role": "person"}""", """{"role": "source", "person": "ana"}""", "{}"];
        foreach (string order in bad)
        {
            (await service.Post("tokens", order)).Refuses(400);
        }
    }

    [Fact]
    public async Task Requests_past_their_rate_are_told_to_wait_and_the_operators_never_are()
    {
        await using TestService service = await TestService.Start(StoreKind.Sqlite, request => request with { RateLimit = 1 });
        async Task<Answer[]> Burst(Client client, int count) =>
            await Task.WhenAll(Enumerable.Range(0, count).Select(_ => client.Get("/v1/people/ana/risk")));

        Answer[] source = await Burst(await service.Issue("source"), 40);
        Answer[] person = await Burst(await service.Issue("person", "ana"), 90);
        Answer[] stranger = await Burst(new Client(service.Address, "wrong"), 180);

        Assert.InRange(source.Count(answer => answer.Status != 429), 10, 39);
        Assert.InRange(person.Count(answer => answer.Status != 429), 60, 89);
        Assert.InRange(stranger.Count(answer => answer.Status != 429), 120, 179);
        Assert.NotNull(source.First(answer => answer.Status == 429).Headers.RetryAfter);
        Assert.DoesNotContain(await Burst(service, 200), answer => answer.Status == 429);
    }
}
