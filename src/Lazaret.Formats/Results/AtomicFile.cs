using System.Text;

namespace Lazaret.Formats.Results;

/// <summary>
/// A file that appears whole or not at all. Until <see cref="Commit"/>, an earlier file of its name is untouched. It may
/// hold personal data, so a kill must not leave it lying about: where it can, it has no name until it is whole. Elsewhere
/// it is named after its target, and the next writer replaces it.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private const int BufferBytes = 1 << 16;
    private const UnixFileMode ForOwner = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode ForAll =
        ForOwner | UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.OtherRead | UnixFileMode.OtherWrite;

    private readonly string path;
    private readonly string partialPath;
    private readonly UnixFileMode mode;
    private readonly FileStream partial;
    private bool hasPartialName;

    /// <param name="path">The target.</param>
    /// <param name="isPrivate">Whether only its owner may read it, on Unix.</param>
    public AtomicFile(string path, bool isPrivate = false)
    {
        this.path = Path.GetFullPath(path);
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(this.path)!).FullName;
        partialPath = Path.Combine(folder, $".{Path.GetFileName(this.path)}.partial");
        mode = isPrivate ? ForOwner : ForAll;
        RemoveLeftover(partialPath);
        partial = UnnamedFile.Create(folder, mode) is { } unnamed
            ? new FileStream(unnamed, FileAccess.ReadWrite, BufferBytes)
            : CreateNamed();
    }

    public Stream Stream => partial;

    /// <summary>Writes a whole file. <paramref name="write"/> must leave the stream open.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        write(file.Stream);
        file.Commit();
    }

    /// <summary>Writes UTF-8 text.</summary>
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Puts the bytes on disk, so that a full disk shows now.</summary>
    public void Flush() => partial.Flush(flushToDisk: true);

    /// <summary>Puts the file on disk under its name.</summary>
    public void Commit()
    {
        Flush();
        hasPartialName = hasPartialName || UnnamedFile.TryName(partial.SafeFileHandle, partialPath);
        if (!hasPartialName)
        {
            using FileStream copy = CreateNamed();
            partial.Position = 0;
            partial.CopyTo(copy);
            copy.Flush(flushToDisk: true);
        }

        partial.Dispose();
        File.Move(partialPath, path, overwrite: true);
        hasPartialName = false;
    }

    /// <summary>Discards the file unless it was committed.</summary>
    public void Dispose()
    {
        try
        {
            partial.Dispose();
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // The disk is full, and these last bytes are being discarded anyway.
        }

        if (hasPartialName)
        {
            File.Delete(partialPath);
        }
    }

    // Opening it fails while another process is still writing it.
    private static void RemoveLeftover(string path)
    {
        if (File.Exists(path))
        {
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.None, 0, FileOptions.DeleteOnClose).Dispose();
        }
    }

    private FileStream CreateNamed()
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            BufferSize = BufferBytes,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = mode;
        }

        var stream = new FileStream(partialPath, options);
        hasPartialName = true;
        return stream;
    }
}
