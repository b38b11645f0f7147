using System.Globalization;
using Lazaret.Regions;

namespace Lazaret.Formats.Regions;

/// <summary>A range of latitudes and longitudes, in degrees. It does not cross the 180th meridian.</summary>
internal readonly record struct Box(double South, double West, double North, double East)
{
    /// <summary>Holds nothing, and grows by <see cref="With"/>.</summary>
    public static readonly Box Empty = new(90, 180, -90, -180);

    public static readonly Box World = new(-90, -180, 90, 180);

    public bool IsEmpty => South > North;

    public Location Center => new((South + North) / 2, (West + East) / 2);

    public double Km2 => (North - South) * (East - West) * Earth.Km2PerSquareDegree(Center.Latitude);

    /// <summary>The box that someone meant who put longitudes first.</summary>
    public Box Swapped => new(West, South, East, North);

    public static Box Around(IEnumerable<Location> points) => points.Aggregate(Empty, (box, point) => box.With(point));

    /// <summary>Reads the value of <c>--bbox</c>.</summary>
    public static Box Parse(string text)
    {
        string place = $"{Mention.Option("bbox")} {text}";
        double[] sides = [.. text.Trim('(', ')', '[', ']').Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(side => double.TryParse(side, NumberStyles.Float, null, out double degrees) ? degrees : double.NaN)];
        if (sides is not [var south, var west, var north, var east] || !sides.All(side => Math.Abs(side) <= 180))
        {
            throw new InputException(
                Codes.BadValue,
                place,
                "Give four numbers of degrees, south,west,north,east, such as 46.93,7.41,46.97,7.49.");
        }

        var box = new Box(south, west, north, east);
        string? problem = Math.Max(Math.Abs(south), Math.Abs(north)) > 90
            ? $"A latitude lies from -90 to 90. Are latitude and longitude swapped? Try {box.Swapped}."
            : south >= north ? "The box is empty: south must be below north. The order is south,west,north,east."
            : west >= east ? "The box is empty: west must be below east. The order is south,west,north,east."
            : null;
        return problem is null ? box : throw new InputException(Codes.BadCoordinates, place, problem);
    }

    public bool Contains(Location point) =>
        point.Latitude >= South && point.Latitude <= North && point.Longitude >= West && point.Longitude <= East;

    public bool Meets(Box other) =>
        South <= other.North && other.South <= North && West <= other.East && other.West <= East;

    /// <summary>The part that lies in both, if any.</summary>
    public Box? Shared(Box other) => Meets(other)
        ? new Box(
            Math.Max(South, other.South), Math.Max(West, other.West), Math.Min(North, other.North), Math.Min(East, other.East))
        : null;

    public Box With(Location point) => Contains(point) ? this : new(
        Math.Min(South, point.Latitude),
        Math.Min(West, point.Longitude),
        Math.Max(North, point.Latitude),
        Math.Max(East, point.Longitude));

    public Box Widened(double north, double east) => new(South - north, West - east, North + north, East + east);

    /// <summary>As <c>--bbox</c> takes it.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{South:0.######},{West:0.######},{North:0.######},{East:0.######}");
}
