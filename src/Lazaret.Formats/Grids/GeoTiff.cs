using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Tables;
using Lazaret.Regions;

namespace Lazaret.Formats.Grids;

/// <summary>Reads one band of a GeoTIFF in degrees, decoding only the tiles or strips that a box touches.</summary>
internal sealed class GeoTiff
{
    private const int MostBlockMegabytes = 256;
    private const TiffTag PixelScale = (TiffTag)33550, TiePoint = (TiffTag)33922, Transformation = (TiffTag)34264;
    private const TiffTag GeoKeys = (TiffTag)34735, NoData = (TiffTag)42113;
    private const int ModelTypeKey = 1024, RasterTypeKey = 1025, Geographic = 2, PixelIsPoint = 2;

    private readonly string path;
    private readonly Tiff tiff;
    private readonly int width, height, bits;
    private readonly SampleFormat format;
    private readonly double west, north, cellWidth, cellHeight;
    private readonly float noData;

    // The library has one handler for the whole process. This one holds nothing.
    static GeoTiff() => Tiff.SetErrorHandler(new Silence());

    private GeoTiff(string path, Tiff tiff)
    {
        this.path = path;
        this.tiff = tiff;
        width = Whole(TiffTag.IMAGEWIDTH);
        height = Whole(TiffTag.IMAGELENGTH);
        bits = Whole(TiffTag.BITSPERSAMPLE);
        format = (SampleFormat)Whole(TiffTag.SAMPLEFORMAT);
        noData = float.TryParse(Values<byte>(NoData).AsSpan().TrimEnd((byte)0), out float stated) ? stated : float.NaN;
        if (Whole(TiffTag.SAMPLESPERPIXEL) != 1)
        {
            throw new InputException(
                Codes.UnreadableFile,
                path,
                "The image has several bands. Save the one that counts people as a GeoTIFF of its own.");
        }

        // The directory is a header and then entries, each of four numbers: key, place, count, value.
        ushort[][] keys = [.. Values<ushort>(GeoKeys).Chunk(4).Skip(1)];
        double[] scale = Values<double>(PixelScale), tie = Values<double>(TiePoint);
        double[] matrix = Values<double>(Transformation);
        (west, north, cellWidth, cellHeight) = (scale, tie, matrix) switch
        {
            ([var dx, var dy, ..], [var column, var row, _, var x, var y, ..], _) =>
                (x - (column * dx), y + (row * dy), dx, dy),
            (_, _, [var dx, 0, _, var x, 0, var dy, _, var y, ..]) => (x, y, dx, -dy),
            _ => (0, 0, 0, 0),
        };
        if (keys.Any(key => key is [ModelTypeKey, _, _, not Geographic])
            || !(cellWidth is > 0 and < 10 && cellHeight is > 0 and < 10))
        {
            throw new InputException(
                Codes.UnreadableFile,
                path,
                "The image is not a north-up grid in degrees. "
                + "Convert it, such as with: gdalwarp -t_srs EPSG:4326 -r sum IN.tif OUT.tif");
        }

        if (keys.Any(key => key is [RasterTypeKey, _, _, PixelIsPoint]))
        {
            west -= cellWidth / 2;
            north += cellHeight / 2;
        }
    }

    public static bool IsTiff(string path)
    {
        using FileStream file = InputFile.OpenRaw(path);
        return InputFile.Start(file, 4) is [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43];
    }

    public static GridWindow Read(string path, Box near)
    {
        using FileStream file = InputFile.OpenRaw(path);
        try
        {
            CheckLengths(file);
            using Tiff tiff = Tiff.ClientOpen(path, "r", file, new TiffStream()) ?? throw new InvalidDataException();
            return new GeoTiff(path, tiff).Read(near);
        }
        catch (Exception error) when (InputFile.IsDamage(error))
        {
            throw InputFile.Damaged(path, "GeoTIFF", error);
        }
    }

    /// <summary>
    /// The library allocates whatever a tag claims to hold, so the first directory is checked against the file.
    /// </summary>
    private static void CheckLengths(FileStream file)
    {
        const int MostCellsAcross = 2_000_000;
        byte[] start = InputFile.Start(file, 4);
        ulong Next(int length)
        {
            byte[] bytes = new byte[length];
            file.ReadExactly(bytes);
            return (start[0] == 'I' ? Enumerable.Reverse(bytes) : bytes)
                .Aggregate(0UL, (number, next) => (number << 8) | next);
        }

        int word = start.Contains((byte)43) ? 8 : 4;
        file.Position = word;
        file.Position = (long)Next(word);
        for (ulong entries = Next(word == 8 ? 8 : 2); entries > 0; entries--)
        {
            var tag = (TiffTag)Next(2);
            var type = (TiffType)Next(2);
            ulong count = Next(word);
            int length = type == TiffType.SHORT ? 2 : type == TiffType.LONG ? 4 : word;
            ulong value = Next(length);
            file.Position += word - length;
            bool isImplausible = tag is TiffTag.IMAGEWIDTH or TiffTag.IMAGELENGTH ? value > MostCellsAcross || count != 1
                : tag is TiffTag.TILEWIDTH or TiffTag.TILELENGTH && value < 16;
            if (count > (ulong)file.Length || isImplausible)
            {
                throw new InvalidDataException();
            }
        }

        file.Position = 0;
    }

