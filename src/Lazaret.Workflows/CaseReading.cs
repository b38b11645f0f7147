using Lazaret.Formats.Cases;
using Lazaret.Formats.Tables;

namespace Lazaret.Workflows;

/// <summary>Which numbers of a table of cases to read. What is left out is worked out from the table.</summary>
public sealed record CaseReading
{
    /// <summary>The rows to read, each condition written as in <c>location=Germany</c>. The value <c>*</c> adds up all.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>The column of counts.</summary>
    public string? Column { get; init; }

    /// <summary>What the numbers count.</summary>
    public CaseCounts? Counts { get; init; }

    /// <summary>The days that each count covers.</summary>
    public CasePeriod? Period { get; init; }

    /// <summary>The column of dates.</summary>
    public string? DateColumn { get; init; }

    /// <summary>The order in dates such as 01/02/2020.</summary>
    public DateOrder? DateOrder { get; init; }
}
