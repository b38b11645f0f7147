using Lazaret.Settings;

namespace Lazaret.Diseases;

/// <summary>Immunity from infection. Without these settings nobody has it at the start and it lasts for good.</summary>
public sealed record ImmunitySettings
{
    /// <summary>The share immune to the original variant at the start, by age. They count as recovered.</summary>
    [Within(0, 1)]
    public ByGroup Prior { get; init; } = 0;

    /// <summary>From recovery, or from the start for prior immunity, until the person is susceptible again.</summary>
    public Duration? Duration { get; init; }

    /// <summary>The share by which any earlier infection lowers the chances of admission and death in a later one.</summary>
    [Within(0, 1)]
    public double AgainstSevere { get; init; }
}
