using System.Security.Cryptography;

namespace Lazaret.Server.Workbench;

/// <summary>Keeps dropped files in <c>uploads</c>. None is ever replaced, and the same file is kept once.</summary>
internal sealed class Uploads(WorkingDirectory folder)
{
    public const int MostMegabytes = 200;

    private const string Folder = "uploads";

    private readonly Lock gate = new();

    /// <summary>Returns the file's path within the working directory.</summary>
    public async Task<string> AddAsync(string name, Func<Stream, Task> write)
    {
        string partial = folder.Partial(Folder);
        try
        {
            await using (FileStream file = File.Create(partial))
            {
                await write(file);
            }

            return Keep(partial, FileNames.Safe(name, "file"));
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private static byte[] HashOf(string path)
    {
        using FileStream file = File.OpenRead(path);
        return SHA256.HashData(file);
    }

    private string Keep(string partial, string name)
    {
        lock (gate)
        {
            byte[] hash = HashOf(partial);
            bool CanTake(string path) => !Path.Exists(path) || (File.Exists(path) && HashOf(path).SequenceEqual(hash));
            string chosen = FileNames.Numbered(name).First(candidate => CanTake(folder[Folder, candidate]));
            File.Move(partial, folder[Folder, chosen], overwrite: true);
            return $"{Folder}/{chosen}";
        }
    }
}
