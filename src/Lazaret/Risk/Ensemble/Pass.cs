using Lazaret.Randomness;

namespace Lazaret.Risk.Ensemble;

/// <summary>An observed probability of one state, at the day's end or else at its start.</summary>
internal readonly record struct Reading(int Person, int State, bool AtEnd, double Value, double Variance)
{
    public const double ExactVariance = 1e-12;
}

/// <summary>
/// One day's observations of one fidelity. Without readings, it is everyone's records. It learns the parameters from
/// <paramref name="FirstParameter"/> on.
/// </summary>
internal sealed record Pass(Reading[]? Readings, int FirstParameter, double Regularization, double Inflation, RandomKey Key)
{
    /// <summary>The passes for sensors and for tests, if there were any, and after the spin-up the one for records.</summary>
    /// <param name="evidence">The day's evidence.</param>
    /// <param name="settings">The filter's settings.</param>
    /// <param name="prevalenceOf">The forecast share of people in a state.</param>
    /// <param name="key">The key of the day's noise.</param>
    public static Pass[] AllOf(DailyEvidence evidence, EnsembleSettings settings, Func<int, double> prevalenceOf, RandomKey key)
    {
        Lazy<double> infectious = new(() => prevalenceOf(Seihrd.I));
        Lazy<double> resistant = new(() => prevalenceOf(Seihrd.R));
        Reading[] Read(Func<Observation, bool> wanted) => [.. evidence.Observations.Where(wanted).Select(seen =>
        {
            // The positive predictive value or the false omission rate (eqs. 10 and 12).
            bool serology = seen.Kind == ObservationKind.Serology;
            double prevalence = (serology ? resistant : infectious).Value;
            double sick = prevalence * (seen.Positive ? seen.Sensitivity : 1 - seen.Sensitivity);
            double well = (1 - prevalence) * (seen.Positive ? 1 - seen.Specificity : seen.Specificity);
            double value = sick / Math.Max(1e-30, sick + well);
            double errorRate = seen.Positive ? 1 - value : value;
            double variance = Math.Max(Reading.ExactVariance, settings.ExactObservations ? 0 : errorRate);
            return new Reading(seen.Person, serology ? Seihrd.R : Seihrd.I, seen.Midnight > evidence.Day, value, variance);
        })];

        int Learnt(int first) => settings.LearnParameters ? first : Parameter.Count;
        bool IsSensed(Observation seen) =>
            seen.Kind is ObservationKind.Temperature or ObservationKind.Symptoms && (seen.Positive || settings.NegativeReadings);
        static bool IsTest(Observation seen) =>
            seen.Kind is ObservationKind.Test or ObservationKind.Antigen or ObservationKind.Serology;
        Pass[] passes =
        [
            new(Read(IsSensed), Parameter.Count, settings.RecordRegularization, settings.Inflation, key.With(0)),
            new(Read(IsTest), Learnt(Parameter.Latent), settings.TestRegularization, settings.Inflation, key.With(1)),
            new(null, Learnt(Parameter.Beta), settings.RecordRegularization, settings.RecordInflation, key.With(2)),
        ];
        return [.. passes.Where(pass => pass.Readings is null ? evidence.Day >= settings.SpinUpDays : pass.Readings.Length > 0)];
    }

    /// <summary>The readings that were taken at the day's end.</summary>
    public Pass AtEnd() => this with { Key = Key.With("end"), Readings = [.. Readings!.Where(reading => reading.AtEnd)] };
}
