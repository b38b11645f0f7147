using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using Lazaret.Server.Service;
using Lazaret.Server.Service.Storage;
using Lazaret.Workflows;

namespace Lazaret.Server.Tests.Service;

public enum StoreKind
{
    Sqlite,
    Postgres,
}

/// <summary>An empty store of either kind, which outlasts the services that use it.</summary>
internal sealed class TestStore(StoreKind kind, Postgres? server = null) : IDisposable
{
    public TempFolder Folder { get; } = new();

    public string? Url { get; } = kind == StoreKind.Sqlite ? null : (server ?? Postgres.Shared.Server).NewDatabase();

    public string[] Flags => Url is null ? ["--data", Folder["data"]] : ["--database", Url];

    public Database Open() => Url is null ? new SqliteDatabase(Folder["data"]) : new PostgresDatabase(Url, "database");

    /// <summary>Every byte of the folder, or the dump.</summary>
    public string Content() => Url is not null
        ? Postgres.Shared.Server.Dump(Url)
        : string.Concat(new DirectoryInfo(Folder["data"]).GetFiles().Where(file => file.Length > 0)
            .Select(file => Encoding.Latin1.GetString(File.ReadAllBytes(file.FullName))));

    public void Dispose() => Folder.Dispose();
}

/// <summary>What the service answered.</summary>
internal sealed record Answer(int Status, string Text, HttpResponseHeaders Headers)
{
    public JsonNode Json => JsonNode.Parse(Succeeds().Text)!;

    public Answer Succeeds()
    {
        Assert.True(Status < 300, $"{Status}: {Text}");
        return this;
    }

    public void Refuses(int status, params string[] phrases)
    {
        Assert.True(Status == status, $"{Status}: {Text}");
        Assert.All(phrases, phrase => Assert.Contains(phrase, (string?)JsonNode.Parse(Text)!["detail"]));
    }
}

/// <summary>Calls a service with one token.</summary>
internal class Client(Uri address, string? token)
{
    public const string OperatorToken = "the-operators-token-in-tests";

    private static readonly HttpClient Http = new() { Timeout = TimeSpan.FromMinutes(5) };

    public Uri Address => address;

    public string? Token => token;

    /// <summary>Waits for something that happens in the background.</summary>
    public static async Task Until(Func<Task<bool>> holds)
    {
        for (var waited = Stopwatch.StartNew(); !await holds(); await Task.Delay(20))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(2), "It never happened.");
        }
    }

    /// <summary>A body is JSON if it begins like that, and else CSV.</summary>
    public async Task<Answer> Send(string method, string path, string? body = null, Action<HttpRequestMessage>? change = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(address, path));
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        string type = body is ['[' or '{', ..] ? "application/json" : "text/csv";
        request.Content = body is null ? null : new StringContent(body, null, type);
        change?.Invoke(request);
        using HttpResponseMessage answer = await Http.SendAsync(request);
        return new Answer((int)answer.StatusCode, await answer.Content.ReadAsStringAsync(), answer.Headers);
    }

    public Task<Answer> Get(string path) => Send("GET", path);

    public Task<Answer> Post(string what, string body) => Send("POST", $"/v1/{what}", body);

    public async Task Add(string what, string body) => (await Post(what, body)).Succeeds();

    public Task<Answer> Erase(string person) => Send("DELETE", $"/v1/people/{Uri.EscapeDataString(person)}");

    public Task<Answer> RiskOf(string person) => Get($"/v1/people/{Uri.EscapeDataString(person)}/risk");

    public async Task<int> Count(string what) => (int)(await Get("/v1/status")).Json[what]!;

    public async Task<(int People, int Contacts, int Observations)> Counts() =>
        (await Count("people"), await Count("contacts"), await Count("observations"));

    public async Task<JsonNode> Score(string? asOf = null) =>
        (await Post("scorings", $"{new JsonObject { ["as_of"] = asOf }}")).Json;

    /// <summary>Scores, and gives each person with their risk, in the order of their ranks.</summary>
    public async Task<(string Person, double Risk)[]> Risks(string? asOf = null)
    {
        await Score(asOf);
        return [.. (await Get("/v1/risks")).Json.AsArray().Select(row => ((string)row!["person"]!, (double)row["risk"]!))];
    }

    public async Task<Client> Issue(string role, string? person = null) => new(
        address, (string)(await Post("tokens", $"{new JsonObject { ["role"] = role, ["person"] = person }}")).Json["token"]!);

    public async Task AddWard()
    {
        foreach (string table in (string[])["contacts", "observations", "people"])
        {
            await Add(table, await File.ReadAllTextAsync(Ward.File(table)));
        }
    }
}

/// <summary>The made-up ward of the manual.</summary>
internal static class Ward
{
    public static string File(string table) => Path.Combine(Needs.Checkout, "examples", "ward", $"{table}.csv");
}

/// <summary>A wall clock that a test moves.</summary>
internal sealed class TestClock : TimeProvider
{
    public DateTimeOffset Now { get; set; } = new(2026, 6, 1, 12, 0, 0, TimeSpan.Zero);

    public override DateTimeOffset GetUtcNow() => Now;
}

/// <summary>The service inside the test process, on a free port of loopback, called with the operator's token.</summary>
internal sealed class TestService(Uri address, Func<Task> stop, TestStore store, ConcurrentQueue<string> log)
    : Client(address, OperatorToken), IAsyncDisposable
{
    public static readonly RiskRequest Quick = new() { Set = ["risk.sampling.sweeps=30"] };

    public TestStore Store => store;

    public string Log => string.Join('\n', log);

    /// <summary>Starts on a store of its own.</summary>
    public static Task<TestService> Start(StoreKind kind, Func<ServiceRequest, ServiceRequest>? change = null) =>
        Start(new TestStore(kind), change, ownsStore: true);

    public static async Task<TestService> Start(
        TestStore store, Func<ServiceRequest, ServiceRequest>? change = null, bool ownsStore = false)
    {
        var request = new ServiceRequest
        {
            Data = store.Folder["data"],
            Database = store.Url,
            Port = 0,
            Token = OperatorToken,
            Scoring = Quick,
        };
        var sink = new Sink();
        var stopping = new CancellationTokenSource();
        var address = new TaskCompletionSource<Uri>(TaskCreationOptions.RunContinuationsAsynchronously);
        Task running = RiskService.RunAsync(change?.Invoke(request) ?? request, sink, address.SetResult, stopping.Token);
        await await Task.WhenAny(running, address.Task);
        return new TestService(await address.Task, Stop, store, sink.Notes);

        async Task Stop()
        {
            await stopping.CancelAsync();
            await running;
            stopping.Dispose();
            (ownsStore ? store : null)?.Dispose();
            Assert.DoesNotContain(sink.Notes, note => note.Contains("fault in Lazaret", StringComparison.Ordinal));
        }
    }

    public async ValueTask DisposeAsync() => await stop();

    private sealed class Sink : IProgressSink
    {
        public ConcurrentQueue<string> Notes { get; } = new();

        public void Note(string text) => Notes.Enqueue(text);

        public string Word(Fix fix) => $"--{fix.Option}";
    }
}

/// <summary>Tests that must pass on both stores.</summary>
public abstract class OnBothStores
{
    public static TheoryData<StoreKind> Stores => [StoreKind.Sqlite, StoreKind.Postgres];
}
