using System.Runtime.InteropServices;
using Lazaret.Epidemics;
using Lazaret.Mobility;
using Lazaret.Policies;

namespace Lazaret.SiteWorld;

/// <summary>
/// Enforces caps on occupancy. Whether someone is let in depends on everyone before them, so a site's arrivals are
/// replayed in order, but only for sites that the epidemic asks about and only as far as it asks. A visitor's place
/// stays taken until their planned departure.
/// </summary>
internal sealed class Doors(Epidemic epidemic, Town town, VisitSource source, Attendance attendance)
{
    private readonly VisitRule[] caps = [.. town.Rules.Where(rule => rule.Effect.MostPeople is not null)];
    private readonly Dictionary<int, Door> doors = [];

    /// <summary>Whether a visit that has begun by now found its site full.</summary>
    public bool TurnAway(in Visit visit)
    {
        if (MostPeople(visit) == double.PositiveInfinity)
        {
            return false;
        }

        ref Door? door = ref CollectionsMarshal.GetValueRefOrAddDefault(doors, visit.Site, out _);

        // Visitors from the day before the first cap may still be inside.
        door ??= new Door
        {
            Day = Enumerable.Range(0, epidemic.Today + 1)
                .First(day => caps.Any(cap => epidemic.Measures.IsInForce(cap.Number, day)))
                - 2,
        };
        Replay(door, visit.Site, visit.Arrive);
        return door.Refused.BinarySearch((visit.Arrive, visit.Id)) >= 0;
    }

    private double MostPeople(in Visit visit)
    {
        double most = double.PositiveInfinity;
        foreach (VisitRule cap in caps)
        {
            most = cap.Binds(visit, Clock.DayOf(visit.Arrive), epidemic)
                ? Math.Min(most, cap.Effect.MostPeople![town.TypeOf(visit.Site)])
                : most;
        }

        return most;
    }

    private void Replay(Door door, int site, double until)
    {
        while (door.Next < door.Arrivals.Count ? door.Arrivals[door.Next].Arrive <= until : Clock.StartOf(door.Day + 1) <= until)
        {
            if (door.Next == door.Arrivals.Count)
            {
                ListNextDay(door, site);
                continue;
            }

            Visit visit = door.Arrivals[door.Next++];
            while (door.Inside.TryPeek(out _, out double leave) && leave <= visit.Arrive)
            {
                door.Inside.Dequeue();
            }

            if (door.Inside.Count + 1 > MostPeople(visit))
            {
                door.Refused.Add((visit.Arrive, visit.Id));
            }
            else if (attendance.SetsOut(visit))
            {
                door.Inside.Enqueue(0, visit.Leave);
            }
        }
    }

    private void ListNextDay(Door door, int site)
    {
        double midnight = Clock.StartOf(++door.Day);
        door.Arrivals.Clear();
        door.Next = 0;
        source.At(site, midnight, midnight + Clock.HoursPerDay, door.Arrivals);
        door.Arrivals.RemoveAll(visit => visit.Arrive < midnight);
        door.Arrivals.Sort((a, b) => (a.Arrive, a.Id).CompareTo((b.Arrive, b.Id)));
    }

    private sealed class Door
    {
        /// <summary>The day whose arrivals are listed.</summary>
        public int Day { get; set; }

        public List<Visit> Arrivals { get; } = [];

        public int Next { get; set; }

        /// <summary>Those inside, by their departure.</summary>
        public PriorityQueue<byte, double> Inside { get; } = new();

        /// <summary>Everyone turned away so far, in order.</summary>
        public List<(double Arrive, long Id)> Refused { get; } = [];
    }
}
