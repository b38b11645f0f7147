using System.Runtime.CompilerServices;
using Lazaret.Diseases;
using Lazaret.Experiments;

namespace Lazaret.Epidemics;

internal enum Tally
{
    Susceptible,
    Exposed,
    Infectious,
    Hospitalized,
    Recovered,
    Dead,
    Isolated,
    Infected,
    Positive,
    Symptomatic,
    IntensiveCare,
    Admitted,
    Doses,
}

/// <summary>
/// Daily counts, kept as the change that each day brings. A course of disease is booked whole when it is drawn,
/// so most changes of state need no event.
/// </summary>
/// <remarks>It lives in a <see cref="Workspace"/>, on one thread at a time, with a row for each day of the rollout.</remarks>
internal sealed class DailyTally
{
    private const int Columns = (int)Tally.Doses + 1;

    private readonly int[] running = new int[Columns];

    // One more row than days, which takes what happens after the end.
    private int[] changes = [];
    private int days;

    public void Reset(int dayCount)
    {
        days = dayCount;
        if (changes.Length != (days + 1) * Columns)
        {
            changes = new int[(days + 1) * Columns];
        }

        Array.Clear(changes);
        Array.Clear(running);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Tally column, double time, int count = 1) =>
        changes[(Math.Min(Clock.DayOf(time), days) * Columns) + (int)column] += count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(Tally from, Tally to, double time, int count = 1)
    {
        int row = Math.Min(Clock.DayOf(time), days) * Columns;
        changes[row + (int)from] -= count;
        changes[row + (int)to] += count;
    }

    /// <summary>Books a case from its exposure on, for someone who was in the state <paramref name="before"/>.</summary>
    public void Book(in Course course, Tally before, double immuneUntil)
    {
        Add(Tally.Infected, course.Exposure);
        Move(before, Tally.Exposed, course.Exposure);
        Move(Tally.Exposed, Tally.Infectious, course.Infectious);
        if (course.Symptoms < course.LeavesCommunity)
        {
            Add(Tally.Symptomatic, course.Symptoms);
            Add(Tally.Symptomatic, course.LeavesCommunity, -1);
        }

        bool admitted = course.Admission != Course.Never;
        if (admitted)
        {
            Add(Tally.Admitted, course.Admission);
            Move(Tally.Infectious, Tally.Hospitalized, course.Admission);
        }

        if (course.NeedsIntensiveCare)
        {
            Add(Tally.IntensiveCare, course.Admission);
            Add(Tally.IntensiveCare, course.End, -1);
        }

        Move(admitted ? Tally.Hospitalized : Tally.Infectious, course.Dies ? Tally.Dead : Tally.Recovered, course.End);
        Move(Tally.Recovered, Tally.Susceptible, immuneUntil);
    }

    /// <summary>The counts at the end of a day. Call it once for each day, in order.</summary>
    public DailyCounts Close(int day)
    {
        for (int column = 0; column < Columns; column++)
        {
            running[column] += changes[(day * Columns) + column];
        }

        return new DailyCounts
        {
            Susceptible = running[(int)Tally.Susceptible],
            Exposed = running[(int)Tally.Exposed],
            Infectious = running[(int)Tally.Infectious],
            Hospitalized = running[(int)Tally.Hospitalized],
            Recovered = running[(int)Tally.Recovered],
            Dead = running[(int)Tally.Dead],
            Isolated = running[(int)Tally.Isolated],
            CumulativeInfected = running[(int)Tally.Infected],
            CumulativePositive = running[(int)Tally.Positive],
            Symptomatic = running[(int)Tally.Symptomatic],
            IntensiveCare = running[(int)Tally.IntensiveCare],
            CumulativeHospitalized = running[(int)Tally.Admitted],
            CumulativeDoses = running[(int)Tally.Doses],
        };
    }
}
