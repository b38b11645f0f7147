using System.Data.Common;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Lazaret.Server.Service.Storage;

/// <summary>The embedded store: one file, and its write-ahead log, in a folder that one service holds.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "lazaret.db";

    private const int DiskFull = 13;

    // A commit waits for the disk, what is deleted is overwritten, and nothing spills into files outside the folder.
    private const string WritersSettings = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON; "
        + "PRAGMA temp_store = MEMORY; PRAGMA cache_size = -65536; PRAGMA journal_size_limit = 67108864; "
        + "PRAGMA busy_timeout = 200";

    private static readonly TimeSpan LongestWaitForReaders = TimeSpan.FromMinutes(2);

    private readonly string connectionString;
    private readonly FileStream claim;

    // SQLite has one writer at a time. Waiting here takes no thread, and is fair.
    private readonly SemaphoreSlim writer = new(1);

    public SqliteDatabase(string folder)
    {
        string file = Path.GetFullPath(Path.Combine(folder, FileName));
        claim = Claim(folder, file);
        connectionString = new SqliteConnectionStringBuilder { DataSource = file, Mode = SqliteOpenMode.ReadWrite }.ToString();
    }

    public override string SerialKey => "INTEGER PRIMARY KEY AUTOINCREMENT";

    public override string InKeyOrder => "WITHOUT ROWID";

    public override async Task<Session> BeginAsync(Intent intent)
    {
        SemaphoreSlim? turn = intent >= Intent.Write ? writer : null;
        await (turn?.WaitAsync() ?? Task.CompletedTask);
        var connection = new SqliteConnection(connectionString);
        try
        {
            Open(connection, writes: turn is not null);
            SqliteTransaction? transaction = intent == Intent.Lookup ? null : connection.BeginTransaction(deferred: turn is null);
            return new SqliteSession(connection, transaction, turn);
        }
        catch
        {
            connection.Dispose();
            turn?.Release();
            throw;
        }
    }

    // The folder's claim keeps other instances out.
    public override Task<IAsyncDisposable?> TryClaimScoringAsync() => Task.FromResult<IAsyncDisposable?>(Stream.Null);

    // Rebalancing a tree can leave a copy of a row in a page's unused middle. Emptying the table zeroes all its pages.
    public override Task ScrubPeopleAsync(Session session) => session.ExecuteAsync($"""
        CREATE TEMP TABLE kept AS SELECT * FROM people;
        DELETE FROM people;
        INSERT INTO people SELECT * FROM kept;
        DROP TABLE kept
        """);

    public override async Task ScrubLogAsync()
    {
        using var patience = new CancellationTokenSource(LongestWaitForReaders);
        while (!await TryEmptyLogAsync())
        {
            if (patience.IsCancellationRequested)
            {
                throw new SqliteException("Another program is reading the database, so its log cannot be emptied.", 5);
            }

            await Task.Delay(TimeSpan.FromMilliseconds(200));
        }
    }

    public override bool IsFull(DbException error) => error is SqliteException { SqliteErrorCode: DiskFull };

    public override string Describe(DbException error) => error.Message;

    public override ValueTask DisposeAsync()
    {
        using var pooled = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(pooled);
        return claim.DisposeAsync();
    }

    private static FileStream Claim(string folder, string file)
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string marker = Path.Combine(folder, "lazaret.lock");
        var options = new FileStreamOptions { Mode = FileMode.OpenOrCreate, Access = FileAccess.Write, Share = FileShare.None };
        try
        {
            if (OperatingSystem.IsWindows())
            {
                Directory.CreateDirectory(folder);
            }
            else
            {
                Directory.CreateDirectory(folder, Private | UnixFileMode.UserExecute);
                options.UnixCreateMode = Private;
            }

            // SQLite gives its log the permissions of this file.
            foreach (string missing in ((string[])[marker, file]).Where(path => !File.Exists(path)))
            {
                new FileStream(missing, options).Dispose();
            }

            return Lock(marker, options, folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                folder, $"Cannot keep a store here. Name a folder that you can write to. {error.Message}", error);
        }
    }

    private static FileStream Lock(string marker, FileStreamOptions options, string folder)
    {
        try
        {
            return new FileStream(marker, options);
        }
        catch (IOException error)
        {
            throw new InputException(
                folder, "Another service is using this folder. Stop it, or use PostgreSQL for several instances.", error);
        }
    }

    private static void Open(SqliteConnection connection, bool writes)
    {
        connection.Open();
        if (writes)
        {
            using var settings = new SqliteCommand(WritersSettings, connection);
            settings.ExecuteNonQuery();
        }
    }

    // It fails while a reader, such as a scoring that is loading its records, still needs the log.
    private async Task<bool> TryEmptyLogAsync()
    {
        await writer.WaitAsync();
        try
        {
            using var connection = new SqliteConnection(connectionString);
            Open(connection, writes: true);
            using var checkpoint = new SqliteCommand("PRAGMA wal_checkpoint(TRUNCATE)", connection);
            return checkpoint.ExecuteScalar() is 0L;
        }
        finally
        {
            writer.Release();
        }
    }

    private sealed class SqliteSession(SqliteConnection connection, SqliteTransaction? transaction, SemaphoreSlim? turn)
        : Session(connection, transaction)
    {
        public override Task ForEachAmongAsync(string query, string[] values, Action<DbDataReader> take) =>
            ForEachAsync(Sql($"{query} IN (SELECT value FROM json_each({{0}}))", JsonSerializer.Serialize(values)), take);

        public override async Task InsertAsync(string table, OrderedDictionary<string, Array> columns, string onConflict = "")
        {
            string holes = string.Join(", ", columns.Select((_, i) => $"{{{i}}}"));
            string insert = $"INSERT INTO {table} ({string.Join(", ", columns.Keys)}) VALUES ({holes}) {onConflict}";
            await using DbCommand command = Command(Sql(insert, new object?[columns.Count]));
            Array[] cells = [.. columns.Values];
            for (int row = 0; row < cells[0].Length; row++)
            {
                for (int column = 0; column < cells.Length; column++)
                {
                    command.Parameters[column].Value = cells[column].GetValue(row) ?? DBNull.Value;
                }

                command.ExecuteNonQuery();
            }
        }

        public override async ValueTask DisposeAsync()
        {
            try
            {
                await base.DisposeAsync();
            }
            finally
            {
                turn?.Release();
            }
        }
    }
}
