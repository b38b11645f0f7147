using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using Location = Lazaret.Regions.Location;

namespace Lazaret.Formats.Regions;

/// <summary>
/// The part of the Earth that a region covers: a box, the polygons of a file, or what lies in both.
/// </summary>
internal sealed class Boundary(Box box, string source)
{
    private (Envelope Envelope, IndexedPointInAreaLocator Locator)[]? polygons;

    public Box Box => box;

    /// <summary>The option or file that gave it, for messages.</summary>
    public string Source => source;

    /// <summary>Every polygon in a file, cut to a box if one is given.</summary>
    public static Boundary Read(string path, Box? within = null)
    {
        Geometry[] parts = BoundaryFile.Areas(path);
        if (parts.Length == 0)
        {
            throw new InputException(
                Codes.UnreadableFile,
                path,
                "The file holds no polygon. Give the boundary as a Polygon or MultiPolygon, not as lines or points.");
        }

        var all = Box.Around(
            parts.SelectMany(part => part.Coordinates).Select(corner => new Location(corner.Y, corner.X)));
        if (!Box.World.Contains(new Location(all.South, all.West))
            || !Box.World.Contains(new Location(all.North, all.East)))
        {
            throw new InputException(
                Codes.BadCoordinates,
                path,
                "The coordinates are out of range. A boundary takes longitude, then latitude, in degrees (WGS 84). "
                + "Are they swapped, or in metres? If in metres, convert the file, with the code of its system for CODE: "
                + "ogr2ogr -s_srs EPSG:CODE -t_srs EPSG:4326 OUT.geojson IN");
        }

        Box shared = all.Shared(within ?? all) ?? throw new InputException(
            Codes.BadCoordinates,
            path,
            $"The boundary ({all}) and {Mention.Option("bbox")} ({within}) do not meet. "
            + "Give only one, or check for swapped coordinates.");
        return new Boundary(shared, path)
        {
            polygons = [.. parts.Select(part => (new Envelope(part.Coordinates), new IndexedPointInAreaLocator(part)))],
        };
    }

    public bool Contains(Location point) =>
        box.Contains(point) && (polygons is null || IsInPolygon(new Coordinate(point.Longitude, point.Latitude)));

    /// <summary>The error for a boundary that holds nothing of a file which covers <paramref name="covered"/>.</summary>
    public InputException Misses(string what, string path, Box covered) =>
        new(Codes.BadCoordinates, source, $"No {what} of {path} lies inside. {WhyMissed(covered)}");

    private string WhyMissed(Box covered)
    {
        if (covered.IsEmpty)
        {
            return "That file is empty.";
        }

        if (box.Meets(covered) || !box.Swapped.Meets(covered))
        {
            return $"The file covers {covered} (south,west,north,east). Choose a part of that where people live.";
        }

        string order = polygons is null
            ? $"The order is south,west,north,east, as in {box.Swapped}."
            : "A boundary takes longitude first.";
        return $"Latitude and longitude seem to be swapped here or in that file. {order}";
    }

    private bool IsInPolygon(Coordinate point) => polygons!.Any(part =>
        part.Envelope.Contains(point) && part.Locator.Locate(point) != NetTopologySuite.Geometries.Location.Exterior);
}
