using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using ICSharpCode.SharpZipLib.BZip2;
using ICSharpCode.SharpZipLib.GZip;

namespace Lazaret.Formats.Tables;

/// <summary>Opens a user's file by what it holds, not by its name, and unpacks gzip, bzip2 and a zip of one file.</summary>
internal static class InputFile
{
    /// <summary>An archive may expand to this many times its size, plus <see cref="FreeBytes"/>.</summary>
    public const int MostExpansion = 200;

    public const int FreeBytes = 32_000_000;

    /// <summary>The file's bytes as they are stored.</summary>
    public static FileStream OpenRaw(string path)
    {
        FileBoundary.Require(path);
        if (Directory.Exists(path))
        {
            throw new InputException(Codes.FileNotFound, path, "This is a folder. Name a file.");
        }

        FileStream file;
        try
        {
            // A spreadsheet program that has the file open holds it for writing.
            file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(Codes.FileNotFound, path, "There is no such file. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Codes.UnreadableFile, path, $"The file cannot be opened. {error.Message}", error);
        }

        if (!file.CanSeek)
        {
            file.Dispose();
            throw new InputException(
                Codes.UnreadableFile, path, "This is a pipe, which cannot be read twice. Save it to a file first.");
        }

        return file;
    }

    /// <summary>The file's content. Reading it throws <see cref="InputException"/> if an archive is damaged.</summary>
    public static Stream Open(Source source)
    {
        Stream file = source.OpenBytes();
        try
        {
            return Start(file, 4) switch
            {
                [0x1F, 0x8B, ..] => Gzip(source.Name, file),
                [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9'] => Bzip2(source.Name, file),
                [(byte)'P', (byte)'K', 3, 4] => OnlyEntry(source.Name, file),
                [0xFD, (byte)'7', ..] or [0x28, 0xB5, 0x2F, 0xFD] or [(byte)'7', (byte)'z', 0xBC, 0xAF] =>
                    throw new InputException(
                        Codes.UnreadableFile, source.Name, "Of archives, only gzip, bzip2 and zip are read. Unpack it first."),
                _ => file,
            };
        }
        catch (Exception error)
        {
            file.Dispose();
            if (IsDamage(error))
            {
                throw Damaged(source.Name, "archive", error);
            }

            throw;
        }
    }

    /// <summary>The first bytes of a stream, which is wound back if it can be.</summary>
    public static byte[] Start(Stream stream, int count)
    {
        byte[] start = new byte[count];
        int read = stream.ReadAtLeast(start, count, throwOnEndOfStream: false);
        if (stream.CanSeek)
        {
            stream.Position = 0;
        }

        return start[..read];
    }

    /// <summary>Whether a decoder's error means bad bytes. Decoders throw nearly every kind of error on those.</summary>
    public static bool IsDamage(Exception error) => error is not (InputException or OperationCanceledException);

    public static InputException Damaged(string path, string kind, Exception? cause = null) =>
        new(Codes.DamagedFile, path, $"The {kind} is cut short or damaged. Download or save it again.", cause);

    public static void CheckExpansion(string path, long storedBytes, long expandedBytes)
    {
        if (expandedBytes > FreeBytes + (MostExpansion * storedBytes))
        {
            throw new InputException(
                Codes.TooLarge,
                path,
                $"The archive expands past the limit of {MostExpansion} times its size plus {FreeBytes / 1_000_000} MB. "
                + "If you trust it, unpack it and give the unpacked file.");
        }
    }

    // Kept out of line, so that a plain file does not load the decoders' assemblies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Unpacked Gzip(string path, Stream file) => new(path, file, new GZipStream(file, CompressionMode.Decompress));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Unpacked Bzip2(string path, Stream file) => new(path, file, new BZip2InputStream(file));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Unpacked OnlyEntry(string path, Stream file)
    {
        var archive = new ZipArchive(file);
        ZipArchiveEntry[] entries = [.. archive.Entries.Where(entry => entry.Name is not ("" or ['.', ..]))];
        return entries is [var only]
            ? new Unpacked(path, file, only.Open(), only.Crc32)
            : throw new InputException(
                Codes.UnreadableFile,
                path,
                $"The zip archive holds {entries.Length} files. Unpack it and name one, or save the table as CSV or xlsx.");
    }

    private sealed class Unpacked(string path, Stream file, Stream decoder, uint? zipChecksum = null) : Stream
    {
        private readonly long storedBytes = file.Length;
        private readonly ICSharpCode.SharpZipLib.Checksum.Crc32? checksum = zipChecksum is null ? null : new();
        private Stream decoder = decoder;
        private long expandedBytes;
        private bool ended;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => expandedBytes; set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (ended || count == 0)
            {
                return 0;
            }

            try
            {
                int read = decoder.Read(buffer, offset, count);
                while (read == 0 && decoder is BZip2InputStream && file.Position < storedBytes)
                {
                    // Parallel compressors write many bzip2 streams, one after the other.
                    decoder = new BZip2InputStream(file);
                    read = decoder.Read(buffer, offset, count);
                }

                checksum?.Update(new ArraySegment<byte>(buffer, offset, read));
                CheckExpansion(path, storedBytes, expandedBytes += read);
                if (read == 0)
                {
                    ended = true;
                    CheckEnd();
                }

                return read;
            }
            catch (Exception error) when (IsDamage(error))
            {
                throw Damaged(path, "archive", error);
            }
        }

        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            decoder.Dispose();
            file.Dispose();
            base.Dispose(disposing);
        }

        // The framework's decoders are fast, but take a cut-off gzip for a whole one and ignore a zip's checksum.
        private void CheckEnd()
        {
            if (checksum is not null && checksum.Value != zipChecksum)
            {
                throw new InvalidDataException("The checksum differs.");
            }

            if (decoder is GZipStream)
            {
                Span<byte> statedLength = stackalloc byte[4];
                file.Seek(-4, SeekOrigin.End);
                file.ReadExactly(statedLength);
                if (BinaryPrimitives.ReadUInt32LittleEndian(statedLength) != (uint)expandedBytes || expandedBytes == 0)
                {
                    // Either cut off or made of several members. The slower decoder can tell which.
                    file.Position = 0;
                    using var strict = new GZipInputStream(file);
                    strict.CopyTo(Null);
                }
            }
        }
    }
}
