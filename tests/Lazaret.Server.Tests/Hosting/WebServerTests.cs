using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Lazaret.Server.Hosting;
using Lazaret.Workflows;
using Microsoft.AspNetCore.Builder;

namespace Lazaret.Server.Tests.Hosting;

public sealed class WebServerTests : IAsyncLifetime, IProgressSink
{
    private readonly CancellationTokenSource stop = new();
    private readonly HttpClient client = new();
    private readonly List<string> notes = [];
    private Task running = Task.CompletedTask;

    void IProgressSink.Note(string text) => notes.Add(text);

    public async ValueTask InitializeAsync()
    {
        var address = new TaskCompletionSource<Uri>(TaskCreationOptions.RunContinuationsAsynchronously);
        running = new WebServer(IPAddress.Loopback, 0, this).RunAsync(Map, address.SetResult, stop.Token);
        await await Task.WhenAny(running, address.Task);
        client.BaseAddress = await address.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        client.Dispose();
        stop.Dispose();
    }

    [Fact]
    public async Task Embedded_files_come_with_their_type_and_a_strict_policy()
    {
        HttpResponseMessage answer = await client.GetAsync("/assets/report.css");

        Assert.Equal("text/css", answer.Content.Headers.ContentType?.MediaType);
        Assert.Contains("--accent", await answer.Content.ReadAsStringAsync());
        Assert.StartsWith("default-src 'none'", answer.Headers.GetValues("Content-Security-Policy").Single());
    }

    [Theory]
    [InlineData("/nowhere", 404, "not-found")]
    [InlineData("/bad", 400, "bad-value")]
    [InlineData("/fault", 500, "fault")]
    public async Task Failures_are_problem_details_and_a_fault_keeps_its_message_to_itself(string path, int status, string code)
    {
        HttpResponseMessage answer = await client.GetAsync(path);
        JsonNode problem = (await answer.Content.ReadFromJsonAsync<JsonNode>())!;

        Assert.Equal("application/problem+json", answer.Content.Headers.ContentType?.MediaType);
        Assert.Equal((status, status, code), ((int)answer.StatusCode, (int)problem["status"]!, (string?)problem["code"]));
        Assert.Equal(status == 500 ? 1 : 0, notes.Count);
        Assert.DoesNotContain("secret", string.Concat(notes) + problem);
    }

    [Fact]
    public async Task A_port_in_use_is_bad_input()
    {
        var second = new WebServer(IPAddress.Loopback, client.BaseAddress!.Port, this);

        var error = await Assert.ThrowsAsync<InputException>(() => second.RunAsync(Map, _ => { }, stop.Token));

        Assert.Contains("Another program is using this port", error.Message);
    }

    private static void Map(WebApplication app)
    {
        app.MapEmbeddedFolder("/assets", "None/Pages");
        app.MapGet("/bad", _ => throw new InputException("days", "Give a number."));
        app.MapGet("/fault", _ => throw new InvalidOperationException("secret"));
    }
}
