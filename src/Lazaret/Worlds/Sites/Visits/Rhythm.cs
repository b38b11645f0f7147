using Lazaret.Epidemics;
using Lazaret.Regions;

namespace Lazaret.Mobility;

/// <summary>
/// How often and when one kind of habit proposes visits on one day of the week. Hours count from the midnight before
/// the arrival. Immutable.
/// </summary>
internal sealed class Rhythm
{
    // Only one visit in nine million is longer than this many means.
    private const double MostMeans = 16;

    // The share of days with any proposal that may have more than UsualMost.
    private const double RareShare = 0.025;

    public Rhythm(double perDay, SiteType type, SiteRoutine routine, double gapHours)
    {
        PerDay = perDay;
        ChanceOfNone = Math.Exp(-perDay);
        DaysBetween = 1 / perDay;
        MeanHours = type.MeanVisitMinutes / 60;
        EndsPerHour = 1 / MeanHours;

        // A visit and the gap after it last at most a day, so that only yesterday's proposals can reach into today.
        MostHours = Math.Min(MostMeans * MeanHours, Clock.HoursPerDay - gapHours);
        if (routine is { Opens: { } opens, Closes: { } closes })
        {
            Opens = opens;
            Closes = closes < opens ? closes + Clock.HoursPerDay : closes;
        }
        else
        {
            // Later than any visit ends.
            Closes = 2 * Clock.HoursPerDay;
        }

        ArrivalHours = Math.Min(Closes, Clock.HoursPerDay) - Opens;
        double exactly = ChanceOfNone;
        double more = 1 - ChanceOfNone;
        while (more > RareShare * (1 - ChanceOfNone) && exactly > 0)
        {
            UsualMost++;
            exactly *= perDay / UsualMost;
            more -= exactly;
        }
    }

    /// <summary>The mean number of proposals.</summary>
    public double PerDay { get; }

    /// <summary>The chance that there is none.</summary>
    public double ChanceOfNone { get; }

    /// <summary>One over <see cref="PerDay"/>, since dividing is slow.</summary>
    public double DaysBetween { get; }

    /// <summary>A number of proposals that few days with any exceed.</summary>
    public int UsualMost { get; }

    /// <summary>The first arrival.</summary>
    public double Opens { get; }

    /// <summary>The length of the time in which people arrive.</summary>
    public double ArrivalHours { get; }

    /// <summary>The latest departure.</summary>
    public double Closes { get; }

    /// <summary>The mean of a visit's exponential length.</summary>
    public double MeanHours { get; }

    /// <summary>One over <see cref="MeanHours"/>.</summary>
    public double EndsPerHour { get; }

    /// <summary>The cap on a visit's length.</summary>
    public double MostHours { get; }
}
