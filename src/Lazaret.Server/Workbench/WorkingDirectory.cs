using Lazaret.Formats;
using Lazaret.Server.Hosting;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Workbench;

/// <summary>The one folder that the workbench reads and writes. Every path that it uses or gives a job comes from here.</summary>
/// <param name="root">The folder. If it is empty for the process's own, results hold no full paths.</param>
internal sealed class WorkingDirectory(string root)
{
    public string FullPath { get; } = Path.GetFullPath(root.Length == 0 ? "." : root);

    public FileBoundary Boundary => field ??= new FileBoundary(FullPath);

    /// <summary>The path to open for names within the folder. Refuses what leads outside, by its words or by a link.</summary>
    public string this[params ReadOnlySpan<string> names] =>
        Path.Combine([root, .. names]) is var path && Boundary.Contains(path) ? path : throw new ProblemException(
            StatusCodes.Status403Forbidden,
            "outside-folder",
            $"'{Path.Combine(names)}' leads outside the working directory, and the workbench stays inside it.");

    /// <summary>A path as pages and commands show it.</summary>
    public string Relative(string path) => Path.GetRelativePath(FullPath, path).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>Writes a file whole or not at all.</summary>
    public void Write(string name, ReadOnlySpan<byte> content)
    {
        string path = this[name];
        string partial = Partial(Path.GetDirectoryName(name)!);
        try
        {
            File.WriteAllBytes(partial, content);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <summary>An unused hidden name in a folder, which is made if need be.</summary>
    public string Partial(string folder)
    {
        Directory.CreateDirectory(this[folder]);
        return this[folder, $".{Guid.NewGuid():N}.partial"];
    }
}
