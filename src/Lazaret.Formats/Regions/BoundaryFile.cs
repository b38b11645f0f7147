using System.Text.Json;
using Lazaret.Formats.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO.Converters;

namespace Lazaret.Formats.Regions;

/// <summary>Reads the areas in GeoJSON, a Shapefile or a GeoPackage, which it tells apart by their content.</summary>
internal static class BoundaryFile
{
    public const int MostMegabytes = 100;

    private static readonly JsonSerializerOptions GeoJson = new() { Converters = { new GeoJsonConverterFactory() } };

    /// <summary>The polygons and multipolygons, with longitude as x. None is empty.</summary>
    public static Geometry[] Areas(string path)
    {
        byte[] start;
        using (FileStream file = InputFile.OpenRaw(path))
        {
            start = InputFile.Start(file, 16);
        }

        IEnumerable<Geometry> areas = start.AsSpan().SequenceEqual("SQLite format 3\0"u8) ? GeoPackage.Polygons(path)
            : Shapefile.Areas(path, start) ?? FromGeoJson(path);
        return [.. areas.Where(area => !area.IsEmpty)];
    }

    /// <summary>Refuses a coordinate system, given as well-known text, whose numbers are not those of the map.</summary>
    public static void CheckSystem(string path, string definition)
    {
        // Systems on the ellipsoid of WGS 84 or GRS 80, such as ETRS89 and NAD83, agree to a few metres.
        bool isDegrees = definition.Contains("GEOG", StringComparison.OrdinalIgnoreCase)
            || definition.Contains("GEODCRS", StringComparison.OrdinalIgnoreCase);
        bool isProjected = definition.Contains("PROJCS", StringComparison.OrdinalIgnoreCase)
            || definition.Contains("PROJCRS", StringComparison.OrdinalIgnoreCase);
        if (isProjected || (isDegrees && !definition.Contains("6378137", StringComparison.Ordinal)))
        {
            string kind = isProjected ? "projected" : "on another datum";
            string name = TableReader.Show(definition.Split('"').ElementAtOrDefault(1));
            throw new InputException(
                Codes.BadCoordinates,
                path,
                $"The boundary is {kind}, in {name}, and the map is in degrees of WGS 84. "
                + "Convert it with: ogr2ogr -t_srs EPSG:4326 OUT.geojson IN");
        }
    }

    public static IEnumerable<Geometry> PolygonsOf(Geometry geometry) => PolygonExtracter.GetPolygons(geometry);

    private static Geometry[] FromGeoJson(string path)
    {
        try
        {
            string text = InputText.ReadAll(path, MostMegabytes);
            if (text.AsSpan().TrimStart() is not ['{', ..])
            {
                throw new InputException(
                    Codes.UnreadableFile,
                    path,
                    "This is not GeoJSON, a Shapefile or a GeoPackage. Convert it with: ogr2ogr -t_srs EPSG:4326 OUT.geojson IN");
            }

            using var json = JsonDocument.Parse(text);
            return [.. Geometries(json.RootElement).SelectMany(PolygonsOf)];
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw new InputException(
                Codes.DamagedFile,
                path,
                "This is not valid GeoJSON, or it is cut short. Save the boundary as GeoJSON with closed rings.",
                error);
        }
    }

    private static IEnumerable<Geometry> Geometries(JsonElement json) => json.GetProperty("type").GetString() switch
    {
        "FeatureCollection" => json.GetProperty("features").EnumerateArray().SelectMany(Geometries),
        "Feature" => json.GetProperty("geometry") is { ValueKind: not JsonValueKind.Null } own ? Geometries(own) : [],
        _ => [json.Deserialize<Geometry>(GeoJson)!],
    };
}
