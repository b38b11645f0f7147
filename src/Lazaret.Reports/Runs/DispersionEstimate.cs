using Lazaret.Reports.Analyses;

namespace Lazaret.Reports.Runs;

/// <summary>The secondary cases of all an arm's rollouts, per person or per visit, with their fit.</summary>
internal sealed record DispersionEstimate(ArmResults Arm, string Per, Offspring Offspring);
