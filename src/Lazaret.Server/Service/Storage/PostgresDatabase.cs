using System.Data;
using System.Data.Common;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;
using Npgsql;

namespace Lazaret.Server.Service.Storage;

/// <summary>A store that several instances share. Advisory locks, which end with their transaction, keep them in step.</summary>
internal sealed class PostgresDatabase : Database
{
    private const long WritersLock = 0x4C617A6172657401, ScorersLock = 0x4C617A6172657402;

    private readonly NpgsqlDataSource source;

    /// <param name="url">As in <c>postgresql://user:password@host:5432/name?sslmode=require</c>.</param>
    /// <param name="place">What an error calls it, since the text itself may hold a password.</param>
    public PostgresDatabase(string url, string place)
    {
        try
        {
            source = NpgsqlDataSource.Create(Settings(url));
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InputException(
                place,
                "Write it as postgresql://USER@HOST:PORT/NAME, with any of sslmode, sslrootcert, sslcert, sslkey and host "
                + "after a '?'. Give the password in PGPASSWORD.");
        }
    }

    public override string SerialKey => "bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY";

    public override string InKeyOrder => "";

    internal static NpgsqlConnectionStringBuilder Settings(string url)
    {
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "lazaret",
            MaxPoolSize = 20,
            Timeout = 10,
            CommandTimeout = 300,
            TcpKeepAlive = true,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };

        // A socket's folder is given after the '?', and then the host may be left out, which Uri does not allow.
        var uri = new Uri(url.Replace(":///", "://localhost/").Replace("@/", "@localhost/"));
        string[] user = uri.Scheme is "postgresql" or "postgres" ? uri.UserInfo.Split(':', 2) : throw new FormatException();
        settings.Host = uri.IdnHost;
        settings.Port = uri.Port > 0 ? uri.Port : settings.Port;
        settings.Database = Unescaped(uri.AbsolutePath.TrimStart('/'));
        settings.Username = Unescaped(user[0]);
        settings.Password = Unescaped(user.ElementAtOrDefault(1));
        foreach ((string key, StringValues value) in QueryHelpers.ParseQuery(uri.Query))
        {
            string keyword = key switch
            {
                "sslrootcert" => "Root Certificate",
                "sslcert" => "SSL Certificate",
                "user" => "Username",
                "connect_timeout" => "Timeout",
                _ => key,
            };
            settings[keyword] = key == "sslmode" ? $"{value}".Replace("-", "") : $"{value}";
        }

        return settings;
    }

    public override async Task<Session> BeginAsync(Intent intent)
    {
        NpgsqlConnection connection = await source.OpenConnectionAsync();
        try
        {
            IsolationLevel isolation = intent == Intent.Snapshot ? IsolationLevel.RepeatableRead : IsolationLevel.ReadCommitted;
            var session = new PostgresSession(
                connection, intent == Intent.Lookup ? null : await connection.BeginTransactionAsync(isolation));
            await (intent switch
            {
                Intent.Write => session.ExecuteAsync($"SELECT pg_advisory_xact_lock_shared({WritersLock})"),
                Intent.Exclusive => session.ExecuteAsync($"SELECT pg_advisory_xact_lock({WritersLock})"),
                _ => Task.CompletedTask,
            });
            return session;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public override async Task<IAsyncDisposable?> TryClaimScoringAsync()
    {
        NpgsqlConnection connection = await source.OpenConnectionAsync();
        bool isClaimed = false;
        try
        {
            var session = new PostgresSession(connection, await connection.BeginTransactionAsync());
            isClaimed = await session.FirstAsync($"SELECT pg_try_advisory_xact_lock({ScorersLock})", row => row.GetBoolean(0));
            return isClaimed ? session : null;
        }
        finally
        {
            await (isClaimed ? ValueTask.CompletedTask : connection.DisposeAsync());
        }
    }

    public override bool IsFull(DbException error) => error.SqlState == PostgresErrorCodes.DiskFull;

    // The server's detail, which can quote a row, is left out of these.
    public override string Describe(DbException error) =>
        error is PostgresException refusal ? $"{refusal.MessageText} ({refusal.SqlState})" : error.Message;

    public override ValueTask DisposeAsync() => source.DisposeAsync();

    private static string? Unescaped(string? part) => string.IsNullOrEmpty(part) ? null : Uri.UnescapeDataString(part);

    private sealed class PostgresSession(NpgsqlConnection connection, NpgsqlTransaction? transaction)
        : Session(connection, transaction)
    {
        public override Task ForEachAmongAsync(string query, string[] values, Action<DbDataReader> take) =>
            ForEachAsync(Sql($"{query} = ANY({{0}})", [values]), take);

        public override Task InsertAsync(string table, OrderedDictionary<string, Array> columns, string onConflict = "")
        {
            string holes = string.Join(", ", columns.Select((_, i) => $"{{{i}}}"));
            string insert = $"INSERT INTO {table} ({string.Join(", ", columns.Keys)}) SELECT * FROM unnest({holes}) {onConflict}";
            return ExecuteAsync(Sql(insert, [.. columns.Values]));
        }
    }
}
