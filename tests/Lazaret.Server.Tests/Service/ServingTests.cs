using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lazaret.Cli.Tests;
using Lazaret.Server.Service;
using Lazaret.Server.Service.Api;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;

namespace Lazaret.Server.Tests.Service;

public sealed class ServingTests
{
    private const string LongToken = "0123456789abcdefghij";

    internal static string[] RoutesIn(JsonNode description) =>
    [
        .. description["paths"]!.AsObject()
            .SelectMany(path => path.Value!.AsObject().Select(method => $"{method.Key.ToUpperInvariant()} {path.Key}"))
            .Order(StringComparer.Ordinal),
    ];

    [Fact]
    public async Task The_description_is_valid_and_has_every_route_as_the_manual_does()
    {
        await using TestService service = await TestService.Start(StoreKind.Sqlite);
        Answer answer = await new Client(service.Address, null).Get("/openapi.json");
        using var records = new RecordRoutes(null!, null!, false, null!, null!);
        Route[] served =
        [
            .. records.All, .. new ScoreRoutes(null!, null!).All, .. new TokenRoutes(null!, null!).All,
            .. new StatusRoutes(null!, null!, 0, null!).All,
        ];
        string manual = await File.ReadAllTextAsync(Path.Combine(Needs.Checkout, "docs", "service.md"));

        ReadResult read = OpenApiDocument.Parse(answer.Text, "json");

        Assert.Empty(read.Diagnostic!.Errors.Concat(read.Diagnostic.Warnings));
        Assert.Equal(
            served.Select(route => $"{route.Method} {route.Pattern}").Order(StringComparer.Ordinal), RoutesIn(answer.Json));
        Assert.All(RoutesIn(answer.Json), route => Assert.Contains($"`{route}`", manual));
    }

    // Only the check is called, so nothing listens at these addresses.
    [Theory]
    [InlineData("127.0.0.1", false, false, null, null)]
    [InlineData("::1", false, false, "short", null)]
    [InlineData("0.0.0.0", false, false, LongToken, "need TLS")]
    [InlineData("::", false, false, LongToken, "need TLS")]
    [InlineData("0.0.0.0", true, false, LongToken, null)]
    [InlineData("0.0.0.0", false, true, LongToken, null)]
    [InlineData("0.0.0.0", true, false, null, "at least 20 characters")]
    [InlineData("127.0.0.1", false, true, "short", "at least 20 characters")]
    [InlineData("ward", false, false, null, "Give an IP address")]
    public void Beyond_loopback_it_needs_TLS_or_a_proxy_and_a_long_token(
        string address, bool tls, bool proxy, string? token, string? refusal)
    {
        var request = new ServiceRequest { Data = "x", Address = address, BehindProxy = proxy, Token = token };
        request = tls ? request with { Certificate = "x" } : request;

        Exception? error = Record.Exception(() => request.Check(fix => fix.Option));

        Assert.Equal(refusal is null, error is null);
        Assert.Contains(refusal ?? "", error?.Message ?? "");
    }

    [Theory]
    [InlineData("--keep-days 0", "--keep-days: Give 1 to")]
    [InlineData("--score-minutes -1", "--score-minutes: Give 0 to")]
    [InlineData("--rate-limit 0", "--rate-limit: Give 1 to")]
    [InlineData("--port 70000", "--port: Give 1 to 65535")]
    [InlineData("--set days=3", "no bearing on scores")]
    [InlineData("--set risk.window_days=0", "risk.window_days")]
    [InlineData("--certificate missing.pem", "as PEM files")]
    [InlineData("--database ward", "postgresql://USER")]
    public void A_bad_option_is_refused_before_anything_is_made(string flags, string says)
    {
        using var folder = new TempFolder();

        Tool.Run(["serve", "--data", folder["data"], .. flags.Split(' ')]).Refuses(says);

        Assert.False(Directory.Exists(folder["data"]));
    }

    [Fact]
    public async Task It_serves_over_TLS()
    {
        using var store = new TestStore(StoreKind.Sqlite);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var order = new CertificateRequest("CN=ward", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        order.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate =
            order.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await using TestService service = await TestService.Start(store, request => request with
        {
            Certificate = store.Folder.Write("certificate.pem", certificate.ExportCertificatePem()),
            Key = store.Folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()),
        });
        var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { certificate } };
        using var client = new HttpClient(new SocketsHttpHandler { SslOptions = { CertificateChainPolicy = trust } });

        Assert.Equal("https", service.Address.Scheme);
        Assert.Contains("ok", await client.GetStringAsync(new Uri(service.Address, "/health")));
    }

    [Fact]
    public async Task Without_a_token_it_makes_one_for_the_run_and_SIGTERM_stops_it_cleanly()
    {
        using var store = new TestStore(StoreKind.Sqlite);
        using var service = new ServiceProcess(store, token: "");
        await service.Process.StandardError.ReadLineAsync();
        string token = (await service.Process.StandardError.ReadLineAsync())!.Split(' ')[^1];

        (await service.Operator.Get("/v1/status")).Refuses(401);
        await new Client(service.Operator.Address, token).AddWard();
        ServiceProcess.Run("sh", "-c", $"kill -TERM {service.Process.Id}");
        await service.Process.WaitForExitAsync();

        Assert.Equal(0, service.Process.ExitCode);
        Assert.Equal(["lazaret.db", "lazaret.lock"], Directory.GetFiles(store.Folder["data"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void The_tutorial_runs_and_prints_what_it_shows()
    {
        using var folder = new TempFolder();
        Array.ForEach(["curl", "jq", "openssl"], program => Needs.Program(program));
        File.Copy(Needs.Shared("data/contacts/hospital_lyon_contacts.dat.gz"), folder["hospital_lyon_contacts.dat.gz"]);
        string page = File.ReadAllText(Path.Combine(Needs.Checkout, "docs", "service-tutorial.md"));
        string Blocks(string language) => string.Concat(
            Regex.Matches(page, $"```{language}\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value));
        folder.Write("lazaret", $"#!/bin/sh\nexec dotnet '{typeof(Cli.Commands).Assembly.Location}' \"$@\"\n");
        string script =
            $"set -e; chmod +x lazaret; PATH=$PWD:$PATH; trap 'kill $(jobs -p) 2>/dev/null || true' EXIT\n{Blocks("sh")}";

        ToolResult result = Process.Start(new ProcessStartInfo(Needs.Program("bash"), ["-c", script])
        {
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!.Finish().Succeeds();

        // The link differs from run to run.
        Assert.Equal(Blocks("text"), Regex.Replace(result.Output, @":\d+/me#token=lz_\S+", ":PORT/me#token=TOKEN"));
    }
}
