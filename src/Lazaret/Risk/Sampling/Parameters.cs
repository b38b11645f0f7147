using System.Runtime.CompilerServices;

namespace Lazaret.Risk.Sampling;

/// <summary>One chain's present values of the numbers that all people share.</summary>
internal sealed class Parameters(int days)
{
    /// <summary>β, the hazard for each unit of dose from a case of average infectiousness.</summary>
    public double Rate { get; set; }

    /// <summary>ε, the daily hazard from no recorded contact.</summary>
    public double Background { get; set; }

    /// <summary>α, the share of cases with symptoms who come forward for a test.</summary>
    public double ForwardShare { get; set; }

    /// <summary>The chances when the window begins, of those who have none of their own.</summary>
    public StartChances Start { get; set; }

    /// <summary>ρ, each day's chance of being tested for any other reason.</summary>
    public double[] TestChance { get; } = new double[days];

    /// <summary>Each day's mean infectiousness of the people who are scored, which is taken for that of outsiders.</summary>
    public double[] MeanInfectiousness { get; } = new double[days];

    /// <summary>
    /// The likelihood of a person's having been tested on the days that they were and on no other, for a course with
    /// symptoms that began on a day, over that without one, is 1 + α times this.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ForwardGain(ReadOnlySpan<Finding> findings, int silentUntil, CourseTable course, int onset)
    {
        double gain = -course.ToTest.AtMost(silentUntil - onset);
        foreach (ref readonly Finding finding in findings)
        {
            gain += finding.IsTest ? course.ToTest.Exactly(finding.Day - onset) / TestChance[finding.Day] : 0;
        }

        return gain;
    }
}
