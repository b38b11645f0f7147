namespace Lazaret.Risk.Sampling;

/// <summary>One kind of course, by days since its first infectious day. Immutable.</summary>
internal sealed record CourseTable
{
    /// <summary>Whether its cases ever have symptoms. Only those come forward, enter hospital or die.</summary>
    public required bool HasSymptoms { get; init; }

    /// <summary>Whether it is the rest of a course that was already infectious when the window began.</summary>
    public required bool IsUnderWay { get; init; }

    /// <summary>The infectious days of a case who recovers.</summary>
    public required DayDistribution ToRecovery { get; init; }

    /// <summary>The infectious days of a case who is admitted or dies.</summary>
    public required DayDistribution ToRecord { get; init; }

    /// <summary>The days until the test of a case who comes forward for one.</summary>
    public required DayDistribution ToTest { get; init; }

    /// <summary>Each day's infectiousness, as a position in <see cref="NaturalHistory.Levels"/>.</summary>
    public required int[] LevelByDay { get; init; }

    /// <summary>Each day's chance that a case who is still infectious has symptoms.</summary>
    public required double[] SymptomsByDay { get; init; }

    /// <summary>The mean days infectious of a whole course of this kind.</summary>
    public required double MeanDays { get; init; }
}
