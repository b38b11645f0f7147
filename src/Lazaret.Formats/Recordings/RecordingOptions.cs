using Lazaret.Formats.Tables;
using Lazaret.Settings;

namespace Lazaret.Formats.Recordings;

/// <summary>How to read a file of visits or contacts.</summary>
internal record RecordingOptions
{
    /// <summary>The order in dates such as 01/02/2020, needed only if no date in the file tells.</summary>
    public DateOrder? DateOrder { get; init; }

    internal TableReader Open(Source source, Action<Notice>? warn, string? columns = null) => TableReader.Open(
        source,
        new() { DateOrder = DateOrder, DateOrderFix = TableOptions.DateOrderKeyOrFlag, Columns = columns, Warn = warn });
}

/// <summary>How to read a file of contacts.</summary>
internal sealed record ContactOptions : RecordingOptions
{
    internal const int MostRecordSeconds = 86_400;

    /// <summary>The seconds before t that a row of a <c>t i j</c> list covers; 20 for SocioPatterns sensors.</summary>
    [Within(1, MostRecordSeconds)]
    public int RecordSeconds { get; init; } = 20;
}
