using Lazaret.Formats.Tables;

namespace Lazaret.Workflows;

/// <summary>How to read the times in a table of contacts or visits.</summary>
public sealed record RecordingReading
{
    /// <summary>The order in dates such as 01/02/2020, if the table does not tell.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The seconds in one step, if times that are plain numbers count steps.</summary>
    public int? StepSeconds { get; init; }

    /// <summary>The seconds that a row of a <c>t i j</c> list of contacts covers; one step or 20 by default.</summary>
    public int? RecordSeconds { get; init; }
}
