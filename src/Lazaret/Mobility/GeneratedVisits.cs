using System.Numerics;
using System.Runtime.CompilerServices;
using Lazaret.Epidemics;
using Lazaret.Randomness;

namespace Lazaret.Mobility;

/// <summary>
/// One rollout's visits by the papers' mobility model. None is stored: each is computed from its habit and day
/// when it is asked for, so the cost follows the outbreak and not the size of the town.
/// </summary>
internal sealed class GeneratedVisits(
    byte[] typeOfSite, Habits habits, Timetable timetable, RandomKey key, GeneratedVisits.Buffers buffers)
    : VisitSource
{
    // A visit's id is its habit, day and number among that habit's proposals of the day.
    private const int DayShift = 8, HabitShift = 24;

    // Above this many shots for each regular, listing the visitors is cheaper than shooting at the absent.
    private const double MostShotsPerRegular = 1;

    private readonly HabitSieve sieve = buffers.Sieve;
    private readonly Pile<Shot> near = buffers.Near;
    private readonly Volleys volleys = buffers.Volleys;
    private readonly Pile<ActiveHabit> active = buffers.Active;

    // Earlier proposals under judgement, as a stack.
    private readonly List<Visit> rivals = [];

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
    public override void ProposedBy(ReadOnlySpan<Infector> infectors, int day, Pile<Outing> outings)
    {
        Hash32 hash = HashOf(day);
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
                outing.Visit = VisitOf(proposals, habit, day, infectors[infector].Person, site);
            }
        }
    }

    public override void Covering(int person, double time, List<Visit> visits) => Collect(person, time, time, visits);

    public override bool TakesPlace(in Visit visit)
    {
        // The papers' equation for arrivals: someone sets out only from home. Chains of overlaps are short.
        int first = rivals.Count;
        Collect(visit.Person, visit.Arrive - timetable.GapHours, Math.BitDecrement(visit.Arrive), rivals);
        if (rivals.Count == first)
        {
            return true;
        }

        bool blocked = false;
        for (int i = first; i < rivals.Count && !blocked; i++)
        {
            blocked = TakesPlace(rivals[i]);
        }

        rivals.RemoveRange(first, rivals.Count - first);
        return !blocked;
    }

    public override void At(int site, double from, double to, List<Visit> visits) =>
        Among(habits.RegularsOf(site), site, from, to, visits);

    public override void Around(in Visit host, Reach reach, double from, double to, List<Visit> visits) =>
        Among(RegularsAround(host, reach), host.Site, from, to, visits);

    /// <summary>
    /// Shoots at uniform regulars at uniform moments, and keeps the shots that find someone there. That is the same
    /// Poisson process as hitting each visitor, without finding out who the visitors are.
    /// </summary>
    public override void Strike(
        in Visit host, int source, Reach reach, double from, double to, double ratePerHour, RandomKey key, Pile<Hit> hits)
    {
        if (ratePerHour * (to - from) > MostShotsPerRegular)
        {
            base.Strike(host, source, reach, from, to, ratePerHour, key, hits);
            return;
        }

        (int firstHabit, int regulars) = RegularsAround(host, reach);
        double perHour = ratePerHour * regulars;
        for (int day = Clock.DayOf(from); ; key = key.With(++day))
        {
            // The count is drawn for a slightly longer stretch, and the shots past the end are dropped.
            double end = double.MinNative(to, Clock.StartOf(day + 1));
            int count = PoissonTables.DrawAtLeast(perHour * (end - from), key, out double mean);
            var volley = new Volley(from, mean / perHour, end, key, host.Site, source);
            volleys.Add(typeOfSite[host.Site], day, volley, firstHabit, regulars, count);
            if ((from = end) >= to)
            {
                return;
            }
        }
    }

    public override void FinishStrikes(Pile<Hit> hits, HealthTable? spared)
    {
        near.Clear();
        foreach (Salvo salvo in volleys.Waiting)
        {
            Aim(salvo);
        }

        Span<Shot> shots = near.Items;
        int kept = 0;
        foreach (ref readonly Shot shot in shots)
        {
            int person = habits.PersonOf(shot.Habit), open = spared?.WasEverInfected(person) == true ? 0 : 1;

            // Without branches, which would be mispredicted half the time.
            habits.Anticipate(person * open);
            shots[kept] = shot;
            kept += open;
        }

        foreach (ref readonly Shot shot in shots[..kept])
        {
            int person = habits.PersonOf(shot.Habit);
            for (int day = shot.FirstDay; day <= shot.LastDay; day++)
            {
                Proposals proposals = ProposalsOf(shot.Habit, day, person, shot.Site);
                while (NextWithin(ref proposals, day, shot.Time, shot.Time, out double leave))
                {
                    hits.Add() = new Hit(shot.Time, shot.Source, VisitOf(proposals, shot.Habit, day, person, shot.Site, leave),
                        shot.Volley.With(shot.Tag));
                }
            }
        }

        volleys.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Visit VisitOf(in Proposals proposals, int habit, int day, int person, int site) =>
        VisitOf(proposals, habit, day, person, site, Clock.StartOf(day) + proposals.Leave);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Visit VisitOf(in Proposals proposals, int habit, int day, int person, int site, double leave) => new(
        ((long)habit << HabitShift) | ((long)day << DayShift) | (byte)proposals.Number, person, site,
        Clock.StartOf(day) + proposals.Arrive, leave);

    // Moves on to the next proposal that ends after one moment and begins by another.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool NextWithin(ref Proposals proposals, int day, double endsAfter, double beginsBy, out double leave)
    {
        double midnight = Clock.StartOf(day);
        while (proposals.MoveNext())
        {
            double arrive = midnight + proposals.Arrive;
            if (arrive <= beginsBy && proposals.MayLast(endsAfter - arrive) && (leave = midnight + proposals.Leave) > endsAfter)
            {
                return true;
            }
        }

        leave = 0;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Hash32 HashOf(int day) => new(key.With(day));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Proposals ProposalsOf(int habit, int day, int person, int site) =>
        new(HashOf(day).Of((uint)habit), timetable.On(day).ByAge[habits.AgeGroupOf(person)].ByType[typeOfSite[site]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int Count) RegularsAround(in Visit host, Reach reach)
    {
        (int first, int count) = habits.RegularsOf(host.Site);
        return timetable.Routines[typeOfSite[host.Site]].GroupSize is { } most && reach == Reach.OwnGroup
            ? Habits.GroupOf((int)(host.Id >> HabitShift), first, count, most)
            : (first, count);
    }

    private Mesh MeshOf(int type, int laterDay, double width) => new(
        HashOf(laterDay - 1), timetable.On(laterDay - 1).Busiest[type], HashOf(laterDay), timetable.On(laterDay).Busiest[type], width);

    private void Aim(Salvo salvo)
    {
        Mesh mesh = MeshOf(salvo.Type, salvo.Day, width: 0);
        ReadOnlySpan<Probe<Shots>> probes = salvo.Probes.Items;
        ReadOnlySpan<Volley> fired = salvo.Volleys.Items;
        ReadOnlySpan<uint> tags = sieve.Sift(probes, mesh, out ReadOnlySpan<int> probeOf);
        for (int i = 0; i < tags.Length; i++)
        {
            ref readonly Volley volley = ref fired[probeOf[i]];
            uint habit = probes[probeOf[i]].Aim.HabitOf(tags[i]);
            double time = volley.From + (volley.Hours * Hash32.Share(Hash32.Next(tags[i])));
            int fromYesterday = mesh.EarlierHash.Of(habit) <= mesh.HighestEarlier(time - Clock.StartOf(salvo.Day)) ? 1 : 0;
            Prefetch.Line(in habits.PersonOf((int)habit));
            near.Add() = new Shot(time, volley.Key, tags[i], (int)habit, salvo.Day - fromYesterday, salvo.Day, volley.Site, volley.Source);
            near.Count -= time < volley.End ? 0 : 1;
        }
    }

    private void Among((int First, int Count) regulars, int site, double from, double to, List<Visit> visits)
    {
        double lastArrival = Math.BitDecrement(to);
        for (int later = Clock.DayOf(Math.Max(0, from)); Clock.StartOf(later - 1) < to; later += 2)
        {
            Mesh mesh = MeshOf(typeOfSite[site], later, to - from);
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
                    Proposals proposals = ProposalsOf(habit, day, person, site);
                    while (NextWithin(ref proposals, day, from, lastArrival, out double leave))
                    {
                        visits.Add(VisitOf(proposals, habit, day, person, site, leave));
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
        Hash32 hash = HashOf(day);
        double pastMidnight = endsAfter - Clock.StartOf(day + 1);
        float[] limits = pastMidnight > 0 ? agenda.Means : agenda.Chances;
        float factor = pastMidnight > 0 ? Mesh.AtLeastDecay(pastMidnight * timetable.LeastEndsPerHour) : 1;
        for (int block = 0; block < limits.Length; block += 64)
        {
            for (ulong slots = sieve.Below(in own, limits, block, hash, factor); slots != 0; slots &= slots - 1)
            {
                int slot = block + BitOperations.TrailingZeroCount(slots), habit = Unsafe.Add(ref Unsafe.AsRef(in own), slot);
                var proposals = new Proposals(hash.Of((uint)habit), agenda.BySlot[slot]);
                while (NextWithin(ref proposals, day, endsAfter, beginsBy, out double leave))
                {
                    visits.Add(VisitOf(proposals, habit, day, person, habits.SiteOf(habit), leave));
                }
            }
        }
    }

    /// <summary>A shot that passed the sieve, waiting for the memory that says whom it points at.</summary>
    public readonly record struct Shot(double Time, RandomKey Volley, uint Tag, int Habit, int FirstDay, int LastDay, int Site, int Source);

    /// <summary>A habit that may propose a visit on the day in hand.</summary>
    public readonly record struct ActiveHabit(int Habit, int Infector, int Age, int Slot);

    /// <summary>Scratch memory that one rollout hands on to the next.</summary>
    public sealed class Buffers
    {
        public HabitSieve Sieve { get; } = new();

        public Volleys Volleys { get; } = new();

        public Pile<Shot> Near { get; } = new();

        public Pile<ActiveHabit> Active { get; } = new();
    }
}
