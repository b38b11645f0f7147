using System.Text;

namespace Lazaret.Formats.Results;

/// <summary>
/// A file that appears whole or not at all. Until <see cref="Commit"/>, an earlier file of its name is untouched.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly string path;
    private readonly FileStream partial;

    public AtomicFile(string path)
    {
        this.path = Path.GetFullPath(path);
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(this.path)!).FullName;
        string hidden = Path.Combine(folder, $".{Path.GetRandomFileName()}.partial");
        partial = new FileStream(hidden, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, BufferBytes);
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

    /// <summary>Puts the file on disk under its name.</summary>
    public void Commit()
    {
        partial.Flush(flushToDisk: true);
        partial.Dispose();
        File.Move(partial.Name, path, overwrite: true);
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

        File.Delete(partial.Name);
    }
}
