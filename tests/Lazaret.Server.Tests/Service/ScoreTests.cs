using System.Text.Json;
using System.Text.Json.Nodes;
using Lazaret.Risk;
using Lazaret.Workflows;

namespace Lazaret.Server.Tests.Service;

public sealed class ScoreTests : OnBothStores
{
    private const string Contacts = "start,end,a,b\n", Observations = "person,time,kind,result\n";

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task The_ward_scores_as_with_the_command_and_the_scores_outlast_a_restart(StoreKind kind)
    {
        using var store = new TestStore(kind);
        RiskRequest files = new()
        {
            Contacts = [Ward.File("contacts")],
            Observations = [Ward.File("observations")],
            People = Ward.File("people"),
        };
        (string Person, double Risk)[] expected = RisksOf(files with { AsOf = "2020-03-08" });
        await using (TestService first = await TestService.Start(store, request => request with { Scoring = new() }))
        {
            await first.AddWard();
            Assert.Equal(expected, await first.Risks("2020-03-08"));
        }

        await using TestService second = await TestService.Start(store);
        JsonNode risk = (await second.RiskOf("nurse-2")).Json;
        JsonNode latest = (await second.Get("/v1/scorings/latest")).Json;

        Assert.Equal(expected[0], ((string)risk["person"]!, (double)risk["risk"]!));
        Assert.Equal("2020-03-08", (string?)risk["as_of"]);
        Assert.Equal("nurse-1", (string?)Assert.Single(latest["cases"]!.AsArray())!["person"]);
        Assert.StartsWith("5.5 hours with nurse-1 (positive test", (string?)latest["to_test"]![0]!["reasons"]![1]);
    }

