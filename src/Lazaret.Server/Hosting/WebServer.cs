using System.Net;
using System.Net.Sockets;
using Lazaret.Workflows;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Lazaret.Server.Hosting;

/// <summary>Kestrel on one address, set up by code alone: no settings file or environment variable reaches it.</summary>
internal sealed class WebServer
{
    private static readonly TimeSpan TimeToFinishRequests = TimeSpan.FromSeconds(10);

    private readonly IPEndPoint endPoint;
    private readonly IProgressSink sink;

    /// <param name="address">The address to listen on.</param>
    /// <param name="port">The port, or 0 for any that is free.</param>
    /// <param name="sink">Words the options in errors, and hears of faults.</param>
    /// <param name="listen">Further settings of the port, such as TLS.</param>
    public WebServer(IPAddress address, int port, IProgressSink sink, Action<ListenOptions>? listen = null)
    {
        if (port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
        {
            throw new InputException(sink.Word(new Fix("port")), $"Give 1 to 65535, or 0 for any free port, not {port}.");
        }

        this.sink = sink;
        endPoint = new IPEndPoint(address, port);
        Builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions
        {
            ApplicationName = typeof(WebServer).Assembly.GetName().Name,
            EnvironmentName = Environments.Production,
            ContentRootPath = AppContext.BaseDirectory,
        });
        Builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(endPoint, listen ?? (_ => { }));
        });
        Builder.Services.AddRoutingCore();
        Builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        Builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeToFinishRequests);
    }

    /// <summary>Takes further services before <see cref="RunAsync"/>.</summary>
    public WebApplicationBuilder Builder { get; }

    /// <summary>Serves until cancelled, lets the requests under way finish, and returns.</summary>
    /// <param name="map">Adds middleware and routes, inside the security headers and problem details.</param>
    /// <param name="listening">Hears the address once the server answers.</param>
    /// <param name="cancellation">Stops the server. The command line ties it to SIGINT and SIGTERM.</param>
    public async Task RunAsync(Action<WebApplication> map, Action<Uri> listening, CancellationToken cancellation)
    {
        await using WebApplication app = Builder.Build();
        app.Use(SecurityHeaders.Add);
        app.Use(new Problems(sink).Catch);
        map(app);
        await StartAsync(app, cancellation);
        listening(new Uri(app.Urls.Single()));
        await app.WaitForShutdownAsync(cancellation);
    }

    private async Task StartAsync(WebApplication app, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (IOException failure) when (failure.InnerException is AddressInUseException)
        {
            string anyPort = sink.Word(new Fix("port", "0"));
            throw new InputException(
                $"{endPoint}", $"Another program is using this port. Stop it, or give {anyPort} for any free port.", failure);
        }
        catch (SocketException failure)
        {
            throw new InputException(
                $"{endPoint}",
                $"Cannot listen here: {failure.Message}. Give an address of this machine and a port above 1023.",
                failure);
        }
    }

    // The default lifetime would take the process's signals away from the caller.
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
