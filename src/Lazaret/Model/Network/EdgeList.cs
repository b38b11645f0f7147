using Lazaret.Settings;

namespace Lazaret.NetworkWorld;

/// <summary>Who is linked to whom.</summary>
/// <param name="People">The names of the people.</param>
/// <param name="Edges">Pairs of positions in <paramref name="People"/>. Loops and repeats, in either direction, are
/// ignored.</param>
[FromFile]
public sealed record EdgeList(IReadOnlyList<string> People, ReadOnlyMemory<(int A, int B)> Edges);
