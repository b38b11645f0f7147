using Lazaret.Regions;

namespace Lazaret.Formats.Osm;

/// <summary>Puts a multipolygon's rings together from its ways, which may come in any order and direction.</summary>
internal static class Rings
{
    /// <summary>The closed rings. Lines that close none are left out.</summary>
    public static List<Location[]> Of(IEnumerable<Location[]> lines)
    {
        List<Location[]> rings = [];
        List<Location[]> pieces = [];
        foreach (Location[] line in lines)
        {
            (line[0] == line[^1] ? rings : pieces).Add(line);
        }

        if (pieces.Count > 1)
        {
            Join(pieces, rings);
        }

        return rings;
    }

    private static void Join(List<Location[]> pieces, List<Location[]> rings)
    {
        ILookup<Location, Location[]> byEnd = pieces
            .SelectMany(piece => new[] { piece[0], piece[^1] }, (piece, end) => (Piece: piece, End: end))
            .ToLookup(found => found.End, found => found.Piece);
        HashSet<Location[]> used = [];
        foreach (Location[] first in pieces.Where(used.Add))
        {
            List<Location> chain = [.. first];
            while (chain[0] != chain[^1] && byEnd[chain[^1]].FirstOrDefault(used.Add) is { } next)
            {
                chain.AddRange((next[0] == chain[^1] ? next : Enumerable.Reverse(next)).Skip(1));
            }

            if (chain[0] == chain[^1])
            {
                rings.Add([.. chain]);
            }
        }
    }
}
