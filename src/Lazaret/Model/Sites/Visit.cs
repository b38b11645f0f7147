namespace Lazaret.Mobility;

/// <summary>One stay of one person at one site. Times are hours since the scenario's start.</summary>
/// <param name="Id">Unique in a rollout and the same in every arm, so it keys the visit's draws.</param>
/// <param name="Person">Who visits.</param>
/// <param name="Site">Where.</param>
/// <param name="Arrive">When the stay begins.</param>
/// <param name="Leave">When it ends.</param>
internal readonly record struct Visit(long Id, int Person, int Site, double Arrive, double Leave);
