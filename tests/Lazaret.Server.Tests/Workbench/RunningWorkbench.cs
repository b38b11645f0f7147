using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Lazaret.Cli;
using Lazaret.Cli.Tests;
using Lazaret.Server.Workbench;
using Lazaret.Workflows;
using Microsoft.Playwright;

namespace Lazaret.Server.Tests.Workbench;

/// <summary>A test with a workbench and a folder of its own. No fault may be logged anywhere.</summary>
public abstract class RunningWorkbench : IAsyncLifetime, IProgressSink
{
    protected const string Hamlet = "population = 300\ndays = 20\nrollouts = 2\nseeds.exposed = 5\n";

    private readonly TempFolder scratch = new();
    private readonly List<IPage> tabs = [];
    private CancellationTokenSource stop = new();
    private Task running = Task.CompletedTask;

    protected ConcurrentQueue<string> Faults { get; } = [];

    protected HttpClient Client { get; } =
        new(new HttpClientHandler { AllowAutoRedirect = false }) { Timeout = TimeSpan.FromMinutes(5) };

    protected Uri Home { get; private set; } = null!;

    protected Uri Invitation { get; private set; } = null!;

    protected string Key => Home.Query["?key=".Length..];

    protected string Folder => scratch["work"];

    void IProgressSink.Note(string text) => Faults.Enqueue(text);

    public async ValueTask InitializeAsync()
    {
        Directory.CreateDirectory(Folder);
        await RestartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await CloseTabsAsync();
        await StopAsync();
        stop.Dispose();
        Client.Dispose();
        scratch.Dispose();
        GC.SuppressFinalize(this);
        Assert.Empty(Faults);
    }

    protected async Task StopAsync()
    {
        await stop.CancelAsync();
        await running;
    }

    /// <summary>Starts again, on another port and with another key.</summary>
    protected async Task RestartAsync()
    {
        await CloseTabsAsync();
        await StopAsync();
        stop = new CancellationTokenSource();
        var started = new TaskCompletionSource<(Uri, Uri)>(TaskCreationOptions.RunContinuationsAsynchronously);
        running =
            WorkbenchServer.RunAsync(Folder, 0, this, (home, invitation) => started.SetResult((home, invitation)), stop.Token);
        await await Task.WhenAny(running, started.Task);
        (Home, Invitation) = await started.Task;
    }

    /// <summary>A path from the working directory.</summary>
    protected string At(string name) => Path.GetFullPath(name, Folder);

    protected string Write(string name, string text) => scratch.Write(At(name), text);

    protected Uri Api(string path) => new(Home, $"/{Key}/api/{path}");

    protected async Task<JsonNode> GetAsync(string path) => (await Client.GetFromJsonAsync<JsonNode>(Api(path)))!;

    /// <summary>The answer to a request, whatever its status.</summary>
    protected async Task<JsonNode> SendAsync(HttpMethod method, string path, object? body = null)
    {
        using var request =
            new HttpRequestMessage(method, Api(path)) { Content = body as HttpContent ?? JsonContent.Create(body) };
        return (await (await Client.SendAsync(request)).Content.ReadFromJsonAsync<JsonNode>())!;
    }

    protected async Task<JsonNode> PreviewAsync(string toml) =>
        (await SendAsync(HttpMethod.Post, "previews/town", new { toml }))["preview"]!;

    /// <summary>Starts a run, and gives its progress at its end.</summary>
    protected async Task<JsonNode> RunAsync(string question, object draft)
    {
        JsonNode progress = (await SendAsync(HttpMethod.Post, $"running/{question}", draft))["progress"]!;
        while ((string?)progress["state"] == "running")
        {
            await Task.Delay(50);
            progress = (await GetAsync("running"))["progress"]!;
        }

        return progress;
    }

    protected async Task<IPage> OpenAsync(string hash = "")
    {
        IPage page = await Chromium.OpenTab(Faults, Home);
        tabs.Add(page);
        await page.GotoAsync($"{Home}{hash}");
        return page;
    }

    /// <summary>Pastes a run's command into a shell in the working directory, and holds its tables to those of the run.</summary>
    protected void AssertRepeats(string run, string command)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        string script = $"lazaret() {{ dotnet \"$TOOL\" \"$@\"; }}; {command} --no-report";
        Process.Start(new ProcessStartInfo("sh", ["-c", script])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TOOL"] = typeof(Commands).Assembly.Location },
        })!.Finish().Succeeds();

        string[] tables = Directory.GetFiles(At($"results/{run}-again"), "*.csv");
        Assert.NotEmpty(tables);
        Assert.All(tables,
            table => Assert.Equal(File.ReadAllText(table), File.ReadAllText(At($"results/{run}/{Path.GetFileName(table)}"))));
    }

    private async Task CloseTabsAsync()
    {
        await Task.WhenAll(tabs.Select(tab => tab.CloseAsync()));
        tabs.Clear();
    }
}
