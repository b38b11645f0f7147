using System.Numerics;
using System.Runtime.CompilerServices;
using Lazaret.Epidemics;
using Lazaret.Randomness;

namespace Lazaret.Mobility;

/// <summary>
/// One rollout's visits by the papers' mobility model. None is stored: each is computed from its habit and day
/// when it is asked for, so the cost follows the outbreak and not the size of the town.
/// </summary>
internal sealed class GeneratedVisits : VisitSource
{
    // Above this many shots for each regular, listing the visitors is cheaper than shooting at the absent.
    private const double MostShotsPerRegular = 1;

    private readonly HabitDraws draws;
    private readonly Habits habits;
    private readonly Timetable timetable;
    private readonly HabitSieve sieve;
    private readonly Volleys volleys;
    private readonly StructList<ActiveHabit> active;

    // Earlier proposals that may keep someone from a visit.
    private readonly List<Visit> rivals = [];

    public GeneratedVisits(HabitDraws draws, Workspace workspace)
    {
        (this.draws, habits, timetable) = (draws, draws.Habits, draws.Timetable);
        sieve = workspace.Keep("sieve", () => new HabitSieve());
        volleys = workspace.Keep("volleys", () => new Volleys(sieve));
        active = workspace.StructList<ActiveHabit>("active habits");
    }

    public override int Regulars(int site) => habits.RegularsOf(site).Count;

    public override int GroupOf(in Visit visit) => RegularsAround(visit, Reach.OwnGroup).First;

    public override void Anticipate(int person) => habits.Anticipate(person);

    public override void ProposedBy(int person, int day, List<Visit> visits)
    {
        if (day >= 0)
        {
            Collect(person, day, 0, double.PositiveInfinity, visits);
        }
    }

    // The first pass asks for the memory that the second reads.
    public override void ProposedBy(ReadOnlySpan<Infector> infectors, int day, StructList<Outing> outings)
    {
        Hash32 hash = draws.HashOf(day);
        Agenda[] agendas = timetable.On(day).ByAge;
        active.Clear();
        for (int i = 0; i < infectors.Length; i++)
        {
            ListActive(infectors[i].Person, i, agendas, hash);
        }

        foreach (ref readonly ActiveHabit next in active.Items)
        {
            (int habit, int infector, int age, int slot) = next;
            int site = habits.SiteOf(habit);
            for (var proposals = new Proposals(hash.Of((uint)habit), agendas[age].BySlot[slot]); proposals.MoveNext();)
            {
                ref Outing outing = ref outings.Add();
                outing.Infector = infector;
                outing.Visit =
                    proposals.ToVisit(habit, day, infectors[infector].Person, site, Clock.StartOf(day) + proposals.Leave);
            }
        }
    }

    public override void Covering(int person, double time, List<Visit> visits) => Collect(person, time, time, visits);

    // The papers' equation for arrivals: someone sets out only from home. So go back to a proposal that no other
    // covers, which surely takes place, and follow the person from there.
    public override bool TakesPlace(in Visit visit)
    {
        double since = visit.Arrive;
        while (EarliestCovering(visit.Person, since) is var earlier && earlier < since)
        {
            since = earlier;
        }

        if (since == visit.Arrive)
        {
            return true;
        }

        for (int day = Clock.DayOf(since); day <= Clock.DayOf(visit.Arrive); day++)
        {
            Collect(visit.Person, day, since - timetable.GapHours, Math.BitDecrement(visit.Arrive), rivals);
        }

        rivals.Sort(static (a, b) => a.Arrive.CompareTo(b.Arrive));
        double left = double.NegativeInfinity;
        foreach (Visit rival in rivals)
        {
            left = left > rival.Arrive - timetable.GapHours ? left : rival.Leave;
        }

        return left <= visit.Arrive - timetable.GapHours;
    }

    public override void At(int site, double from, double to, List<Visit> visits) =>
        Among(habits.RegularsOf(site), site, from, to, visits);

    public override void Around(in Visit host, Reach reach, double from, double to, List<Visit> visits) =>
        Among(RegularsAround(host, reach), host.Site, from, to, visits);

    public override void Strike(
        in Visit host, int source, Reach reach, double from, double to, double ratePerHour, RandomKey key, StructList<Hit> hits)
    {
        if (ratePerHour * (to - from) > MostShotsPerRegular)
        {
            base.Strike(host, source, reach, from, to, ratePerHour, key, hits);
            return;
        }

        (int first, int left) = RegularsAround(host, reach);
        while (true)
        {
            (int, int) regulars = (first, Math.Min(left, Shots.MostRegulars));
            volleys.Fire(host.Site, draws.TypeOf(host.Site), regulars, from, to, ratePerHour, key, source);
            if (volleys.AreMany)
            {
                volleys.Land(draws, hits, spared: null);
            }

            if ((left -= Shots.MostRegulars) <= 0)
            {
                return;
            }

            first += Shots.MostRegulars;
            key = key.With((long)first << 32);
        }
    }

