using System.Runtime.InteropServices;
using Lazaret.Formats.Regions;
using Lazaret.Regions;

namespace Lazaret.Formats.Osm;

/// <summary>
/// Remembers the nodes and ways near a boundary, and nothing of the rest, to give later objects their shapes.
/// </summary>
internal sealed class OsmGeometry(string path, Box near)
{
    public const int MostNodes = 50_000_000;

    private const double UnitsPerDegree = 1e7;

    private readonly List<long> nodeIds = [];
    private readonly List<(int North, int East)> nodePlaces = [];
    private readonly Dictionary<long, Range> ways = [];
    private readonly List<int> wayNodes = [];

    // Ways that carry their own points, whose nodes a file may leave out.
    private readonly Dictionary<long, Range> outlines = [];
    private readonly List<(int North, int East)> outlinePlaces = [];
    private bool isSorted = true;
    private long lowestId = long.MaxValue, highestId = long.MinValue;

    /// <summary>Remembers a node or way. Every node must come before the first way.</summary>
    public void Add(OsmElement element)
    {
        if (element is { Kind: OsmKind.Node, Point: { } point } && near.Contains(point))
        {
            isSorted &= element.Id >= highestId;
            lowestId = Math.Min(lowestId, element.Id);
            highestId = Math.Max(highestId, element.Id);
            nodeIds.Add(nodeIds.Count < MostNodes ? element.Id : throw TooManyNodes());
            nodePlaces.Add(Units(point));
        }
        else if (element is { Kind: OsmKind.Way, Points.Count: > 0 })
        {
            AddOutline(element);
        }
        else if (element.Kind == OsmKind.Way)
        {
            AddWay(element);
        }
    }

    public void ForgetWays()
    {
        ways.Clear();
        wayNodes.Clear();
        outlines.Clear();
        outlinePlaces.Clear();
    }

    /// <summary>The shape of an object that has been added, or null if no part of it is known.</summary>
    public Shape? ShapeOf(OsmElement element)
    {
        List<(Location[] Points, bool IsHole)> lines = [];
        if (element.Kind == OsmKind.Way && Line(OsmKind.Way, element.Id) is { } own)
        {
            lines.Add((own, false));
        }

        foreach (OsmMember member in element.Members)
        {
            if ((member.Points ?? Line(member.Kind, member.Id)) is { } line)
            {
                lines.Add((line, member.IsHole));
            }
        }

        Box? bounds = lines.Count > 0 ? Box.Around(lines.SelectMany(line => line.Points))
            : element.Bounds ?? (element.Point is { } point ? Box.Empty.With(point) : null);
        return bounds is { } known ? new Shape(known, lines) : null;
    }

    /// <summary>
    /// Whether anything is known of where an object is. It is quick, and false for most of a large extract.
    /// </summary>
    public bool IsNear(OsmElement element) => element.Point is { } point ? near.Contains(point)
        : element.Bounds is { } bounds ? near.Meets(bounds)
        : element.Kind != OsmKind.Way || outlines.ContainsKey(element.Id) || ways.ContainsKey(element.Id);

    private static (int North, int East) Units(Location point) =>
        ((int)Math.Round(point.Latitude * UnitsPerDegree), (int)Math.Round(point.Longitude * UnitsPerDegree));

    private static Location Degrees((int North, int East) place) =>
        new(place.North / UnitsPerDegree, place.East / UnitsPerDegree);

    private InputException TooManyNodes() => new(
        Codes.TooLarge,
        path,
        $"The area holds more than {MostNodes:N0} nodes. "
        + $"Choose a town with {Mention.Option("bbox")} or {Mention.Option("boundary")}.");

    private void AddOutline(OsmElement way)
    {
        if (!near.Meets(Box.Around(way.Points)))
        {
            return;
        }

        int start = outlinePlaces.Count <= MostNodes ? outlinePlaces.Count : throw TooManyNodes();
        outlinePlaces.AddRange(way.Points.Select(Units));
        if (way.Nodes is [var first, .., var last] && first == last && way.Points[0] != way.Points[^1])
        {
            outlinePlaces.Add(outlinePlaces[start]);
        }

        outlines[way.Id] = start..outlinePlaces.Count;
    }

    private void AddWay(OsmElement way)
    {
        int start = wayNodes.Count;
        foreach (long node in way.Nodes)
        {
            if (IndexOf(node) is >= 0 and var index)
            {
                wayNodes.Add(index);
            }
        }

        if (wayNodes.Count > start)
        {
            // A ring stays a ring when the node at which it closes is missing.
            if (way.Nodes[0] == way.Nodes[^1] && wayNodes[start] != wayNodes[^1])
            {
                wayNodes.Add(wayNodes[start]);
            }

            ways[way.Id] = start..wayNodes.Count;
        }
    }

    private Location[]? Line(OsmKind kind, long id) => kind switch
    {
        OsmKind.Node when IndexOf(id) is >= 0 and var node => [Place(node)],
        OsmKind.Way when ways.TryGetValue(id, out Range nodes) => [.. wayNodes[nodes].Select(Place)],
        OsmKind.Way when outlines.TryGetValue(id, out Range places) => [.. outlinePlaces[places].Select(Degrees)],
        _ => null,
    };

    private Location Place(int node) => Degrees(nodePlaces[node]);

    private int IndexOf(long node)
    {
        if (!isSorted)
        {
            CollectionsMarshal.AsSpan(nodeIds).Sort(CollectionsMarshal.AsSpan(nodePlaces));
            isSorted = true;
        }

        return node < lowestId || node > highestId ? -1 : CollectionsMarshal.AsSpan(nodeIds).BinarySearch(node);
    }
}
