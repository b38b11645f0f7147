using System.IO.Compression;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Tests.Tables;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Lazaret.Formats.Tests.Regions;

public sealed class BoundaryFileTests : InputTests
{
    private const string Degrees = """GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]]]""";
    private const string Projected = $"""PROJCS["WGS_1984_UTM_Zone_32N",{Degrees},PROJECTION["Transverse_Mercator"]]""";
    private const string OldDatum = """GEOGCS["Tokyo",DATUM["Tokyo",SPHEROID["Bessel 1841",6377397.155,299.1528128]]]""";

    // A town with a hole, and an exclave.
    private static readonly Geometry Town = new WKTReader().Read(
        "MULTIPOLYGON (((7 47, 7 48, 8 48, 8 47, 7 47), (7.4 47.4, 7.6 47.4, 7.6 47.6, 7.4 47.6, 7.4 47.4)), "
        + "((9 47, 9 48, 10 48, 10 47, 9 47)))");

    [Theory]
    [InlineData("shp", Degrees)]
    [InlineData("shp", null)]
    [InlineData("zip", Degrees)]
    [InlineData("gpkg", Degrees)]
    [InlineData("gpkg", "undefined")]
    public void Every_format_gives_the_same_area(string format, string? system)
    {
        var boundary = Boundary.Read(Write(format, system));
        double[] longitudes = [7.2, 7.5, 8.5, 9.5];

        Assert.Equal(new Box(47, 7, 48, 10), boundary.Box);
        Assert.Equal([true, false, false, true], longitudes.Select(east => boundary.Contains(new(47.5, east))));
    }

    [Theory]
    [InlineData("shp", Projected, "projected, in 'WGS_1984_UTM_Zone_32N'")]
    [InlineData("zip", Projected, "projected")]
    [InlineData("gpkg", Projected, "projected")]
    [InlineData("gpkg", OldDatum, "another datum, in 'Tokyo'")]
    public void Another_coordinate_system_is_named_with_its_conversion(string format, string system, string phrase) =>
        Refused(() => Boundary.Read(Write(format, system)), phrase, "ogr2ogr -t_srs EPSG:4326");

    [Theory]
    [InlineData("shp", "Shapefile is cut short")]
    [InlineData("zip", "Shapefile is cut short")]
    [InlineData("gpkg", "GeoPackage is damaged")]
    public void A_file_that_is_cut_short_is_refused(string format, string phrase)
    {
        byte[] whole = File.ReadAllBytes(Write(format, Degrees));

        Refused(() => Boundary.Read(Save(whole[..(whole.Length / 2)])), phrase);
    }

    [Fact]
    public void What_is_not_one_layer_of_outlines_is_named()
    {
        Refused(() => Boundary.Read(Package(Degrees, "country", "towns")), "several layers: 'country', 'towns'", "ogr2ogr");
        Refused(() => Boundary.Read(Path.ChangeExtension(Write("shp", Degrees), "dbf")), "ends in .shp");
        Refused(() => Boundary.Read(Save("<kml/>")), "not GeoJSON, a Shapefile or a GeoPackage", "ogr2ogr");
    }

    [Fact]
    public void A_GeoPackage_from_GDAL_is_read() =>
        Assert.True(Boundary.Read(Needs.Shared("faults/readers/misleading-hints/b.gpkg")).Box.Km2 > 0);

    internal static byte[] Sample(string format)
    {
        using var samples = new BoundaryFileTests();
        return File.ReadAllBytes(samples.Write(format, Degrees));
    }

    private string Write(string format, string? system)
    {
        if (format == "gpkg")
        {
            return Package(system!, "the \"town\"");
        }

        string folder = Directory.CreateDirectory(Folder["loose"]).FullName;
        string path = Path.Combine(folder, "town.shp");
        var feature = new Feature(Town, new AttributesTable { { "id", 1 } });
        NetTopologySuite.IO.Esri.Shapefile.WriteAllFeatures([feature], path, system);
        if (format == "zip")
        {
            ZipFile.CreateFromDirectory(folder, path = Folder["town.zip"]);
        }

        return path;
    }

    private string Package(string system, params string[] layers)
    {
        const byte LittleEndianWithEnvelope = 0b011;
        byte[] blob = [.. "GP"u8, 0, LittleEndianWithEnvelope, 1, 0, 0, 0, .. new byte[32], .. Town.AsBinary()];
        string path = Folder["a town #1.gpkg"];
        string tables = string.Concat(layers.Select(layer => $"""
            INSERT INTO gpkg_geometry_columns VALUES ('{layer}', 'geom', 'MULTIPOLYGON', 1);
            CREATE TABLE '{layer}' (geom BLOB);
            INSERT INTO '{layer}' VALUES (x'{Convert.ToHexString(blob)}'), (NULL);
            """));
        using var database = new SqliteConnection($"Data Source={path};Pooling=false");
        database.Open();
        using SqliteCommand command = database.CreateCommand();
        command.CommandText = $"""
            PRAGMA synchronous = OFF;
            CREATE TABLE gpkg_spatial_ref_sys (srs_id, definition);
            INSERT INTO gpkg_spatial_ref_sys VALUES (1, '{system}');
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id);
            INSERT INTO gpkg_geometry_columns VALUES ('stops', 'geom', 'POINT', 1);
            CREATE TABLE stops (geom BLOB);
            {tables}
            """;
        command.ExecuteNonQuery();
        return path;
    }
}
