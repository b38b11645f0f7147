using Lazaret.Analysis;

namespace Lazaret.Reports.Runs;

/// <summary>An arm's reproduction number by day, by each method. Those from reported cases are empty without any.</summary>
internal sealed record ReproductionEstimates(
    ArmResults Arm, IntervalEstimate[] Tree, IntervalEstimate[] Cori, IntervalEstimate[] BettencourtRibeiro)
{
    public const string FileName = "rt.csv";
}
