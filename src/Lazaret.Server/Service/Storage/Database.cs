using System.Data.Common;

namespace Lazaret.Server.Service.Storage;

/// <summary>What a transaction may do, and what may happen beside it.</summary>
internal enum Intent
{
    /// <summary>One query, in no transaction.</summary>
    Lookup,

    /// <summary>Queries that all see one moment.</summary>
    Snapshot,

    /// <summary>Writes, beside other writers if the database allows it, but never beside a deletion.</summary>
    Write,

    /// <summary>Writes while nobody else does, so that nothing can refer to a person who is being deleted.</summary>
    Exclusive,
}

/// <summary>All that differs between SQLite and PostgreSQL. Thread-safe.</summary>
internal abstract class Database : IAsyncDisposable
{
    /// <summary>The type of a primary key that is numbered by the database and never used twice.</summary>
    public abstract string SerialKey { get; }

    /// <summary>What follows a table's columns to store its rows in the order of its key.</summary>
    public abstract string InKeyOrder { get; }

    public abstract Task<Session> BeginAsync(Intent intent);

    /// <summary>The right to score, until it is disposed; or null while another instance has it.</summary>
    public abstract Task<IAsyncDisposable?> TryClaimScoringAsync();

    /// <summary>Within the transaction that deleted people, removes what their rows may have left behind.</summary>
    public virtual Task ScrubPeopleAsync(Session session) => Task.CompletedTask;

    /// <summary>After a deletion, removes the older copies in the database's own log, if that can be done.</summary>
    public virtual Task ScrubLogAsync() => Task.CompletedTask;

    /// <summary>Whether an error means that there is no room left.</summary>
    public abstract bool IsFull(DbException error);

    /// <summary>An error in words that quote no record.</summary>
    public abstract string Describe(DbException error);

    public abstract ValueTask DisposeAsync();
}
