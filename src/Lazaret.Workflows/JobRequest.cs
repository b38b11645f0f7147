namespace Lazaret.Workflows;

/// <summary>
/// Where a job's results go. In every request, a property has the name and meaning of the command line's option.
/// </summary>
public abstract record JobRequest
{
    private protected JobRequest()
    {
    }

    /// <summary>
    /// The folder for the results. Without one, a run, merge or calibration chooses one inside <c>results</c> and a region
    /// is named after its map. The other jobs then write nothing, and keep their tables in memory.
    /// </summary>
    public string? Out { get; init; }

    /// <summary>Whether results that are already in the folder may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether to leave out <c>report.html</c>.</summary>
    public bool NoReport { get; init; }
}
