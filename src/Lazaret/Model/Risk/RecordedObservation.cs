using Lazaret.Mobility;

namespace Lazaret.Risk;

/// <summary>One recorded test result, reading, report of symptoms, admission or death.</summary>
/// <param name="Person">A position in <see cref="ContactLog.People"/>.</param>
/// <param name="TimeHours">When the sample was taken or the event happened, in hours since the log's origin.</param>
/// <param name="Kind">What was observed.</param>
/// <param name="Positive">The result. It is true for an admission or a death, and false for a discharge.</param>
public readonly record struct RecordedObservation(int Person, double TimeHours, ObservationKind Kind, bool Positive)
{
    /// <summary>The chance of a positive result in someone who has what is looked for. If null, the kind's usual one.</summary>
    public double? Sensitivity { get; init; }

    /// <summary>The chance of a negative result in anyone else. If null, the kind's usual one.</summary>
    public double? Specificity { get; init; }
}
