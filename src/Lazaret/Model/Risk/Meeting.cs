namespace Lazaret.Risk;

/// <summary>All contact of two people on one day.</summary>
/// <param name="A">One of them: in a world by their number, and in evidence by their position in the roster.</param>
/// <param name="B">The other. A world puts the lower number first.</param>
/// <param name="Hours">Their time together.</param>
/// <param name="Hazard">The expected number of exposures if one were fully infectious and the other fully susceptible.</param>
/// <param name="TracedHours">
/// What a tracing rule counts: the busiest three hours of a simulated network, and elsewhere all.
/// </param>
/// <param name="DistanceMeters">Their mean distance, or NaN if it is not known.</param>
internal readonly record struct Meeting(
    int A, int B, float Hours, float Hazard, float TracedHours, float DistanceMeters = float.NaN);