    public override void FinishStrikes(StructList<Hit> hits, HealthTable? spared) => volleys.Land(draws, hits, spared);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int Count) RegularsAround(in Visit host, Reach reach)
    {
        (int first, int count) = habits.RegularsOf(host.Site);
        return timetable.Routines[draws.TypeOf(host.Site)].GroupSize is { } most && reach == Reach.OwnGroup
            ? Habits.GroupOf(Proposals.HabitOf(host), first, count, most)
            : (first, count);
    }

    private void Among((int First, int Count) regulars, int site, double from, double to, List<Visit> visits)
    {
        double lastArrival = Math.BitDecrement(to);
        for (int later = Clock.DayOf(Math.Max(0, from)); Clock.StartOf(later - 1) < to; later += 2)
        {
            Mesh mesh = draws.MeshOf(draws.TypeOf(site), later, to - from);
            double hour = from - Clock.StartOf(later);
            var probe = new Probe<Scan>(new Scan(regulars.First), regulars.Count, (float)hour, Spread: 0);
            ReadOnlySpan<uint> likely = sieve.Sift<Scan>([probe], mesh, out _);
            foreach (uint habit in likely)
            {
                Prefetch.Line(in habits.PersonOf((int)habit));
            }

            foreach (uint habit in likely)
            {
                habits.Anticipate(habits.PersonOf((int)habit));
            }

            uint highestEarlier = mesh.HighestEarlier(hour);
            foreach (int habit in likely)
            {
                int person = habits.PersonOf(habit);
                for (int day = mesh.EarlierHash.Of((uint)habit) <= highestEarlier ? later - 1 : later; day <= later; day++)
                {
                    Proposals proposals = draws.ProposalsOf(habit, day, person, site);
                    while (proposals.MoveNextWithin(day, from, lastArrival, out double leave))
                    {
                        visits.Add(proposals.ToVisit(habit, day, person, site, leave));
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ListActive(int person, int infector, Agenda[] agendas, Hash32 hash)
    {
        int age = habits.AgeGroupOf(person);
        float[] chances = agendas[age].Chances;
        ref readonly int own = ref habits.FirstOf(person);
        for (int block = 0; block < chances.Length; block += 64)
        {
            for (ulong slots = sieve.Below(in own, chances, block, hash, factor: 1); slots != 0; slots &= slots - 1)
            {
                int slot = block + BitOperations.TrailingZeroCount(slots), habit = Unsafe.Add(ref Unsafe.AsRef(in own), slot);
                habits.AnticipateSiteOf(habit);
                active.Add() = new ActiveHabit(habit, infector, age, slot);
            }
        }
    }

    // The first arrival among the proposals that would keep someone out or resting at a moment; that moment if there is none.
    private double EarliestCovering(int person, double time)
    {
        rivals.Clear();
        Collect(person, time - timetable.GapHours, Math.BitDecrement(time), rivals);
        foreach (Visit rival in rivals)
        {
            time = double.MinNative(time, rival.Arrive);
        }

        return time;
    }

    // A person's proposals that end after one moment and begin by another, on the day of the latter or the day before.
    private void Collect(int person, double endsAfter, double beginsBy, List<Visit> visits)
    {
        int today = Clock.DayOf(double.MaxNative(0, beginsBy));
        for (int day = Math.Max(0, today - 1); day <= today; day++)
        {
            Collect(person, day, endsAfter, beginsBy, visits);
        }
    }

    private void Collect(int person, int day, double endsAfter, double beginsBy, List<Visit> visits)
    {
        Agenda agenda = timetable.On(day).ByAge[habits.AgeGroupOf(person)];
        ref readonly int own = ref habits.FirstOf(person);
        Hash32 hash = draws.HashOf(day);
        double pastMidnight = endsAfter - Clock.StartOf(day + 1);
        float[] limits = pastMidnight > 0 ? agenda.Means : agenda.Chances;
        float factor = pastMidnight > 0 ? Mesh.AtLeastDecay(pastMidnight * timetable.LeastEndsPerHour) : 1;
        for (int block = 0; block < limits.Length; block += 64)
        {
            for (ulong slots = sieve.Below(in own, limits, block, hash, factor); slots != 0; slots &= slots - 1)
            {
                int slot = block + BitOperations.TrailingZeroCount(slots), habit = Unsafe.Add(ref Unsafe.AsRef(in own), slot);
                var proposals = new Proposals(hash.Of((uint)habit), agenda.BySlot[slot]);
                while (proposals.MoveNextWithin(day, endsAfter, beginsBy, out double leave))
                {
                    visits.Add(proposals.ToVisit(habit, day, person, habits.SiteOf(habit), leave));
                }
            }
        }
    }

    // A habit that may propose a visit on the day in hand.
    private readonly record struct ActiveHabit(int Habit, int Infector, int Age, int Slot);
}
