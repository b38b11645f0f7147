namespace Lazaret.Workflows.Slurm;

/// <summary>A submitted job array.</summary>
/// <param name="Id">Its number.</param>
/// <param name="Cluster">The cluster that took it, where there are several.</param>
internal sealed record SlurmJob(string Id, string? Cluster)
{
    public string[] ClusterOption => Cluster is null ? [] : [$"--clusters={Cluster}"];

    /// <summary>Reads what <c>sbatch --parsable</c> prints: the number, and perhaps a semicolon and the cluster.</summary>
    public static SlurmJob? Parse(string line) => line.Trim().Split(';', 2) is [{ Length: > 0 } id, .. var rest]
        && id.All(char.IsAsciiDigit)
        ? new SlurmJob(id, rest.FirstOrDefault())
        : null;

    public override string ToString() => Cluster is null ? Id : $"{Id};{Cluster}";
}
