using System.Numerics;

namespace Lazaret.Regions;

/// <summary>
/// A flat map in kilometres around a point. East-west distances are off by 2% at 130 km north or south of it in
/// mid-latitudes.
/// </summary>
internal readonly struct FlatMap(Location centre)
{
    public const double KmPerDegree = 111.195;

    private readonly double kmPerDegreeEast = KmPerDegree * double.CosPi(centre.Latitude / 180);

    public static FlatMap Around(IReadOnlyList<Location> places) =>
        new(new Location(places.Average(place => place.Latitude), places[0].Longitude));

    public Vector2 Project(Location place) => new(
        (float)(Math.IEEERemainder(place.Longitude - centre.Longitude, 360) * kmPerDegreeEast),
        (float)((place.Latitude - centre.Latitude) * KmPerDegree));
}
