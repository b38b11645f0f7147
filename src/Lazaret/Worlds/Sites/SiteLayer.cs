using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lazaret.Epidemics;
using Lazaret.Mobility;
using Lazaret.Randomness;

namespace Lazaret.SiteWorld;

/// <summary>
/// Exposure at sites and at home in one rollout. Exposures are proposed at the kernel's plateau and kept with the
/// share of it that holds at their moment, which is the papers' thinning with a cheaper envelope.
/// </summary>
internal sealed class SiteLayer : ContactLayer
{
    // A visit lasts a day at most and so does its contamination, so exposures lie at most two days after today.
    private const int DaysAhead = 4;

    // Enough infectors for the memory behind their visits and hits to arrive, and few enough for it to stay in the cache.
    private const int InfectorsPerBatch = 128;

    private readonly Epidemic epidemic;
    private readonly Town town;
    private readonly RandomKey siteKey, householdKey;
    private readonly List<Visit> planned;
    private readonly StructList<Infector> batch;
    private readonly StructList<Outing> outings;
    private readonly StructList<Hit> hits;

    // The two visits behind each queued exposure, by the day of the exposure.
    private readonly List<(Visit Host, Visit Guest)>[] meetings;
    private DailyContacts? dailyContacts;

    public SiteLayer(Epidemic epidemic, Town town, VisitSource visits)
    {
        (this.epidemic, this.town, Visits) = (epidemic, town, visits);
        Attendance = new Attendance(epidemic, town, visits);
        (siteKey, householdKey) = (epidemic.Key.With("site exposure"), epidemic.Key.With("household exposure"));
        planned = epidemic.Workspace.List<Visit>("planned");
        (batch, outings, hits) = (epidemic.Workspace.StructList<Infector>("batch"), epidemic.Workspace.StructList<Outing>("outings"),
            epidemic.Workspace.StructList<Hit>("hits"));
        meetings = epidemic.Workspace.Keep<List<(Visit, Visit)>[]>("meetings", () => [[], [], [], []]);
        Array.ForEach(meetings, day => day.Clear());
    }

    public VisitSource Visits { get; }

    public Attendance Attendance { get; }

    public override bool IsolationIsComplete => true;

    /// <summary>
    /// Appends a person's visits that began on a day and really happened, in no order, cut to the time spent so far.
    /// </summary>
    public void VisitsMade(int person, int day, List<Visit> visits)
    {
        int first = visits.Count;
        Visits.ProposedBy(person, day, visits);
        Attendance.KeepMade(visits, first);
    }

    public override void OnStart() => town.Habits?.Choose();

    public override void OnMidnight(int day) => meetings[(day + DaysAhead - 1) % DaysAhead].Clear();

    public override bool Transmit(in Infector infector)
    {
        double midnight = Clock.StartOf(epidemic.Today);
        if (epidemic.Health.MayBeHeld(infector.Person)
            && epidemic.Health[infector.Person].ConfinedUntil >= midnight + Clock.HoursPerDay)
        {
            return false;
        }

        Visits.Anticipate(infector.Person);
        town.People.AnticipateHousehold(infector.Person);
        batch.Add() = infector;
        if (batch.Count == InfectorsPerBatch)
        {
            Flush();
        }

        return true;
    }

    public override void Flush()
    {
        Span<Infector> infectors = batch.Items;
        Visits.ProposedBy(infectors, epidemic.Today, outings);
        for (int i = 0; i < infectors.Length; i++)
        {
            ExposeHousehold(infectors[i]);
            if (infectors[i].From >= Clock.StartOf(epidemic.Today))
            {
                AddVisitsFromYesterday(infectors[i], i);
            }
        }

        Span<Outing> hosts = outings.Items;
        for (int i = 0; i < hosts.Length; i++)
        {
            Contaminate(infectors[hosts[i].Infector], hosts[i].Visit, i);
        }

        Visits.FinishStrikes(hits, epidemic.Protection.InfectionIsFinal ? epidemic.Health : null);
        foreach (ref readonly Hit hit in hits.Items)
        {
            Propose(hit, hosts[hit.Source].Visit, infectors[hosts[hit.Source].Infector]);
        }

        batch.Clear();
        outings.Clear();
        hits.Clear();
    }

    public override void Anticipate(in Event exposure)
    {
        if (exposure.Place == Place.Household)
        {
            Visits.Anticipate(exposure.Person);
            Visits.Anticipate(epidemic.Cases[exposure.Subject].Person);
        }
        else
        {
            Prefetch.TwoLines(in CollectionsMarshal.AsSpan(meetings[epidemic.Today % DaysAhead])[exposure.Detail]);
        }
    }

