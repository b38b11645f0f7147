using Lazaret.Formats.Regions;
using Lazaret.Regions;

namespace Lazaret.Formats.Osm;

/// <summary>
/// What a file holds of an object's geometry: its bounds, and perhaps lines that outline it and its holes.
/// </summary>
internal sealed record Shape(Box Bounds, IReadOnlyList<(Location[] Points, bool IsHole)> Lines)
{
    /// <summary>The middle of the bounds, which is also what Overpass calls the centre.</summary>
    public Location Center => Bounds.Center;

    /// <summary>Whether the file gives a box and no outline.</summary>
    public bool IsOnlyBounds => Lines.Count == 0 && Bounds.Km2 > 0;

    /// <summary>
    /// The ground that it covers, less its holes, or that its bounds do if it has no outline.
    /// Zero for a point, and where the file lacks part of the outline.
    /// </summary>
    public double SquareMetres => 1e6 * (Lines.Count == 0
        ? Bounds.Km2
        : Math.Max(0, SquareDegrees(isHole: false) - SquareDegrees(isHole: true)) * Earth.Km2PerSquareDegree(Center.Latitude));

    /// <summary>Whether the lines join into rings, which they do not where the file lacks some.</summary>
    public bool IsClosed => Lines.Any(line => line.Points.Length > 1)
        && Lines.SelectMany(line => new[] { line.Points[0], line.Points[^1] }).CountBy(end => end)
            .All(end => end.Value % 2 == 0);

    /// <summary>
    /// Whether a point lies inside the rings, by the even-odd rule, which needs no ring to be put together.
    /// </summary>
    public bool Encloses(Location point)
    {
        bool inside = false;
        foreach ((Location[] points, _) in Lines)
        {
            for (int i = 1; i < points.Length; i++)
            {
                Location a = points[i - 1];
                Location b = points[i];
                inside ^= (a.Latitude > point.Latitude) != (b.Latitude > point.Latitude)
                    && point.Longitude < a.Longitude
                        + ((point.Latitude - a.Latitude) / (b.Latitude - a.Latitude) * (b.Longitude - a.Longitude));
            }
        }

        return inside;
    }

    private static double SquareDegrees(Location[] ring)
    {
        double twice = 0;
        for (int i = 1; i < ring.Length; i++)
        {
            twice += (ring[i].Longitude - ring[i - 1].Longitude)
                * (ring[i].Latitude + ring[i - 1].Latitude - (2 * ring[0].Latitude));
        }

        return Math.Abs(twice) / 2;
    }

    private double SquareDegrees(bool isHole) =>
        Rings.Of(Lines.Where(line => line.IsHole == isHole).Select(line => line.Points)).Sum(SquareDegrees);
}
