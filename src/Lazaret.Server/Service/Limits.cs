namespace Lazaret.Server.Service;

/// <summary>The service's fixed limits, as docs/service.md lists them.</summary>
internal static class Limits
{
    public const int BatchBytes = 32 << 20;
    public const int BatchRows = 500_000;
    public const int Columns = 64;

    /// <summary>The body of a person's batch, and of any request that is no batch.</summary>
    public const int SmallBytes = 64 << 10;

    /// <summary>Batches above <see cref="SmallBytes"/> that are in memory at once. Others wait.</summary>
    public const int LargeBatchesAtOnce = 3;

    public const int IdentifierLength = 200;
    public const int ContactDays = 366;
    public const int OwnContactDays = 1;

    /// <summary>Local time runs up to 14 hours ahead of UTC, and a date alone stands for its noon.</summary>
    public const int HoursAhead = 26;

    public const int PersonsRequestsPerMinute = 60;
    public const int RefusalsPerMinute = 120;

    /// <summary>The highest scores that get reasons, beside those of known cases.</summary>
    public const int Explained = 1000;
}
