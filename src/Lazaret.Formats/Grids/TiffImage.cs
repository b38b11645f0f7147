using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Lazaret.Formats.Tables;

namespace Lazaret.Formats.Grids;

/// <summary>Some rows and columns of an image. The bottom and right are not included.</summary>
internal readonly record struct PixelWindow(int Top, int Left, int Bottom, int Right)
{
    public long Count => (long)(Bottom - Top) * (Right - Left);

    public int IndexOf(int row, int column) => ((row - Top) * (Right - Left)) + column - Left;
}

/// <summary>The stored numbers of a TIFF file's current image. It decodes only the blocks that a window touches.</summary>
internal sealed class TiffImage : IDisposable
{
    private const int MostBlockMegabytes = 256, MostImages = 100;

    private readonly string path;
    private readonly FileStream file;
    private readonly Tiff tiff;

    // The library has one handler for the whole process. This one holds nothing.
    static TiffImage() => Tiff.SetErrorHandler(new Silence());

    public TiffImage(string path)
    {
        this.path = path;
        file = InputFile.OpenRaw(path);
        try
        {
            CheckLengths(file);
            tiff = Tiff.ClientOpen(path, "r", file, new TiffStream()) ?? throw new InvalidDataException();
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public int Width => Whole(TiffTag.IMAGEWIDTH);

    public int Height => Whole(TiffTag.IMAGELENGTH);

    public int Bands => Whole(TiffTag.SAMPLESPERPIXEL);

    /// <summary>The largest number that a cell can hold, if cells are small whole numbers.</summary>
    public double? Ceiling => (Format, Bits) switch
    {
        (SampleFormat.UINT, 8) => byte.MaxValue,
        (SampleFormat.UINT, 16) => ushort.MaxValue,
        (SampleFormat.INT, 16) => short.MaxValue,
        _ => null,
    };

    private int Bits => Whole(TiffTag.BITSPERSAMPLE);

    private SampleFormat Format => (SampleFormat)Whole(TiffTag.SAMPLEFORMAT);

    /// <summary>Moves on to the mask of the full image, past any overviews and their masks. False if there is none.</summary>
    public bool MoveToMask()
    {
        for (int image = 1; image < MostImages && tiff.ReadDirectory(); image++)
        {
            if ((FileType)Whole(TiffTag.SUBFILETYPE) == FileType.MASK)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives the row, column and number of each cell in a window, but not of blocks that a sparse file omits.</summary>
    public void Read(PixelWindow window, Action<int, int, double> take)
    {
        int bits = Bits;
        SampleFormat format = Format;
        bool isTiled = tiff.IsTiled();
        int blockWidth = isTiled ? Whole(TiffTag.TILEWIDTH) : Width;
        int blockHeight = isTiled ? Whole(TiffTag.TILELENGTH) : (int)Math.Min((uint)Whole(TiffTag.ROWSPERSTRIP), (uint)Height);
        long rowBytes = (((long)blockWidth * bits) + 7) / 8;
        if (rowBytes * blockHeight is <= 0 or > MostBlockMegabytes * 1_000_000L)
        {
            throw new InputException(
                Codes.DamagedFile,
                path,
                $"The image is damaged, or has blocks of over {MostBlockMegabytes} MB. Save it again with tiles.");
        }

        // The library undoes this predictor only for up to 32 bits.
        bool hasDifferences = bits == 64 && tiff.GetField(TiffTag.PREDICTOR)?[0].ToInt() == (int)Predictor.HORIZONTAL;
        if (hasDifferences)
        {
            tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE);
        }

        byte[] block = new byte[rowBytes * blockHeight];
        for (int y = window.Top - (window.Top % blockHeight); y < window.Bottom; y += blockHeight)
        {
            for (int x = window.Left - (window.Left % blockWidth); x < window.Right; x += blockWidth)
            {
                if (!Decode(isTiled ? tiff.ComputeTile(x, y, 0, 0) : y / blockHeight, block))
                {
                    continue;
                }

                for (int row = Math.Max(y, window.Top); row < Math.Min(y + blockHeight, window.Bottom); row++)
                {
                    Span<byte> line = block.AsSpan((row - y) * (int)rowBytes, (int)rowBytes);
                    if (hasDifferences)
                    {
                        AddUp(MemoryMarshal.Cast<byte, ulong>(line));
                    }

                    for (int column = Math.Max(x, window.Left); column < Math.Min(x + blockWidth, window.Right); column++)
                    {
                        take(row, column, Sample(line, column - x, format, bits));
                    }
                }
            }
        }
    }

    /// <summary>The values of a tag that the library does not know, which it gives as a count and bytes.</summary>
    public T[] Values<T>(TiffTag tag)
        where T : struct =>
        tiff.GetField(tag) is [_, var bytes] ? MemoryMarshal.Cast<byte, T>(bytes.GetBytes()).ToArray() : [];

    public void Dispose()
    {
        tiff.Dispose();
        file.Dispose();
    }

    private static void AddUp(Span<ulong> differences)
    {
        for (int i = 1; i < differences.Length; i++)
        {
            differences[i] += differences[i - 1];
        }
    }

    /// <summary>The library allocates whatever a tag claims to hold, so the directories are checked against the file.</summary>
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
        for (int image = 0; image < MostImages && (long)Next(word) is not 0 and var directory; image++)
        {
            file.Position = directory;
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
        }

        file.Position = 0;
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

    private double Sample(ReadOnlySpan<byte> line, int index, SampleFormat format, int bits) => (format, bits) switch
    {
        (SampleFormat.IEEEFP, 32) => BitConverter.ToSingle(line[(index * 4)..]),
        (SampleFormat.IEEEFP, 64) => BitConverter.ToDouble(line[(index * 8)..]),
        (SampleFormat.INT, 16) => BitConverter.ToInt16(line[(index * 2)..]),
        (SampleFormat.INT, 32) => BitConverter.ToInt32(line[(index * 4)..]),
        (SampleFormat.UINT, 1) => (line[index / 8] >> (7 - (index % 8))) & 1,
        (SampleFormat.UINT, 8) => line[index],
        (SampleFormat.UINT, 16) => BitConverter.ToUInt16(line[(index * 2)..]),
        (SampleFormat.UINT, 32) => BitConverter.ToUInt32(line[(index * 4)..]),
        _ => throw new InputException(
            Codes.UnreadableFile, path, "The image's type of number is not supported. Save it as Float32."),
    };

    private int Whole(TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();

    // It would otherwise print a warning for each GeoTIFF tag.
    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
