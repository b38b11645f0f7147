using Lazaret.Randomness;
using Lazaret.Risk.Baselines;
using Lazaret.Risk.Ensemble;
using Lazaret.Risk.Ilm;
using Lazaret.Risk.MessagePassing;
using Lazaret.Risk.Sampling;
using Lazaret.Settings;

namespace Lazaret.Risk;

/// <summary>Builds any estimator from all that it may know before the first day.</summary>
/// <param name="People">Who is scored.</param>
/// <param name="Settings">The scenario's or the command's settings.</param>
/// <param name="Disease">What is assumed of the disease, unless the settings say otherwise.</param>
/// <param name="Key">The root of the estimators' own draws.</param>
internal sealed record Estimators(Roster People, RiskSettings Settings, Assumptions Disease, RandomKey Key)
{
    /// <summary>The tracing rule, unless the settings give one.</summary>
    public double TraceMinutes { get; init; } = RiskSettings.UsualTraceMinutes;

    /// <summary>The days for which a flag lasts, unless the settings give them.</summary>
    public int FlagDays { get; init; } = 1;

    /// <summary>The daily passes of message passing, unless the settings give them.</summary>
    public int PassesPerDay { get; init; } = 1;

    public ParallelOptions Parallelism { get; init; } = new() { MaxDegreeOfParallelism = 1 };

    public IRiskEstimator Create(RiskMethod method)
    {
        Assumptions assumed = Disease with
        {
            Prevalence = Settings.Prevalence ?? Disease.Prevalence,
            BackgroundPerDay = Settings.BackgroundPerDay ?? Disease.BackgroundPerDay,
            RateFactor = Settings.AssumedRateFactor,
        };
        int flagDays = Settings.FlagDays ?? FlagDays;
        return method switch
        {
            RiskMethod.TestOnly => new TestOnlyEstimator(People.Count, flagDays),
            RiskMethod.Tracing =>
                new TracingEstimator(People.Count, flagDays, Settings.TraceDays, Settings.TraceMinutes ?? TraceMinutes),
            RiskMethod.Exposure => new ExposureEstimator(People.Count, Settings.TraceDays, assumed.RateFactor),
            RiskMethod.EnsembleKalman => new EnsembleKalmanEstimator(People, assumed, Settings.Ensemble, Key, Parallelism),
            RiskMethod.Ilm => SettingsCheck.Under("risk.ilm", () => new IlmEstimator(People, Settings.Ilm)),
            RiskMethod.Sampling => new SamplingEstimator(
                SamplingModel.InSimulation(People, assumed, Settings.Sampling), Settings.WindowDays, Key, Parallelism),
            _ => new MessagePassingEstimator(People, assumed, Settings.WindowDays, Settings.PassesPerDay ?? PassesPerDay),
        };
    }
}
