using System.Data.Common;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Lazaret.Server.Service.Storage;

/// <summary>
/// A connection with its transaction, which is rolled back unless it is committed. The holes in a statement become
/// parameters, never text. For one caller at a time.
/// </summary>
internal abstract class Session(DbConnection connection, DbTransaction? transaction) : IAsyncDisposable
{
    /// <summary>A statement that is put together from the program's own text alone.</summary>
    public static FormattableString Sql(string text, params object?[] values) => FormattableStringFactory.Create(text, values);

    /// <summary>Runs statements, and returns the number of rows that they changed.</summary>
    public async Task<int> ExecuteAsync(FormattableString sql)
    {
        await using DbCommand command = Command(sql);
        return await command.ExecuteNonQueryAsync();
    }

    public async Task ForEachAsync(FormattableString sql, Action<DbDataReader> take)
    {
        await using DbCommand command = Command(sql);
        await using DbDataReader row = await command.ExecuteReaderAsync();
        while (await row.ReadAsync())
        {
            take(row);
        }
    }

    public async Task<List<T>> ListAsync<T>(FormattableString sql, Func<DbDataReader, T> read)
    {
        List<T> rows = [];
        await ForEachAsync(sql, row => rows.Add(read(row)));
        return rows;
    }

    /// <summary>The first row, or the default if there is none.</summary>
    public async Task<T?> FirstAsync<T>(FormattableString sql, Func<DbDataReader, T> read) =>
        (await ListAsync(sql, read)).FirstOrDefault();

    /// <summary>The first cell, which is a whole number.</summary>
    public Task<long> NumberAsync(FormattableString sql) => FirstAsync(sql, row => row.GetInt64(0));

    /// <summary>Runs a query that ends with a column, as in <c>… WHERE name</c>, for the rows with any of some values.</summary>
    public abstract Task ForEachAmongAsync(string query, string[] values, Action<DbDataReader> take);

    /// <summary>Inserts many rows in their order.</summary>
    /// <param name="table">The table.</param>
    /// <param name="columns">Arrays of one length, by the name of their column.</param>
    /// <param name="onConflict">The clause that says what to do with a key that exists.</param>
    public abstract Task InsertAsync(string table, OrderedDictionary<string, Array> columns, string onConflict = "");

    /// <summary>Returns once the changes would outlast a crash.</summary>
    public Task CommitAsync() => transaction!.CommitAsync();

    // Closing a connection rolls its transaction back, and does not fail if the database has gone.
    public virtual ValueTask DisposeAsync() => connection.DisposeAsync();

    protected DbCommand Command(FormattableString sql)
    {
        DbCommand command = connection.CreateCommand();
        command.Transaction = transaction;
        object[] names = new object[sql.ArgumentCount];
        for (int i = 0; i < names.Length; i++)
        {
            DbParameter parameter = command.CreateParameter();
            names[i] = parameter.ParameterName = $"@p{i}";
            parameter.Value = sql.GetArgument(i) ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        command.CommandText = string.Format(CultureInfo.InvariantCulture, sql.Format, names);
        return command;
    }
}
