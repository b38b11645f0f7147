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

    /// <summary>The library trusts the counts of a polygon's rings and points, so they are checked against the file.</summary>
    private static void CheckLengths(ReadOnlySpan<byte> file)
    {
        const int FileLengthAt = 24, HeaderBytes = 100, RecordHeaderBytes = 8, CountsAt = 36, CountsEnd = 44;

        // Lengths count 16-bit words. Slicing throws on one that does not fit.
        ReadOnlySpan<byte> rest = file[HeaderBytes..checked(2 * BinaryPrimitives.ReadInt32BigEndian(file[FileLengthAt..]))];
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<byte> shape = rest.Slice(RecordHeaderBytes, checked(2 * BinaryPrimitives.ReadInt32BigEndian(rest[4..])));
            rest = rest[(RecordHeaderBytes + shape.Length)..];
            if (shape.Length < CountsEnd)
            {
                continue;
            }

            long rings = BinaryPrimitives.ReadUInt32LittleEndian(shape[CountsAt..]);
            long points = BinaryPrimitives.ReadUInt32LittleEndian(shape[(CountsAt + 4)..]);
            bool fits = CountsEnd + (4 * rings) + (16 * points) <= shape.Length;
            for (int ring = 0; fits && ring < rings; ring++)
            {
                fits = BinaryPrimitives.ReadUInt32LittleEndian(shape[(CountsEnd + (4 * ring))..]) <= points;
            }

            if (!fits)
            {
                throw new InvalidDataException("A count does not fit its record.");
            }
        }
    }

    // A shape stays whole, because its holes need not follow their own outer ring. Crossings of all its rings then decide.
    private static Geometry[] Shapes(byte[] file)
    {
        const int ShapeTypeAt = 32;
        if (BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(ShapeTypeAt)) is not (5 or 15 or 25))
        {
            // Not polygons, with or without heights or measures.
            return [];
        }

        CheckLengths(file);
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
