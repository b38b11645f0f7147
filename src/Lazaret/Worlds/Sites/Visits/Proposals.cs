using System.Runtime.CompilerServices;
using Lazaret.Epidemics;

namespace Lazaret.Mobility;

/// <summary>The visits that one habit proposes on one day, as a pure function of its hash.</summary>
/// <remarks>
/// Take the points E₁ &lt; E₂ &lt; … of a Poisson process of rate 1. Those below the day's mean λ are the proposals, so their
/// number is Poisson; each E / λ is uniform, so ln(λ / E) is an exponential length. The hash itself gives E₁, the
/// longest visit. One comparison of the hash therefore tells both that there is no visit and, for yesterday's
/// hash, that none is long enough to reach into today.
/// </remarks>
internal struct Proposals(uint hash, Rhythm rhythm)
{
    // A visit's id is its habit, day and number among that habit's proposals of the day.
    private const int DayShift = 8, HabitShift = 24;

    // The draw that places the next point.
    private uint next = hash;

    // The present proposal's draw for its arrival.
    private uint arrival;

    // e^(−E) of the present point, which is a product of uniform draws.
    private double product = 1;

    /// <summary>The present proposal's number, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Hours from midnight to the arrival.</summary>
    public readonly double Arrive => rhythm.Opens + (rhythm.ArrivalHours * Hash32.Share(arrival));

    /// <summary>Hours from that midnight to the departure.</summary>
    public readonly double Leave
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            double point = -Logarithm.Of(product);
            double hours = -rhythm.MeanHours * Logarithm.Of(point * rhythm.DaysBetween);
            return double.MinNative(rhythm.Closes, Arrive + double.MinNative(rhythm.MostHours, hours));
        }
    }

    public static int HabitOf(in Visit visit) => (int)(visit.Id >> HabitShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        product *= 1 - Hash32.Share(next);
        arrival = Hash32.Next(next);
        next = Hash32.Next(arrival);
        Number++;
        return product > rhythm.ChanceOfNone;
    }

    /// <summary>Moves to the next proposal that ends after one moment and begins by another, in hours since the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNextWithin(int day, double endsAfter, double beginsBy, out double leave)
    {
        double midnight = Clock.StartOf(day);
        while (MoveNext())
        {
            double arrive = midnight + Arrive;
            if (arrive <= beginsBy && MayLast(endsAfter - arrive) && (leave = midnight + Leave) > endsAfter)
            {
                return true;
            }
        }

        leave = 0;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Visit ToVisit(int habit, int day, int person, int site, double leave)
    {
        long id = ((long)habit << HabitShift) | ((long)day << DayShift) | (byte)Number;
        return new Visit(id, person, site, Clock.StartOf(day) + Arrive, leave);
    }

    // False if the visit is surely shorter than this, which spares most proposals the logarithms of their departure.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool MayLast(double hours)
    {
        // It lasts if E·eˣ ≤ λ, with x the length in means; and E ≥ 1 − e^(−E), and eˣ ≥ (1 + x/8)⁸.
        double growth = 1 + (double.MaxNative(0, hours) * rhythm.EndsPerHour * 0.125);
        growth *= growth;
        growth *= growth;
        return (1 - product) * growth * growth <= rhythm.PerDay;
    }
}
