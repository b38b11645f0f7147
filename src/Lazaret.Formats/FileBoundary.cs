using Lazaret.Formats.Results;

namespace Lazaret.Formats;

/// <summary>Keeps jobs on other people's scenarios and tables from reading outside one folder. Thread-safe.</summary>
public sealed class FileBoundary
{
    // Readers pass paths through many hands, so the boundary goes with the flow of control and is asked where files are opened.
    private static readonly AsyncLocal<FileBoundary?> Current = new();

    private readonly string named;
    private readonly string real;

    /// <summary>The boundary around a folder.</summary>
    public FileBoundary(string folder)
    {
        named = RealPath.AsWritten(folder);
        real = RealPath.Of(folder);
    }

    /// <summary>Whether a path, which need not exist, leads to the folder or into it when its links are followed.</summary>
    public bool Contains(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0 || path.Contains('\0'))
        {
            return false;
        }

        // The words are judged first, since merely looking at a network share would reach out to it.
        string written = RealPath.AsWritten(path);
        return (RealPath.Begins(written, named) || RealPath.Begins(written, real)) && RealPath.Begins(RealPath.Of(path), real);
    }

    /// <summary>
    /// Does work during which any scenario or table outside the folder, and any such file that one of them names, is refused
    /// with an <see cref="InputException"/>. That holds on the threads that the work starts too. Writing is not limited.
    /// </summary>
    public T Enclose<T>(Func<T> work)
    {
        ArgumentNullException.ThrowIfNull(work);
        FileBoundary? outer = Current.Value;
        Current.Value = this;
        try
        {
            return work();
        }
        finally
        {
            Current.Value = outer;
        }
    }

    /// <summary>Refuses a path outside the boundary in force, in the same words whether or not it exists.</summary>
    internal static void Require(string path, string? place = null)
    {
        if (Current.Value?.Contains(path) == false)
        {
            throw new InputException(
                Codes.OutsideFolder, place ?? path, "This path leads outside the working directory. Copy the file into it.");
        }
    }
}
