using System.Runtime.InteropServices;
using Lazaret.Epidemics;
using Lazaret.Mobility;
using Lazaret.Policies;
using Lazaret.Randomness;

namespace Lazaret.SiteWorld;

/// <summary>Finds the people who shared sites with a positive, as far as one way of tracing can see.</summary>
internal sealed class ContactSearch : IContactSearch
{
    private readonly Epidemic epidemic;
    private readonly TracingSettings settings;
    private readonly Town town;
    private readonly SiteLayer layer;
    private readonly bool[] types;
    private readonly double[] adoption;
    private readonly RandomKey adoptionKey, recallKey;
    private readonly List<Visit> own = [], guests = [];
    private readonly Dictionary<int, int> listedAt = [];
    private HashSet<int>? beacons;

    public ContactSearch(Epidemic epidemic, Town town, SiteLayer layer, TracingSettings settings)
    {
        this.epidemic = epidemic;
        this.settings = settings;
        this.town = town;
        this.layer = layer;
        types = town.TypesAmong(settings.SiteTypes, "tracing.site_types");
        adoption = settings.Adoption.ForAges(town.People.AgeGroups, "tracing.adoption", absent: 0);
        adoptionKey = epidemic.Key.With("adopts tracing");
        recallKey = epidemic.Key.With("recalls visit");
    }

    /// <summary>
    /// Whether someone carries the app or, in manual tracing, would give an interview. A higher adoption keeps those of
    /// a lower one.
    /// </summary>
    public bool TakesPart(int person) => adoptionKey.With(person).Uniform < adoption[town.People.AgeGroupOf(person)];

    public void Find(int positive, List<TracedContact> contacts)
    {
        contacts.Clear();
        if (!TakesPart(positive))
        {
            return;
        }

        double since = Math.Max(0, epidemic.Now - (settings.WindowDays * Clock.HoursPerDay));
        own.Clear();
        listedAt.Clear();
        for (int day = Math.Max(0, Clock.DayOf(since) - 1); day <= epidemic.Today; day++)
        {
            layer.VisitsMade(positive, day, own);
        }

        foreach (ref readonly Visit host in CollectionsMarshal.AsSpan(own))
        {
            if (host.Leave > since && types[town.TypeOf(host.Site)] && recallKey.With(host.Id).Uniform < settings.Recall)
            {
                Search(host, since, contacts);
            }
        }

        double leastHours = settings.MinContactMinutes / 60;
        contacts.RemoveAll(contact => contact.Hours < leastHours);
    }

    private void Search(in Visit host, double since, List<TracedContact> contacts)
    {
        double from = Math.Max(host.Arrive, since);
        double to = SeesLingering(host.Site) ? Math.Min(host.Leave + town.Kernel.LingerHours, epidemic.Now) : host.Leave;
        double rate = epidemic.RateScale * town.SiteRate(host.Site);
        guests.Clear();
        layer.Visits.Around(host, Reach.OwnGroup, from, to, guests);
        Span<Visit> seen = CollectionsMarshal.AsSpan(guests);
        int kept = 0;
        foreach (ref readonly Visit guest in seen)
        {
            if (guest.Person != host.Person && (settings.Kind == TracingKind.Manual || TakesPart(guest.Person)))
            {
                epidemic.Health.AnticipateIfHeld(guest.Person);
                seen[kept++] = guest;
            }
        }

        foreach (ref readonly Visit guest in seen[..kept])
        {
            double start = Math.Max(from, guest.Arrive), end = Math.Min(to, layer.Attendance.PresentUntil(guest));
            if (end > start)
            {
                ref int position = ref CollectionsMarshal.GetValueRefOrAddDefault(listedAt, guest.Person, out bool met);
                if (!met)
                {
                    position = contacts.Count;
                    contacts.Add(new TracedContact(guest.Person, 0, 0));
                }

                ref TracedContact contact = ref CollectionsMarshal.AsSpan(contacts)[position];
                double hazard = rate * town.Kernel.Dose(host.Arrive, host.Leave, start, end);
                contact = new TracedContact(guest.Person, contact.Hours + end - start, contact.Hazard + hazard);
            }
        }
    }

    private bool SeesLingering(int site) => settings.Kind switch
    {
        TracingKind.Location => true,
        TracingKind.Beacon => settings.BeaconShare == 1 || (beacons ??= BusiestSites()).Contains(site),
        _ => false,
    };

    private HashSet<int> BusiestSites()
    {
        int count = town.Region.Sites.Count;
        int withBeacon = (int)Math.Round(settings.BeaconShare * count);
        return [.. Enumerable.Range(0, count).OrderByDescending(layer.Visits.Regulars).Take(withBeacon)];
    }
}