    public override bool Confirm(ref Exposure exposure)
    {
        ref readonly Case source = ref epidemic.Cases[exposure.Infector];
        if (exposure.Place == Place.Household)
        {
            return Attendance.MixesAtHome(source.Person) && Attendance.MixesAtHome(exposure.Person);
        }

        (Visit host, Visit guest) = meetings[epidemic.Today % DaysAhead][exposure.Detail];
        double now = epidemic.Now, arrive = Math.Max(host.Arrive, source.Course.Infectious);
        double factor =
            Attendance.TransmissionFactor(host, epidemic.Today) * Attendance.TransmissionFactor(guest, epidemic.Today);
        exposure.VisitStart = host.Arrive;
        return KernelDraw(exposure.Key)
            < factor * town.Kernel.ShareOfPlateau(now, arrive, Attendance.PresentUntil(host, takesPlace: true))
            && Attendance.PresentUntil(guest, takesPlace: true) > now;
    }

    public override void ContactsOn(int day, List<PairContact> contacts) =>
        (dailyContacts ??= new DailyContacts(epidemic, town, this)).List(day, contacts);

    private static double KernelDraw(RandomKey key) => key.With(0).Uniform;

    // Someone may become infectious during a visit that began the day before.
    private void AddVisitsFromYesterday(in Infector infector, int position)
    {
        planned.Clear();
        Visits.Covering(infector.Person, infector.From, planned);
        foreach (Visit visit in planned)
        {
            if (visit.Arrive < Clock.StartOf(epidemic.Today))
            {
                outings.Add() = new Outing { Visit = visit, Infector = position };
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Contaminate(in Infector infector, in Visit host, int outing)
    {
        if (host.Leave <= infector.From || host.Arrive >= infector.Until || Attendance.IsSkipped(host))
        {
            return;
        }

        double from = double.MaxNative(host.Arrive, infector.From);
        double to = double.MinNative(host.Leave + town.Kernel.LingerHours, infector.Until);
        double rate = infector.Ceiling * town.Kernel.Plateau * town.SiteRate(host.Site), between = town.BetweenGroups(host.Site);
        RandomKey key = siteKey.With(host.Id);
        Visits.Strike(host, outing, Reach.OwnGroup, from, to, rate * (1 - between), key, hits);
        if (between > 0)
        {
            Visits.Strike(host, outing, Reach.WholeSite, from, to, rate * between, key.With(0), hits);
        }
    }

    // What cannot change any more is settled here.
    private void Propose(in Hit hit, in Visit host, in Infector infector)
    {
        List<(Visit, Visit)> thatDay = meetings[Clock.DayOf(hit.Time) % DaysAhead];
        if (hit.Guest.Person != host.Person
            && epidemic.Protection.LeftByInfection(hit.Guest.Person, infector.Variant, hit.Time) > 0
            && KernelDraw(hit.Key) < town.Kernel.ShareOfPlateau(hit.Time, Math.Max(host.Arrive, infector.From), host.Leave)
            && Visits.TakesPlace(host) && Visits.TakesPlace(hit.Guest)
            && epidemic.Propose(new Exposure(hit.Time, hit.Guest.Person, infector.Case, host.Site, thatDay.Count, hit.Key)))
        {
            thatDay.Add((host, hit.Guest));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ExposeHousehold(in Infector infector)
    {
        double from = double.MaxNative(Clock.StartOf(epidemic.Today), infector.From);
        double hours = double.MinNative(Clock.StartOf(epidemic.Today + 1), infector.Until) - from;
        ReadOnlySpan<int> members = town.People.HouseholdOf(infector.Person);
        int person = infector.Person, housemates = Math.Max(0, members.Length - 1);
        RandomStream random = householdKey.With(((long)person << 16) | (uint)epidemic.Today).Stream();
        for (int left = random.Poisson(infector.Ceiling * town.Kernel.Plateau * town.HouseholdRate * hours * housemates);
            left > 0; left--)
        {
            // The last member stands in for the infector, who is not a target.
            int drawn = members[random.Below(housemates)], target = drawn == person ? members[^1] : drawn;
            double time = from + (hours * random.Uniform());
            epidemic.Propose(new Exposure(time, target, infector.Case, Place.Household, 0, new RandomKey(random.NextBits())));
        }
    }
}
