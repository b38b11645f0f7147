namespace Lazaret.Risk;

/// <summary>All contact of two people on one day.</summary>
/// <param name="A">A position in the <see cref="Roster"/>.</param>
/// <param name="B">Another.</param>
/// <param name="Hours">Their time together.</param>
/// <param name="Hazard">The expected number of exposures if one were fully infectious and the other fully susceptible.</param>
/// <param name="TracedHours">
/// What a tracing rule counts: the busiest three hours of a simulated network, and elsewhere all.
/// </param>
/// <param name="DistanceMeters">Their mean distance, or NaN if it is not known.</param>
internal readonly record struct Meeting(
    int A, int B, float Hours, float Hazard, float TracedHours, float DistanceMeters = float.NaN);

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
