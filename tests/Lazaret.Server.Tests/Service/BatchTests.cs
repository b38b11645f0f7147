using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Lazaret.Server.Tests.Service;

public sealed class BatchTests : OnBothStores
{
    private const string Good = """{"start": "2020-03-02 08:00", "end": "2020-03-02 09:00", "a": "ana", "b": 7}""";
    private const string GoodLines = "start,end,a,b\n2020-03-02 08:00,2020-03-02 09:00,ana,ben\n";

    private static readonly (string What, string Body, string Says)[] Bad =
    [
        ("contacts", GoodLines + "soon,2020-03-02 09:00,ana,ben", "Line 3: Column 'start' holds 'soon'. Write a timestamp"),
        ("contacts", GoodLines + "2020-03-02 08:00,2020-03-02 09:00,ana,", "Line 3: Column 'b' is empty. Fill in"),
        ("contacts", GoodLines + "2999-03-02 08:00,2999-03-02 09:00,ana,ben", "Line 3: The time lies in the future"),
        ("contacts", GoodLines + "1753-01-01 08:00,1753-01-01 09:00,ana,ben", "Line 3: The time is before 1800"),
        ("contacts", GoodLines + "2015-03-02 08:00,2020-03-02 09:00,ana,ben", "Line 3: The contact lasts more than 366 days"),
        ("contacts", GoodLines + "2020-03-02 08:00,2020-03-02 09:00,ana,..", "Line 3: An identifier of only dots"),
        ("contacts", GoodLines + $"2020-03-02 08:00,2020-03-02 09:00,ana,{new string('x', 201)}", "longer than 200"),
        ("contacts", "start,end,a,b\n01/02/2020 08:00,01/02/2020 09:00,ana,ben", "or give ?date_order="),
        ("contacts", "start,end,who\n1,2,ana", "There is no column 'a'"),
        ("contacts", "", "The body is empty"),
        ("contacts?step_seconds=3600", "start,end,a,b\n999999,1000000,ana,ben", "Line 2: The time is past"),
        ("contacts?steps=1", GoodLines, "may hold only date_order"),
        ("contacts", $$"""[{{Good}}, {"start": "2020-03-02", "a": "ana", "b": "ben"}]""", "Row 2: Column 'end' is empty"),
        ("contacts", $"[{Good}, {Good.Replace("ana", "a\\u0000")}]", "Row 2: An identifier holds a control character"),
        ("contacts", $"[{Good}, {Good.Replace("ana", "\\ud800")}]", "Row 2: This is not valid JSON"),
        ("contacts", $"[{Good}, {Good.Replace("7", "[7]")}]", "Row 2: A value is a list"),
        ("contacts", $"[{Good}, {Good.Replace("\"b\"", "\"a\"")}]", "Row 2: The object has one key twice"),
        ("contacts", $"[{Good}, {{}}]", "Row 2: The object is empty"),
        ("contacts", $"[{Good}, {Good[..20]}", "Row 2: This is not valid JSON"),
        ("contacts", $"[{Good}] [{Good}]", "not valid JSON"),
        ("contacts", Good, "Send an array"),
        ("observations", "person,time,kind,result\nana,2020-03-02,test,+\nben,2020-03-02,test,maybe", "Line 3: Column 'result'"),
        ("observations", """[{"person": "ana", "time": 5, "kind": "tset", "result": true}]""", "Row 1: "),
        ("people", "person,age\nana,30\nben,300", "Line 3: Column 'age' holds '300'"),
        ("people", """[{"person": "ana"}, {"person": "ana"}]""", "Row 2: Column 'person' holds 'ana'. This person is listed"),
    ];

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_bad_batch_is_refused_whole_with_its_row_and_the_fix(StoreKind kind)
    {
        await using TestService service = await TestService.Start(kind);

        foreach ((string what, string body, string says) in Bad)
        {
            (await service.Post(what, body)).Refuses(400, says);
        }

        Assert.Equal(0, await service.Count("people"));
        Assert.Equal(3, (int)JsonNode.Parse((await service.Post("contacts", Bad[0].Body)).Text)!["row"]!);
        await service.Add("contacts?date_order=day-first", Bad.Single(bad => bad.Says.Contains("?date_order")).Body);
        Assert.Equal("2020-02-01", (string?)(await service.Score())["as_of"]);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task A_store_keeps_one_clock_until_it_is_empty_and_no_person_can_choose_plain_seconds(StoreKind kind)
    {
        const string Plain = "start,end,a,b\n0,60,cai,dee\n";
        await using TestService service = await TestService.Start(kind);
        (await (await service.Issue("person", "cai")).Post("contacts", Plain)).Refuses(400, "Write all times one way");
        await service.Add("contacts", Plain);

        (await service.Post("contacts", GoodLines)).Refuses(400, "those of this store are plain seconds");

        Assert.Equal((2, 1), (await service.Count("people"), await service.Count("contacts")));
        (await service.Erase("dee")).Succeeds();
        await service.Add("contacts", GoodLines);
    }

    [Fact]
    public async Task An_object_with_fewer_keys_than_a_later_one_is_no_comment()
    {
        await using TestService service = await TestService.Start(StoreKind.Sqlite);

        Answer answer = await service.Post("people", """[{"person": "#12"}, {"person": "ana", "age": 30}]""");

        Assert.Equal(2, (int)answer.Json["stored"]!);
    }

    [Fact]
    public async Task Mistakes_with_curl_get_their_own_fix()
    {
        await using TestService service = await TestService.Start(StoreKind.Sqlite);

        (await service.Post("people", "person,ageana,30ben,40")).Refuses(400, "--data-binary");
        (await service.Send("POST", "/v1/people", null, post => post.Content = new StringContent("""[{"person": "ana"}]""")))
            .Refuses(415, "Content-Type: application/json");
        (await service.Post("scorings?as_of=2020-03-05", "{}")).Refuses(400, "as the body");
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Any_identifier_can_be_asked_for_and_erased(StoreKind kind)
    {
        string[] names =
        [
            "a/b", "a%2Fb", "a%252Fb", "Dr. A. Li", "x.json", "../up", "a+b c?d#e&f", "李雷", "Ζωή 🙂", "=1+1", "'; --", "a\\b",
            "007", "{contact}",
        ];
        await using TestService service = await TestService.Start(kind);
        await service.Add(
            "contacts", JsonSerializer.Serialize(names.Select(name => new { start = 0, end = 60, a = name, b = "12.0" })));
        await service.Score();

        Assert.Equal("12", (string?)(await service.RiskOf("12.0")).Json["person"]);
        foreach (string name in names)
        {
            Assert.Equal(name, (string?)(await service.RiskOf(name)).Json["person"]);
            Assert.Equal(204, (await service.Erase(name)).Status);
            (await service.RiskOf(name)).Refuses(404);
        }
    }

    [Fact]
    public async Task Tables_are_read_as_files_are_and_their_warnings_come_back()
    {
        await using TestService service = await TestService.Start(StoreKind.Sqlite);
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
        {
            gzip.Write("20\t1\t2\tMED\tNUR\n40\t1\t2\tMED\tNUR\n40\t3\t3\tPAT\tPAT\n"u8);
        }

        Answer list = await service.Send("POST", "/v1/contacts", null, request =>
            request.Content = new ByteArrayContent(packed.ToArray()) { Headers = { ContentType = new("application/gzip") } });
        Answer sheet = await service.Post("contacts", "\uFEFFStart;Minutes;Person 1;Person 2;Distance\r\n100;1,5;1;4;1e300\r\n");

        Assert.Equal(2, (int)list.Json["stored"]!);
        Assert.StartsWith("Line 3: Self-contacts", (string?)list.Json["warnings"]![0]!["detail"]);
        Assert.Equal(1, (int)sheet.Json["stored"]!);
        Assert.Equal(0, (int)(await service.Post("contacts", "[]")).Json["stored"]!);
        Assert.Equal(0, (int)(await service.Post("contacts", "start,end,a,b\n")).Json["stored"]!);
        Assert.Equal(3, (await service.Risks()).Length);
        (await service.Send("POST", "/v1/contacts", null, post => post.Content = new FormUrlEncodedContent([new("a", "")])))
            .Refuses(415, "Content-Type: text/csv");
    }

    [Fact]
    public async Task Bodies_and_batches_past_their_limits_are_refused()
    {
        await using TestService service = await TestService.Start(StoreKind.Sqlite);
        Client person = await service.Issue("person", "a");
        static string Rows(int count) => "start,end,a,b\n" + string.Concat(Enumerable.Repeat("0,1,a,b\n", count));

        (await service.Post("contacts", new string('x', (32 << 20) + 1))).Refuses(413, "33,554,432 bytes");
        (await service.Post("contacts", Rows(500_001))).Refuses(413, "more than 500,000 rows");
        (await person.Post("contacts", Rows(9000))).Refuses(413, "65,536 bytes");
        (await person.Send("POST", "/v1/contacts", Rows(9000), request => request.Headers.TransferEncodingChunked = true))
            .Refuses(413);
        Assert.Equal(0, await service.Count("contacts"));
    }
}
