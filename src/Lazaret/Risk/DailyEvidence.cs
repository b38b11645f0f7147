namespace Lazaret.Risk;

/// <summary>What became known in one day. Its buffers are reused, so an estimator copies what it keeps.</summary>
/// <param name="Day">The day, counted from 0.</param>
/// <param name="Meetings">Each pair that met on that day, once.</param>
/// <param name="Observations">What arrived by the midnight that ends it. A late result bears its own, earlier time.</param>
/// <param name="OutsideHazard">
/// Each person's summed hazard with people who are not on the roster. Empty if there are none.
/// </param>
internal sealed record DailyEvidence(
    int Day, ReadOnlyMemory<Meeting> Meetings, IReadOnlyList<Observation> Observations,
    ReadOnlyMemory<float> OutsideHazard = default);