    private GridWindow Read(Box near)
    {
        bool isTiled = tiff.IsTiled();
        int blockWidth = isTiled ? Whole(TiffTag.TILEWIDTH) : width;
        int blockHeight = isTiled
            ? Whole(TiffTag.TILELENGTH)
            : (int)Math.Min((uint)Whole(TiffTag.ROWSPERSTRIP), (uint)height);
        long blockBytes = (long)blockWidth * blockHeight * (bits / 8);
        if (blockBytes is <= 0 or > MostBlockMegabytes * 1_000_000L)
        {
            throw new InputException(
                Codes.DamagedFile,
                path,
                $"The image is damaged, or has blocks of over {MostBlockMegabytes} MB. Save it again with tiles.");
        }

        int Clamp(double cells, int most) => (int)Math.Clamp(cells, 0, most);
        int top = Clamp((north - near.North) / cellHeight, height);
        int bottom = Clamp(((north - near.South) / cellHeight) + 1, height);
        int left = Clamp((near.West - west) / cellWidth, width);
        int right = Clamp(((near.East - west) / cellWidth) + 1, width);
        if ((long)(bottom - top) * (right - left) > 20L * PopulationGrid.MostCells)
        {
            throw new InputException(
                Codes.TooLarge,
                path,
                $"The area is far larger than a town. Choose one with {Mention.Option("bbox")} or {Mention.Option("boundary")}.");
        }

        byte[] block = new byte[blockBytes];
        List<DensityCell> cells = [];
        for (int y = top - (top % blockHeight); y < bottom; y += blockHeight)
        {
            for (int x = left - (left % blockWidth); x < right; x += blockWidth)
            {
                if (!Decode(isTiled ? tiff.ComputeTile(x, y, 0, 0) : y / blockHeight, block))
                {
                    continue;
                }

                for (int row = Math.Max(y, top); row < Math.Min(y + blockHeight, bottom); row++)
                {
                    for (int column = Math.Max(x, left); column < Math.Min(x + blockWidth, right); column++)
                    {
                        double value = Sample(block, ((row - y) * blockWidth) + column - x);
                        if (value is > 0 and <= PopulationGrid.MostValue && (float)value != noData)
                        {
                            double latitude = north - ((row + 0.5) * cellHeight);
                            double longitude = west + ((column + 0.5) * cellWidth);
                            var center = new Location(latitude, longitude);
                            PopulationGrid.Add(cells, new DensityCell(center, value), path);
                        }
                    }
                }
            }
        }

        return new GridWindow(
            cells, cellHeight, cellWidth, new Box(north - (height * cellHeight), west, north, west + (width * cellWidth)));
    }

    /// <summary>False for a block that a sparse file leaves out.</summary>
    private bool Decode(int index, byte[] block)
    {
        if (!tiff.IsCodecConfigured((Compression)Whole(TiffTag.COMPRESSION)))
        {
            throw new InputException(
                Codes.UnreadableFile, path, "The image's compression is not supported. Save it with LZW or DEFLATE.");
        }

        TiffTag byteCounts = tiff.IsTiled() ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS;
        long stored = tiff.GetField(byteCounts)[0].TolongArray()[index];
        if (stored == 0)
        {
            return false;
        }

        int read = stored > new FileInfo(path).Length ? -1
            : tiff.IsTiled() ? tiff.ReadEncodedTile(index, block, 0, block.Length)
            : tiff.ReadEncodedStrip(index, block, 0, block.Length);
        return read > 0 ? true : throw new InvalidDataException();
    }

    private double Sample(byte[] block, int index) => (format, bits) switch
    {
        (SampleFormat.IEEEFP, 32) => BitConverter.ToSingle(block, index * 4),
        (SampleFormat.IEEEFP, 64) => BitConverter.ToDouble(block, index * 8),
        (SampleFormat.INT, 16) => BitConverter.ToInt16(block, index * 2),
        (SampleFormat.INT, 32) => BitConverter.ToInt32(block, index * 4),
        (SampleFormat.UINT, 8) => block[index],
        (SampleFormat.UINT, 16) => BitConverter.ToUInt16(block, index * 2),
        (SampleFormat.UINT, 32) => BitConverter.ToUInt32(block, index * 4),
        _ => throw new InputException(
            Codes.UnreadableFile, path, "The image's type of number is not supported. Save it as Float32."),
    };

    private int Whole(TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();

    // The library does not know the GeoTIFF tags, and gives each as a count and its bytes.
    private T[] Values<T>(TiffTag tag)
        where T : struct =>
        tiff.GetField(tag) is [_, var bytes] ? MemoryMarshal.Cast<byte, T>(bytes.GetBytes()).ToArray() : [];

    // It would otherwise print a warning for each of those tags.
    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