    [Theory]
    [InlineData(StoreKind.Sqlite, RiskMethod.Sampling, 1_583_020_800, null)]
    [InlineData(StoreKind.Postgres, RiskMethod.Sampling, 1_583_020_800, "2020-03-20 06:30")]
    [InlineData(StoreKind.Sqlite, RiskMethod.MessagePassing, 0, "1000000")]
    [InlineData(StoreKind.Postgres, RiskMethod.Ilm, 0, null)]
    public async Task Scores_are_those_of_the_files_in_any_order_batching_and_format(
        StoreKind kind, RiskMethod method, int origin, string? asOf)
    {
        var random = new Random(origin + (int)method);
        string Pick(params string[] cells) => cells[random.Next(cells.Length)];
        string Person() => Pick("p", "", "é/") + random.Next(12);
        double Time() => origin + (random.Next(35 * 86_400 * 8) / 8.0);
        string[] contacts =
        [
            "start,end,a,b,factor,distance",
            .. Enumerable.Range(0, 400).Select(_ => Time()).Select(start =>
                $"{start},{start + random.Next(20_000)},{Person()},{Person()},"
                + $"{Pick("", "0.3", "1.2340E-10")},{Pick("", "1.25", "3")}"),
        ];
        string[] observations =
        [
            "person,time,kind,result,sensitivity",
            .. Enumerable.Range(0, 60).Select(_ => $"{Person()},{Time()}," + Pick(
                "pcr,+,", "test,neg,0.915", "antigen,1,", "symptoms,fatigue;cough,", "temperature,101.2,", "test,pending,")),
        ];
        string[] people =
        [
            "id,age_group,gender",
            .. Enumerable.Range(0, 15).Select(i => $"p{i},{Pick("", "7.5", "65+", "18-34")},{Pick("f", "M", "")}"),
        ];
        RiskRequest settings = TestService.Quick with { Method = method, Seed = 5 };
        await using TestService service = await TestService.Start(kind, request => request with { Scoring = settings });

        // Each batch comes twice, and all come at once.
        (string What, string Body)[] batches =
            [.. Batches("contacts", contacts), .. Batches("observations", observations), .. Batches("people", people)];
        await Task.WhenAll(
            batches.Concat(batches).OrderBy(_ => random.Next()).Select(batch => service.Add(batch.What, batch.Body)));

        static string Text(string[] lines) => string.Join('\n', lines);
        Assert.Equal(
            RisksOf(settings with { AsOf = asOf }, Text(contacts), Text(observations), Text(people)), await service.Risks(asOf));

        IEnumerable<(string, string)> Batches(string what, string[] lines) => lines[1..].OrderBy(_ => random.Next()).Chunk(37)
            .Select((rows, i) => (what, i % 2 == 0
                ? JsonSerializer.Serialize(rows.Select(row => lines[0].Split(',').Zip(row.Split(',')).ToDictionary()))
                : string.Join('\n', [lines[0], .. rows])));
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_correction_replaces_and_a_repeat_with_its_key_does_not_undo_it(StoreKind kind)
    {
        const string Mistaken = Observations + "a,2020-03-03,test,negative\n";
        const string Long = Contacts + "2020-03-02 08:00,2020-03-02 18:00,a,b\n";
        const string Short = Contacts + "2020-03-02 08:00,2020-03-02 09:00,a,b\n";

        // Two results with one key in one batch both count, and a pending one does not displace them.
        const string Right =
            Observations + "a,2020-03-03,test,positive\nb,2020-03-04,test,positive\nb,2020-03-04,test,negative\n";
        await using TestService service = await TestService.Start(kind);
        Task<Answer> SendMistaken() =>
            service.Send("POST", "/v1/observations", Mistaken, request => request.Headers.Add("Idempotency-Key", "1"));

        await service.Add("contacts", Long);
        Assert.False((bool)(await SendMistaken()).Json["repeated"]!);
        await service.Add("observations", Observations + "c,2020-03-01,test,positive\n");
        await service.Score();
        await service.Add("contacts", Short);
        await service.Add("observations", Right);
        await service.Add("observations", Observations + "c,2020-03-01,test,void\nb,2020-03-04,test,pending\n");
        Assert.True((bool)(await SendMistaken()).Json["repeated"]!);

        Assert.True((bool)(await service.Get("/v1/scorings/latest")).Json["records_changed"]!);
        Assert.Equal(RisksOf(TestService.Quick, Short, Right), await service.Risks());
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Records_with_stray_dates_are_left_out_with_a_warning(StoreKind kind)
    {
        await using TestService service = await TestService.Start(kind);
        await service.AddWard();
        (string, double)[] before = await service.Risks();

        await service.Add("contacts", Contacts + "1970-01-01 00:00,1970-01-01 01:00,nurse-1,x\n");
        await service.Add("contacts", Contacts + "2016-01-01 00:00,2016-01-01 01:00,y,x\n");
        await service.Add("observations", Observations + "nurse-3,2025-03-08,test,positive\n");
        await (await service.Issue("person", "nurse-4")).Add("observations", Observations + "nurse-4,2020-12-01,symptoms,yes\n");

        Assert.Equal(before, await service.Risks());
        JsonNode latest = (await service.Get("/v1/scorings/latest")).Json;
        Assert.Equal("2020-03-08", (string?)latest["as_of"]);
        Assert.Contains("far from all others were left out (4)", $"{latest["warnings"]}");
        Assert.Equal("nurse-3", (await service.Risks("2025-03-08"))[0].Person);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_scoring_that_cannot_be_done_says_why_and_keeps_the_last(StoreKind kind)
    {
        await using TestService service = await TestService.Start(kind);
        (await service.Post("scorings", "{}")).Refuses(409, "Send some first");
        (await service.Get("/v1/scorings/latest")).Refuses(404, "no scores yet");

        // Results alone can be scored, also from before Unix times have ten digits.
        await service.Add("observations", Observations + "a,1999-12-31 10:00:00.5,test,positive\n");
        Assert.Equal("1999-12-31", (string?)(await service.Score())["as_of"]);

        (await service.Post("scorings", """{"as_of": "soon"}""")).Refuses(400, "'as_of' is not a time");
        (await service.Post("scorings", """{"asof": "2000-01-01"}""")).Refuses(400, "as_of");
        (await service.Post("scorings", """{"as_of": 86400}""")).Refuses(400, "as a date");
        (await service.Post("scorings", """{"as_of": "1999-12-30"}""")).Refuses(409, "later time");
        (await service.Post("scorings", """{"as_of": "1999-12-31 09:00"}""")).Refuses(409, "later time");
        (await service.Post("scorings", """{"as_of": "2020-01-01"}""")).Refuses(409, "earlier time");
        Assert.Equal("1999-12-31", (string?)(await service.RiskOf("a")).Json["as_of"]);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task The_schedule_scores_whenever_records_have_changed(StoreKind kind)
    {
        await using TestService service = await TestService.Start(kind, request => request with { ScoreMinutes = 0.0005 });

        foreach (string person in (string[])["early", "late"])
        {
            await service.Add("observations", Observations + $"{person},2020-03-01,test,positive\n");
            await Client.Until(async () => (await service.RiskOf(person)).Status == 200);
        }

        await Task.Delay(200);
        await Client.Until(async () =>
            (await service.Get("/metrics")).Text.Contains("lazaret_scorings_total 2\n", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_contact_with_a_mistyped_date_is_warned_of_and_leaves_no_trace_once_withdrawn(StoreKind kind)
    {
        const string Mistyped = "start,end,a,b,factor\n2020-09-03 08:00,2020-09-03 09:00,nurse-3,nobody,";
        await using TestService service = await TestService.Start(kind);
        await service.AddWard();
        (string, double)[] before = await service.Risks();

        await service.Add("contacts", Mistyped + "1");
        Assert.Contains("179 days after all others", $"{(await service.Score())["warnings"]}");
        await service.Add("contacts", Mistyped + "0");

        Assert.Equal(before, await service.Risks());
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task During_a_scoring_records_arrive_and_the_last_scores_are_served_and_it_ends_with_the_service(StoreKind kind)
    {
        using var store = new TestStore(kind);
        await using (TestService quick = await TestService.Start(store))
        {
            await quick.AddWard();
            await quick.Score("2020-03-05");
        }

        Task<Answer> endless;
        RiskRequest slowly = new() { Set = ["risk.sampling.sweeps=1000000"] };
        await using (TestService slow = await TestService.Start(store, request => request with { Scoring = slowly }))
        {
            endless = slow.Post("scorings", "{}");
            await Task.Delay(300);
            await slow.Add("contacts", await File.ReadAllTextAsync(Ward.File("contacts-march-9")));
            Assert.Equal("2020-03-05", (string?)(await slow.RiskOf("nurse-2")).Json["as_of"]);
            Assert.False(endless.IsCompleted);
        }

        (await endless).Refuses(503, "stopping");
    }

    [Fact]
    public async Task The_individual_level_model_gets_the_traits_that_other_methods_do_not_store()
    {
        const string People = "person,age,smoker\na,40,yes\nb,40,no\n", Met = Contacts + "0,3600,a,c\n0,3600,b,c\n";
        const string Seen = Observations + "c,0,test,positive\n";
        RiskRequest ilm = new() { Method = RiskMethod.Ilm, Set = ["risk.ilm.susceptibility.smoker=2"] };
        await using TestService usual = await TestService.Start(StoreKind.Sqlite);
        await using TestService service = await TestService.Start(StoreKind.Sqlite, request => request with { Scoring = ilm });

        Assert.Contains("Only person, age and sex", (await usual.Post("people", People)).Text);
        await Task.WhenAll(service.Add("people", People), service.Add("contacts", Met), service.Add("observations", Seen));

        Assert.DoesNotContain("smoker", usual.Store.Content());
        Assert.Equal(RisksOf(ilm, Met, Seen, People), await service.Risks());
        Assert.NotEqual((double)(await service.RiskOf("a")).Json["risk"]!, (double)(await service.RiskOf("b")).Json["risk"]!);
    }

    private static (string, double)[] RisksOf(RiskRequest settings, string contacts, string seen, string? people = null) =>
        RisksOf(settings with
        {
            Contacts = [Input.FromText("contacts", contacts)],
            Observations = [Input.FromText("observations", seen)],
            People = people is null ? null : Input.FromText("people", people),
        });

    private static (string Person, double Risk)[] RisksOf(RiskRequest request)
    {
        Table table = RiskJob.Run(request)["risk"];
        return [.. table.Texts("person").Zip(table.Numbers("risk"))];
    }
}
