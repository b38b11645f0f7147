using System.Globalization;
using System.Text.Json;
using Lazaret.Formats.Osm;
using Lazaret.Regions;

namespace Lazaret.Formats.Regions;

/// <summary>The kinds of line on a map, in the order in which they are kept when there is not room for all.</summary>
internal enum LineKind
{
    Water,
    Road,
    Street,
}

internal sealed record MapLine(LineKind Kind, Location[] Points);

internal sealed record PlaceName(string Name, Location Location);

/// <summary>
/// The streets and place names behind a region's maps, stored as GeoJSON. They take no part in any model. Immutable.
/// </summary>
/// <param name="Lines">Rivers and coasts, main roads and streets.</param>
/// <param name="Places">The largest places first.</param>
internal sealed record StreetMap(IReadOnlyList<MapLine> Lines, IReadOnlyList<PlaceName> Places)
{
    public const string FileName = "streets.geojson";

    private const int FormatVersion = 1;
    private const int MostBytes = 2_000_000;

    public bool IsEmpty => Lines.Count + Places.Count == 0;

    /// <summary>The text that is stored beside a file, such as a region's sites, or null if there is none.</summary>
    public static string? TextBeside(string path)
    {
        var file = new FileInfo(Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, FileName));
        FileBoundary.Require(file.FullName);
        string? text = file is { Exists: true, Length: > 0 and <= MostBytes } ? File.ReadAllText(file.FullName) : null;

        // A file of the user's own may have the same name.
        return text?.Contains("\"format_version\"", StringComparison.Ordinal) == true ? text : null;
    }

    /// <summary>Null if the text is damaged or of another format, since a map can do without its streets.</summary>
    public static StreetMap? Parse(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            JsonElement root = document.RootElement;
            return root.GetProperty("format_version").GetInt32() == FormatVersion ? Parse(root.GetProperty("features")) : null;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException
            or IndexOutOfRangeException or FormatException or ArgumentException or InvalidDataException)
        {
            return null;
        }
    }

    public string ToGeoJson()
    {
        static string Point(Location place) =>
            string.Create(CultureInfo.InvariantCulture, $"[{place.Longitude:0.#####},{place.Latitude:0.#####}]");
        static string List(IEnumerable<string> items) => $"[{string.Join(',', items)}]";
        static string Feature(string key, string value, string type, string coordinates) =>
            $"\n{{\"type\":\"Feature\",\"properties\":{{\"{key}\":\"{JsonEncodedText.Encode(value)}\"}},"
            + $"\"geometry\":{{\"type\":\"{type}\",\"coordinates\":{coordinates}}}}}";

        IEnumerable<string> lines = Lines.GroupBy(line => line.Kind, line => List(line.Points.Select(Point)))
            .Select(kind => Feature("kind", $"{kind.Key}".ToLowerInvariant(), "MultiLineString", List(kind)));
        IEnumerable<string> places = Places.Select(place => Feature("name", place.Name, "Point", Point(place.Location)));
        return $"{{\"type\":\"FeatureCollection\",\"format_version\":{FormatVersion},\"attribution\":\"{OsmFile.Attribution}\","
            + $"\"features\":{List(lines.Concat(places))}}}\n";
    }

    private static StreetMap Parse(JsonElement features)
    {
        static Location Point(JsonElement pair) => OsmElement.At(pair[1].GetDouble(), pair[0].GetDouble());
        List<MapLine> lines = [];
        List<PlaceName> places = [];
        foreach (JsonElement feature in features.EnumerateArray())
        {
            JsonElement properties = feature.GetProperty("properties");
            JsonElement coordinates = feature.GetProperty("geometry").GetProperty("coordinates");
            if (properties.TryGetProperty("name", out JsonElement name))
            {
                places.Add(new PlaceName($"{name}", Point(coordinates)));
                continue;
            }

            LineKind kind = Enum.Parse<LineKind>($"{properties.GetProperty("kind")}", ignoreCase: true);
            lines.AddRange(coordinates.EnumerateArray()
                .Select(line => new MapLine(kind, [.. line.EnumerateArray().Select(Point)])));
        }

        return new StreetMap(lines, places);
    }
}
