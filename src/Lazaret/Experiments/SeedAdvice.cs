using Lazaret.Epidemics;

namespace Lazaret.Experiments;

/// <summary>Tells a user that a variant had fewer seeds than asked for, which only a run can show.</summary>
internal static class SeedAdvice
{
    /// <summary>A warning for the arm that missed the most seeds, or null if none missed any.</summary>
    public static Notice? After(ExperimentSummary summary) =>
        summary.Rows.Where(row => row.Metric == Introductions.UnseededMetric && row.Mean > 0).MaxBy(row => row.Mean) is { } worst
            ? new Notice(
                Codes.SettingWithoutEffect,
                null,
                FormattableString.Invariant($"In the arm \"{worst.Arm}\", {worst.Mean:#,0.##} seeds of variants found nobody ")
                + $"susceptible in a mean rollout ({Introductions.UnseededMetric}). "
                + "Lower the variant's 'exposed' or 'cross_immunity', or introduce it earlier.")
            : null;
}
