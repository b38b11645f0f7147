using System.Runtime.CompilerServices;
using Lazaret.Epidemics;
using Lazaret.Randomness;

namespace Lazaret.Mobility;

/// <summary>
/// Finds whom a contaminating visit reaches by shooting at uniform regulars at uniform moments, and keeping the shots that
/// find someone there. That is the same Poisson process as hitting each visitor, without finding out who the visitors are.
/// Volleys wait to be sifted together, since one is too short for the processor to overlap its work.
/// </summary>
internal sealed class Volleys(HabitSieve sieve)
{
    // A visit lasts a day at most and so does its contamination, so waiting volleys span three days at most.
    private const int Days = 4;

    // Sifting takes memory for every waiting shot, and a huge site draws millions.
    private const int MostWaiting = 1 << 17;

    private readonly Salvo?[] salvos = new Salvo?[(byte.MaxValue + 1) * Days];
    private readonly List<Salvo> waiting = [];
    private readonly StructList<Shot> near = new();
    private int shotsWaiting;

    /// <summary>Whether they should land before more are fired.</summary>
    public bool AreMany => shotsWaiting > MostWaiting;

    /// <summary>Shoots at a range of habits, each at the given rate, from one moment to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fire(int site, byte type, (int First, int Count) regulars, double from, double to, double ratePerHour,
        RandomKey key, int source)
    {
        double perHour = ratePerHour * regulars.Count;
        for (int day = Clock.DayOf(from); ; key = key.With(++day))
        {
            // The count is drawn for a slightly longer stretch, and the shots past the end are dropped.
            double end = double.MinNative(to, Clock.StartOf(day + 1));
            int count = PoissonTables.DrawAtLeast(perHour * (end - from), key, out double mean);
            Add(type, day, new Volley(from, mean / perHour, end, key, site, source), regulars, count);
            if ((from = end) >= to)
            {
                return;
            }
        }
    }

    /// <summary>Appends the waiting volleys' hits, except on those whom <paramref name="spared"/> knows as infected.</summary>
    public void Land(HabitDraws draws, StructList<Hit> hits, HealthTable? spared)
    {
        Habits habits = draws.Habits;
        near.Clear();
        foreach (Salvo salvo in waiting)
        {
            Sift(salvo, draws);
            salvo.Volleys.Clear();
            salvo.Probes.Clear();
        }

        waiting.Clear();
        shotsWaiting = 0;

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
                Proposals proposals = draws.ProposalsOf(shot.Habit, day, person, shot.Site);
                while (proposals.MoveNextWithin(day, shot.Time, shot.Time, out double leave))
                {
                    hits.Add() = new Hit(shot.Time, shot.Source, proposals.ToVisit(shot.Habit, day, person, shot.Site, leave),
                        shot.Volley.With(shot.Tag));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(byte type, int day, Volley volley, (int First, int Count) regulars, int count)
    {
        Salvo salvo = salvos[(type * Days) + (day & (Days - 1))] ??= new Salvo(type);
        if (salvo.Volleys.Count == 0)
        {
            salvo.Day = day;
            waiting.Add(salvo);
        }

        shotsWaiting += count;
        while (true)
        {
            salvo.Volleys.Add() = volley;
            salvo.Probes.Add() = new Probe<Shots>(new Shots(new Hash32(volley.Key), regulars.First, regulars.Count),
                count < Shots.Most ? count : Shots.Most, (float)(volley.From - Clock.StartOf(day)), (float)volley.Hours);
            if ((count -= Shots.Most) <= 0)
            {
                return;
            }

            volley = volley with { Key = volley.Key.With(-count) };
        }
    }

    private void Sift(Salvo salvo, HabitDraws draws)
    {
        Mesh mesh = draws.MeshOf(salvo.Type, salvo.Day, width: 0);
        ReadOnlySpan<Probe<Shots>> probes = salvo.Probes.Items;
        ReadOnlySpan<Volley> fired = salvo.Volleys.Items;
        ReadOnlySpan<uint> tags = sieve.Sift(probes, mesh, out ReadOnlySpan<int> probeOf);
        for (int i = 0; i < tags.Length; i++)
        {
            ref readonly Volley volley = ref fired[probeOf[i]];
            uint habit = probes[probeOf[i]].Aim.HabitOf(tags[i]);
            double time = volley.From + (volley.Hours * Hash32.Share(Hash32.Next(tags[i])));
            int fromYesterday = mesh.EarlierHash.Of(habit) <= mesh.HighestEarlier(time - Clock.StartOf(salvo.Day)) ? 1 : 0;
            Prefetch.Line(in draws.Habits.PersonOf((int)habit));
            near.Add() =
                new Shot(time, volley.Key, tags[i], (int)habit, salvo.Day - fromYesterday, salvo.Day, volley.Site, volley.Source);
            near.Count -= time < volley.End ? 0 : 1;
        }
    }

    // The shots of one visit within one day: spread over some hours from a moment on, and dropped from its end on.
    private readonly record struct Volley(double From, double Hours, double End, RandomKey Key, int Site, int Source);

    // A shot that passed the sieve, waiting for the memory that says whom it points at.
    private readonly record struct Shot(
        double Time, RandomKey Volley, uint Tag, int Habit, int FirstDay, int LastDay, int Site, int Source);

    // The volleys at sites of one type on one day, which share a mesh. Each has a probe.
    private sealed class Salvo(int type)
    {
        public int Type => type;

        public int Day { get; set; }

        public StructList<Volley> Volleys { get; } = new();

        public StructList<Probe<Shots>> Probes { get; } = new();
    }
}
