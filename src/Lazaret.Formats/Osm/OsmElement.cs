using Lazaret.Formats.Regions;
using Lazaret.Regions;

namespace Lazaret.Formats.Osm;

/// <summary>The three kinds of object in OpenStreetMap, in the order that extracts list them.</summary>
internal enum OsmKind
{
    Node,
    Way,
    Relation,
}

/// <summary>A part of a relation. <paramref name="Points"/> is its outline, if the file gives that in place.</summary>
internal readonly record struct OsmMember(OsmKind Kind, long Id, bool IsHole, Location[]? Points = null);

/// <summary>
/// One object as a file gives it. Readers fill a single instance again and again, so copy what is to be kept.
/// </summary>
internal sealed class OsmElement
{
    public OsmKind Kind { get; private set; }

    public long Id { get; private set; }

    /// <summary>The number of the edit that this is, or 0 if the file does not tell.</summary>
    public long Version { get; set; }

    /// <summary>Whether the file lists the object only to say that it is gone.</summary>
    public bool IsDeleted { get; set; }

    /// <summary>A node's place, or the centre that Overpass gives for a way or relation.</summary>
    public Location? Point { get; set; }

    /// <summary>The bounds that Overpass gives for a way or relation.</summary>
    public Box? Bounds { get; set; }

    public List<(string Key, string Value)> Tags { get; } = [];

    /// <summary>A way's nodes.</summary>
    public List<long> Nodes { get; } = [];

    /// <summary>A way's outline, if the file gives that in place.</summary>
    public List<Location> Points { get; } = [];

    public List<OsmMember> Members { get; } = [];

    public static OsmKind? KindOf(string? name) => name switch
    {
        "node" => OsmKind.Node,
        "way" => OsmKind.Way,
        "relation" => OsmKind.Relation,
        _ => null,
    };

    /// <summary>Checks coordinates as a file gives them.</summary>
    public static Location At(double latitude, double longitude) => Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180
        ? new Location(latitude, longitude)
        : throw new InvalidDataException("A coordinate is out of range.");

    public void Begin(OsmKind kind, long id)
    {
        Kind = kind;
        Id = id;
        Version = 0;
        IsDeleted = false;
        Point = null;
        Bounds = null;
        Tags.Clear();
        Nodes.Clear();
        Points.Clear();
        Members.Clear();
    }

    public string? Tag(string key)
    {
        foreach ((string Key, string Value) tag in Tags)
        {
            if (tag.Key == key)
            {
                return tag.Value;
            }
        }

        return null;
    }
}
