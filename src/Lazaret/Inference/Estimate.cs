using Lazaret.Analysis;

namespace Lazaret.Inference;

/// <summary>One row of <c>estimates.csv</c>. NaN stands for what the data do not determine.</summary>
/// <param name="Parameter">Its name.</param>
/// <param name="Meaning">What it is, in words.</param>
/// <param name="Value">The best fit.</param>
internal sealed record Estimate(string Parameter, string Meaning, double Value)
{
    /// <summary>The lower end of the interval.</summary>
    public double Low { get; init; } = double.NaN;

    public double High { get; init; } = double.NaN;

    /// <summary>The share that the interval is meant to cover.</summary>
    public double Level { get; init; } = IntervalEstimate.Level;

    public double StandardError { get; init; } = double.NaN;

    /// <summary>Why a number is missing or should be doubted.</summary>
    public string Note { get; init; } = "";
}
