using System.Net;
using Lazaret.Workflows;

namespace Lazaret.Server.Service;

/// <summary>The options of <c>lazaret serve</c>.</summary>
internal sealed record ServiceRequest
{
    public const string TokenVariable = "LAZARET_TOKEN";

    private const int LeastExposedTokenLength = 20;
    private const int MinutesPerWeek = 7 * 24 * 60;

    /// <summary>The folder of the embedded store. It is not used with <see cref="Database"/>.</summary>
    public string? Data { get; init; }

    /// <summary>The URL of a PostgreSQL database.</summary>
    public string? Database { get; init; }

    public string Address { get; init; } = "127.0.0.1";

    public int Port { get; init; } = 8470;

    /// <summary>A PEM file with the certificate and its chain, and with the key unless <see cref="Key"/> has it.</summary>
    public string? Certificate { get; init; }

    public string? Key { get; init; }

    /// <summary>The operator's word that a proxy in front takes care of TLS.</summary>
    public bool BehindProxy { get; init; }

    /// <summary>The operator's secret. Without one, the service makes one up for this run.</summary>
    public string? Token { get; init; }

    /// <summary>The minutes between scheduled scorings, or 0 for none.</summary>
    public double ScoreMinutes { get; init; } = 10;

    /// <summary>The days that a record is kept after it arrives; by default those that the method looks back on.</summary>
    public int? KeepDays { get; init; }

    /// <summary>The requests a second of each source.</summary>
    public int RateLimit { get; init; } = 1000;

    /// <summary>The method, its settings, the seed and the threads.</summary>
    public RiskRequest Scoring { get; init; } = new();

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>How often to see whether a new day has begun, on which records expire.</summary>
    public TimeSpan SweepEvery { get; init; } = TimeSpan.FromMinutes(1);

    public TimeSpan? ScoreEvery => ScoreMinutes > 0 ? TimeSpan.FromMinutes(ScoreMinutes) : null;

    /// <summary>Holds the options to their ranges, and returns the address to listen on.</summary>
    /// <exception cref="InputException">An option cannot be used, or would leave the service open.</exception>
    public IPAddress Check(Func<Fix, string> word)
    {
        string Option(string name) => word(new Fix(name));
        void Require(bool holds, string place, string fix) => _ = holds ? 0 : throw new InputException(place, fix);

        Require(
            !string.IsNullOrWhiteSpace(Data) || Database is not null,
            Option("data"),
            $"Name a folder for the store, or give {Option("database")}.");
        Require(ScoreMinutes is >= 0 and <= MinutesPerWeek, Option("score-minutes"), $"Give 0 to {MinutesPerWeek:N0}.");
        Require(KeepDays is null or (>= 1 and <= 3660), Option("keep-days"), "Give 1 to 3,660.");
        Require(RateLimit is >= 1 and <= 1_000_000, Option("rate-limit"), "Give 1 to 1,000,000.");
        Require(Key is null || Certificate is not null, Option("key"), $"Give its {Option("certificate")} too.");
        Require(
            Token is null || !Token.AsSpan().ContainsAnyExceptInRange(' ', '~'),
            TokenVariable,
            "A header can carry only ASCII letters, digits and signs. Use those.");
        Require(
            IPAddress.TryParse(Address == "localhost" ? "127.0.0.1" : Address, out IPAddress? address),
            Option("address"),
            "Give an IP address of this machine, such as 127.0.0.1.");

        bool isLocal = IPAddress.IsLoopback(address!);
        Require(
            isLocal || Certificate is not null || BehindProxy,
            Option("address"),
            $"Beyond loopback, tokens and health data need TLS. Give {Option("certificate")} and {Option("key")}, "
            + $"or {Option("behind-proxy")} if a proxy in front provides it.");
        Require(
            (isLocal && !BehindProxy) || Token?.Length >= LeastExposedTokenLength,
            TokenVariable,
            $"A service that others can reach needs an operator's token of at least {LeastExposedTokenLength} characters. "
            + "Set this variable to the output of 'openssl rand -hex 32'.");
        return address!;
    }
}
