using System.Collections;
using BitMiracle.LibTiff.Classic;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Tables;
using Lazaret.Regions;

namespace Lazaret.Formats.Grids;

/// <summary>Reads the cells near a box from a one-band GeoTIFF in degrees, scaled and masked as GDAL would.</summary>
internal sealed class GeoTiff
{
    private const string MaskSuffix = ".msk";
    private const TiffTag PixelScale = (TiffTag)33550, TiePoint = (TiffTag)33922, Transformation = (TiffTag)34264;
    private const TiffTag GeoKeys = (TiffTag)34735;
    private const int ModelTypeKey = 1024, RasterTypeKey = 1025, Geographic = 2, PixelIsPoint = 2;

    private readonly string path;
    private readonly TiffImage image;
    private readonly GdalMetadata metadata;
    private readonly double west, north, cellWidth, cellHeight;

    private GeoTiff(string path, TiffImage image)
    {
        this.path = path;
        this.image = image;
        if (image.Bands != 1)
        {
            throw new InputException(
                Codes.UnreadableFile,
                path,
                "The image has several bands. Save the one that counts people as a GeoTIFF of its own.");
        }

        // The directory is a header and then entries, each of four numbers: key, place, count, value.
        ushort[][] keys = [.. image.Values<ushort>(GeoKeys).Chunk(4).Skip(1)];
        metadata = GdalMetadata.Of(path, image);
        bool isPoint = keys.Any(key => key is [RasterTypeKey, _, _, PixelIsPoint]);
        double[] transform = metadata.Transform ?? TransformOf(image, isPoint);
        if (keys.Any(key => key is [ModelTypeKey, _, _, not Geographic])
            || transform is not [_, > 0 and < 10, 0, _, 0, < 0 and > -10])
        {
            throw new InputException(
                Codes.UnreadableFile,
                path,
                "The image is not a north-up grid in degrees. "
                + "Convert it, such as with: gdalwarp -t_srs EPSG:4326 -r sum IN.tif OUT.tif");
        }

        west = transform[0];
        cellWidth = transform[1];
        north = transform[3];
        cellHeight = -transform[5];
    }

    public static bool IsTiff(string path)
    {
        using FileStream file = InputFile.OpenRaw(path);
        return InputFile.Start(file, 4) is [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43];
    }

    /// <summary>The files beside a grid that change what it means.</summary>
    public static IEnumerable<string> SidecarsOf(string? path) =>
        path is null ? [] : new[] { path + GdalMetadata.SidecarSuffix, path + MaskSuffix }.Where(File.Exists);

    public static GridWindow Read(string path, Box near, Action<Notice>? warn = null)
    {
        try
        {
            using var image = new TiffImage(path);
            return new GeoTiff(path, image).Read(near, warn);
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw InputFile.Damaged(path, "GeoTIFF", error);
        }
    }

    /// <summary>The six numbers of <see cref="GdalMetadata.Transform"/> from the image's own tags, or none.</summary>
    private static double[] TransformOf(TiffImage image, bool isPoint)
    {
        double shift = isPoint ? 0.5 : 0;
        return (image.Values<double>(PixelScale), image.Values<double>(TiePoint), image.Values<double>(Transformation)) switch
        {
            ([var dx, var dy, ..], [var column, var row, _, var x, var y, ..], _) =>
                [x - (column * dx) - (shift * dx), dx, 0, y + (row * dy) + (shift * dy), 0, -dy],
            (_, _, [var dx, 0, _, var x, 0, var dy, _, var y, ..]) => [x - (shift * dx), dx, 0, y - (shift * dy), 0, dy],
            _ => [],
        };
    }

    private GridWindow Read(Box near, Action<Notice>? warn)
    {
        PixelWindow window = WindowOver(near);
        BitArray? isValid = Mask(window);
        double? ceiling = image.Ceiling;
        long cellsAtCeiling = 0;
        List<DensityCell> cells = [];
        image.Read(window, (row, column, stored) =>
        {
            double value = (stored * metadata.Scale) + metadata.Offset;
            if (value is > 0 and <= PopulationGrid.MostValue
                && (float)stored != (float)metadata.NoData
                && isValid?[window.IndexOf(row, column)] != false)
            {
                var center = new Location(north - ((row + 0.5) * cellHeight), west + ((column + 0.5) * cellWidth));
                PopulationGrid.Add(cells, new DensityCell(center, value), path);
                cellsAtCeiling += stored == ceiling ? 1 : 0;
            }
        });

        if (cellsAtCeiling > 0)
        {
            warn?.Invoke(new Notice(
                Codes.DoubtfulData,
                path,
                $"The number {ceiling}, the largest of its type, was read as people in {Plural.Count(cellsAtCeiling, "cell")}. "
                + $"If it means no data, say so with: gdal_translate -a_nodata {ceiling} IN.tif OUT.tif"));
        }

        var covered = new Box(north - (image.Height * cellHeight), west, north, west + (image.Width * cellWidth));
        return new GridWindow(cells, cellHeight, cellWidth, covered, metadata.Unit);
    }

    private PixelWindow WindowOver(Box near)
    {
        static int Clamp(double cells, int most) => (int)Math.Clamp(cells, 0, most);
        var window = new PixelWindow(
            Top: Clamp((north - near.North) / cellHeight, image.Height),
            Left: Clamp((near.West - west) / cellWidth, image.Width),
            Bottom: Clamp(((north - near.South) / cellHeight) + 1, image.Height),
            Right: Clamp(((near.East - west) / cellWidth) + 1, image.Width));
        return window.Count <= 20L * PopulationGrid.MostCells ? window : throw new InputException(
            Codes.TooLarge,
            path,
            $"The area is far larger than a town. Choose one with {Mention.Option("bbox")} or {Mention.Option("boundary")}.");
    }

    /// <summary>Which cells hold data, by a mask inside the file or beside it. Null if there is neither.</summary>
    private BitArray? Mask(PixelWindow window)
    {
        using var inside = new TiffImage(path);
        bool isInside = inside.MoveToMask();
        using TiffImage? beside = !isInside && File.Exists(path + MaskSuffix) ? new TiffImage(path + MaskSuffix) : null;
        if ((isInside ? inside : beside) is not { } mask)
        {
            return null;
        }

        if (mask.Width != image.Width || mask.Height != image.Height || mask.Bands != 1)
        {
            throw new InputException(
                Codes.UnreadableFile,
                isInside ? path : path + MaskSuffix,
                "The mask does not have the grid's size. Remove it, or save the grid with a value for no data.");
        }

        var isValid = new BitArray((int)window.Count);
        mask.Read(window, (row, column, stored) => isValid[window.IndexOf(row, column)] = stored != 0);
        return isValid;
    }
}
