using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Lazaret.Formats.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;

namespace Lazaret.Formats.Regions;

/// <summary>Reads the areas of a Shapefile, loose or in a zip archive. Of its files, only .shp and .prj are needed.</summary>
internal static class Shapefile
{
    /// <summary>The areas, or null if the file is no Shapefile.</summary>
    /// <param name="path">The file.</param>
    /// <param name="start">Its first bytes.</param>
    public static Geometry[]? Areas(string path, byte[] start)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is ".dbf" or ".shx" or ".prj")
        {
            throw new InputException(
                Codes.UnreadableFile, path, "This part of a Shapefile holds no outlines. Give the file that ends in .shp.");
        }

        try
        {
            return start switch
            {
                [0, 0, 0x27, 0x0A, ..] => Loose(path),
                [(byte)'P', (byte)'K', 3, 4, ..] => Zipped(path),
                _ => null,
            };
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw InputFile.Damaged(path, "Shapefile", error);
        }
    }

    private static Geometry[] Loose(string path)
    {
        string[] projections = [Path.ChangeExtension(path, ".prj"), Path.ChangeExtension(path, ".PRJ")];
        if (Array.Find(projections, File.Exists) is { } projection)
        {
            BoundaryFile.CheckSystem(path, InputText.ReadAll(projection, 1));
        }

        using FileStream file = InputFile.OpenRaw(path);
        return Shapes(Bytes(path, file, file.Length));
    }

    private static Geometry[]? Zipped(string path)
    {
        using var archive = new ZipArchive(InputFile.OpenRaw(path));
        ZipArchiveEntry[] layers = [.. archive.Entries.Where(
            entry => entry.Name is not ['.', ..] && entry.Name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase))];
        if (layers is not [var layer])
        {
            return layers is [] ? null : throw new InputException(
                Codes.SeveralSeries,
                path,
                $"The archive holds {layers.Length} Shapefiles, such as {TableReader.Show(layers[0].Name)} and "
                + $"{TableReader.Show(layers[1].Name)}. Unpack it and name one.");
        }

        byte[] Content(ZipArchiveEntry entry)
        {
            using Stream stream = entry.Open();
            return Bytes(path, stream, entry.Length);
        }

        string name = Path.ChangeExtension(layer.FullName, ".prj");
        bool IsProjection(ZipArchiveEntry entry) => entry.FullName.Equals(name, StringComparison.OrdinalIgnoreCase);
        if (archive.Entries.FirstOrDefault(IsProjection) is { } projection)
        {
            BoundaryFile.CheckSystem(path, Encoding.UTF8.GetString(Content(projection)));
        }

        return Shapes(Content(layer));
    }

    private static byte[] Bytes(string path, Stream stream, long length)
    {
        byte[] bytes = length <= BoundaryFile.MostMegabytes * 1_000_000L ? new byte[length] : throw new InputException(
            Codes.TooLarge, path, $"The Shapefile is larger than {BoundaryFile.MostMegabytes} MB. Keep only the town's outline.");
        stream.ReadExactly(bytes);
        return bytes;
    }

    // A shape stays whole, because its holes need not follow their own outer ring. Crossings of all its rings then decide.
    private static Geometry[] Shapes(byte[] file)
    {
        const int LengthInWords = 24;
        if (2L * BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(LengthInWords)) > file.Length)
        {
            throw new EndOfStreamException();
        }

        var options = new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes };
        using ShpReader shapes = Shp.OpenRead(new MemoryStream(file), options);
        List<Geometry> areas = [];
        while (shapes.Read())
        {
            if (shapes.Geometry is IPolygonal)
            {
                areas.Add(shapes.Geometry);
            }
        }

        return [.. areas];
    }
}
