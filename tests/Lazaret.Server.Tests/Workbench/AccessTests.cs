using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using Lazaret.Cli.Tests;

namespace Lazaret.Server.Tests.Workbench;

public sealed class AccessTests : RunningWorkbench
{
    [Fact]
    public async Task Every_kind_of_request_needs_the_key_the_host_and_the_origin()
    {
        await RunAsync("town", new { name = "a", toml = Hamlet });
        string[] paths =
            ["pages/main.js", "plotly.js", "api/runs", "api/runs/a/report", "api/runs/a/zip", "api/runs/a/files/daily.csv"];
        string wrong = new('0', Key.Length);
        foreach (string address in paths.Select(path => $"/{Key}/{path}").Append($"/?key={Key}"))
        {
            Assert.Equal(HttpStatusCode.OK, await StatusAsync(address, "Origin", $"http://{Home.Authority}"));
            Assert.Equal(HttpStatusCode.OK, await StatusAsync(address, "Host", $"localhost:{Home.Port}"));
            HttpStatusCode[] refused =
            [
                await StatusAsync(address.Replace(Key, wrong)),
                await StatusAsync(address.Replace($"/{Key}", "").Replace($"?key={Key}", "")),
                await StatusAsync(address, "Host", $"elsewhere.invalid:{Home.Port}"),
                await StatusAsync(address, "Host", $"127.0.0.1:{Home.Port + 1}"),
                await StatusAsync(address, "Origin", $"http://127.0.0.1:{Home.Port + 1}"),
                await StatusAsync(address, "Origin", "null"),
            ];
            Assert.All(refused, status => Assert.Equal(HttpStatusCode.Forbidden, status));
        }

        Assert.Equal(
            HttpStatusCode.Forbidden, (await Client.PostAsync(new Uri(Home, $"/{wrong}/api/uploads?name=a"), null)).StatusCode);
        Assert.False(Directory.Exists(At("uploads")));
    }

    [Fact]
    public async Task The_key_is_in_no_cookie_referrer_refusal_or_file_and_reports_run_apart()
    {
        await RunAsync("town", new { name = "a", toml = Hamlet });
        HttpResponseMessage home = await Client.GetAsync(Home);
        HttpResponseMessage report = await Client.GetAsync(Api("runs/a/report"));

        Assert.False(home.Headers.Contains("Set-Cookie"));
        Assert.All([home, report], answer => Assert.Equal(["no-referrer"], answer.Headers.GetValues("Referrer-Policy")));
        Assert.StartsWith("sandbox allow-scripts allow-downloads;", report.Headers.GetValues("Content-Security-Policy").Single());
        Assert.DoesNotContain(Key, await (await Client.GetAsync(new Uri(Home, "/"))).Content.ReadAsStringAsync());
        Assert.All(Directory.GetFiles(Folder, "*", SearchOption.AllDirectories),
            file => Assert.DoesNotContain(Key, File.ReadAllText(file)));
    }

    [Fact]
    public async Task The_address_for_a_command_line_lacks_the_key_and_works_once()
    {
        Assert.DoesNotContain(Key, Invitation.AbsoluteUri);
        Assert.Equal(Home, new Uri(Home, (await Client.GetAsync(Invitation)).Headers.Location!));
        Assert.Equal(HttpStatusCode.Forbidden, (await Client.GetAsync(Invitation)).StatusCode);
    }

    [Fact]
    public async Task An_oversized_upload_is_refused_with_the_limit_before_it_is_sent()
    {
        using var connection = new TcpClient();
        await connection.ConnectAsync(IPAddress.Loopback, Home.Port);
        string head = $"POST /{Key}/api/uploads?name=a HTTP/1.1\r\nHost: {Home.Authority}\r\nContent-Length: 200000001\r\n\r\n";
        await connection.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head));

        string answer = await new StreamReader(connection.GetStream()).ReadToEndAsync();

        Assert.StartsWith("HTTP/1.1 413", answer);
        Assert.Contains("at most 200 MB", answer);
        Assert.Empty(Directory.GetFileSystemEntries(At("uploads")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("{\"toml\": null}")]
    [InlineData("{\"files\": 3}")]
    public async Task A_request_that_no_page_sends_is_no_fault(string body)
    {
        JsonNode problem = await SendAsync(HttpMethod.Post, "previews/town", new StringContent(body));

        Assert.Equal(400, (int)problem["status"]!);
    }

    [Fact]
    public async Task The_command_prints_its_address_and_listens_on_loopback_alone()
    {
        using var tool = Tool.Start(Folder, ["ui", "--port", "0", "--no-browser"]);
        try
        {
            var address = new Uri((await tool.StandardOutput.ReadLineAsync())!);
            IEnumerable<IPEndPoint> listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();

            Assert.Matches(@"^http://127\.0\.0\.1:\d+/\?key=[0-9a-f]{32}$", address.AbsoluteUri);
            Assert.Equal([IPAddress.Loopback], listeners.Where(end => end.Port == address.Port).Select(end => end.Address));
            Assert.Contains("<title>Lazaret</title>", await Client.GetStringAsync(address));
        }
        finally
        {
            tool.Kill();
        }
    }

    private async Task<HttpStatusCode> StatusAsync(string address, string header = "Accept", string value = "*/*")
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(Home, address)) { Headers = { { header, value } } };
        using HttpResponseMessage answer = await Client.SendAsync(request);
        return answer.StatusCode;
    }
}
