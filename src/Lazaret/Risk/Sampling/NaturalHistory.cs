using System.Runtime.CompilerServices;

namespace Lazaret.Risk.Sampling;

/// <summary>A disease in whole days, as the sampler weighs it. <see cref="CourseSample"/> makes one. Immutable.</summary>
internal sealed record NaturalHistory
{
    /// <summary>The days from infection to the first infectious day: at least 1.</summary>
    public required DayDistribution Latent { get; init; }

    /// <summary>The first infectious day of someone who is infected but not yet infectious when the window begins.</summary>
    public required DayDistribution LatentUnderWay { get; init; }

    /// <summary>The kinds of course: one or two, those with symptoms first, each whole and then under way.</summary>
    public required CourseTable[] Courses { get; init; }

    /// <summary>The few values that infectiousness takes in those courses.</summary>
    public required double[] Levels { get; init; }

    public required InfectiousnessClasses Classes { get; init; }

    public required double MeanLatentDays { get; init; }

    public required double MeanInfectiousDays { get; init; }

    /// <summary>A case's infectiousness summed over its days, on average.</summary>
    public required double MeanTransmissionDays { get; init; }

    /// <summary>Whether a laboratory test finds an infection that is not yet infectious.</summary>
    public bool TestsDetectLatent { get; init; }

    /// <summary>A course's share of a person's whole courses, or of those that are under way.</summary>
    public double ShareOf(CourseTable course, in Host host)
    {
        if (Courses.Length == 2)
        {
            return 1;
        }

        // A long course is more likely to be under way than a short one.
        double with = (1 - host.AsymptomaticShare) * (course.IsUnderWay ? Courses[0].MeanDays : 1);
        double without = host.AsymptomaticShare * (course.IsUnderWay ? Courses[^1].MeanDays : 1);
        return (course.HasSymptoms ? with : without) / (with + without);
    }

    /// <summary>The factor on transmission from someone with this history on a day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InfectiousnessOn(in History history, int day) => day >= history.Onset && day < history.End
        ? Levels[Courses[history.Course].LevelByDay[day - history.Onset]] * Classes.Factors[history.Class]
        : 0;
}
