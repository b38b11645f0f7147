using Lazaret.Formats.Tables;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Lazaret.Formats.Regions;

/// <summary>Reads the polygons of a GeoPackage that has one layer of them.</summary>
internal static class GeoPackage
{
    // A view is no layer here, since it could compute without end.
    private const string LayersOfAreas = """
        SELECT g.table_name, g.column_name, s.definition
        FROM gpkg_geometry_columns g
        JOIN sqlite_master m ON m.type = 'table' AND m.name = g.table_name COLLATE NOCASE
        LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
        WHERE upper(g.geometry_type_name) NOT IN ('POINT', 'MULTIPOINT', 'LINESTRING', 'MULTILINESTRING')
        ORDER BY 1
        """;

    // By bits 1 to 3 of a geometry's flags: none, xy, xyz, xym, xyzm.
    private static readonly int[] EnvelopeBytes = [0, 32, 48, 48, 64];

    public static List<Geometry> Polygons(string path)
    {
        try
        {
            using SqliteConnection database = Open(path);
            List<Layer> layers = Layers(database);
            if (layers is not [var layer])
            {
                string names = string.Join(", ", layers.Take(20).Select(one => TableReader.Show(one.Table)));
                return layers is [] ? [] : throw new InputException(
                    Codes.SeveralSeries,
                    path,
                    $"The GeoPackage has several layers: {names}. "
                    + "Take out one with: ogr2ogr -t_srs EPSG:4326 OUT.geojson IN.gpkg LAYER");
            }

            BoundaryFile.CheckSystem(path, layer.System);
            return Polygons(path, database, layer);
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw new InputException(
                Codes.DamagedFile,
                path,
                "The GeoPackage is damaged, has curved outlines, or is another kind of database. "
                + "Download it again, or convert it with: ogr2ogr -t_srs EPSG:4326 -nlt CONVERT_TO_LINEAR OUT.geojson IN.gpkg",
                error);
        }
    }

    private static SqliteConnection Open(string path)
    {
        // Unless a program is editing the file, SQLite need not make its lock files, which a read-only folder would refuse.
        string whole = Path.GetFullPath(path);
        string address = $"file:{Uri.EscapeDataString(whole)}?immutable={(File.Exists(whole + "-wal") ? 0 : 1)}";
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = address,
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        var database = new SqliteConnection(settings.ToString());
        database.Open();
        return database;
    }

    private static List<Layer> Layers(SqliteConnection database)
    {
        using var query = new SqliteCommand(LayersOfAreas, database);
        using SqliteDataReader rows = query.ExecuteReader();
        List<Layer> layers = [];
        while (rows.Read())
        {
            layers.Add(new Layer(rows.GetString(0), rows.GetString(1), rows.IsDBNull(2) ? "" : rows.GetString(2)));
        }

        return layers;
    }

    private static List<Geometry> Polygons(string path, SqliteConnection database, Layer layer)
    {
        const int HeaderBytes = 8;
        using var query = new SqliteCommand($"SELECT {Quote(layer.Column)} FROM {Quote(layer.Table)}", database);
        using SqliteDataReader rows = query.ExecuteReader();
        var reader = new WKBReader();
        List<Geometry> polygons = [];
        for (long bytes = 0; rows.Read();)
        {
            if (rows.IsDBNull(0))
            {
                continue;
            }

            byte[] blob = (byte[])rows[0];
            bytes += blob.Length;
            if (bytes > BoundaryFile.MostMegabytes * 1_000_000L)
            {
                throw new InputException(
                    Codes.TooLarge, path, $"The outlines take over {BoundaryFile.MostMegabytes} MB. Keep only the town's.");
            }

            int flags = blob is [(byte)'G', (byte)'P', _, var stated, ..] ? stated : throw new InvalidDataException();
            polygons.AddRange(BoundaryFile.PolygonsOf(reader.Read(blob[(HeaderBytes + EnvelopeBytes[(flags >> 1) & 7])..])));
        }

        return polygons;
    }

    private static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private sealed record Layer(string Table, string Column, string System);
}
