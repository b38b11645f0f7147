using System.Runtime.CompilerServices;
using Lazaret.Epidemics;
using Lazaret.Randomness;

namespace Lazaret.Mobility;

/// <summary>
/// Samples exposures at a site by thinning. It draws candidates, each a uniform regular at a uniform moment, as if every
/// regular were there all the time, and keeps those who are. That is the same Poisson process as drawing for each visitor,
/// without finding out who the visitors are. Candidates are filtered in batches, since one visit has too few for the
/// processor to overlap their work.
/// </summary>
/// <remarks>
/// A <see cref="Workspace"/> owns it, so one thread uses it at a time. Its buffers keep their capacity between rollouts.
/// They stay small as long as the caller resolves whenever <see cref="IsFull"/>.
/// </remarks>
internal sealed class CandidateSampler(PresenceFilter filter)
{
    // A visit lasts a day at most and so does its contamination, so pending candidates span three days at most.
    // This is the next power of two.
    private const int Days = 4;

    // Filtering takes memory for every pending candidate, and a huge site draws millions.
    private const int MostPending = 1 << 17;

    // By site type, and by day modulo Days.
    private readonly Batch?[] batches = new Batch?[(byte.MaxValue + 1) * Days];
    private readonly List<Batch> pendingBatches = [];
    private readonly StructList<Candidate> shortlist = new();
    private int pendingCandidates;

    /// <summary>Whether <see cref="Resolve"/> is due before more are drawn.</summary>
    public bool IsFull => pendingCandidates > MostPending;

    /// <summary>
    /// Draws candidates among a range of regulars, at the given rate for each, from one moment to another. They are pending
    /// until <see cref="Resolve"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Draw(
        int site,
        byte siteType,
        (int First, int Count) regulars,
        double from,
        double to,
        double ratePerHour,
        RandomKey key,
        int sourceIndex)
    {
        double perHour = ratePerHour * regulars.Count;
        for (int day = Clock.DayOf(from); ; key = key.With(++day))
        {
            // The count is drawn for a slightly longer interval, and the candidates past the end are dropped.
            double end = double.MinNative(to, Clock.StartOf(day + 1));
            int count = PoissonTables.DrawAtLeast(perHour * (end - from), key, out double drawnMean);
            Add(siteType, day, new Interval(from, drawnMean / perHour, end, key, site, sourceIndex), regulars, count);
            if (end >= to)
            {
                return;
            }

            from = end;
        }
    }

    /// <summary>
    /// Appends an exposure for each visit that covers a pending candidate. It leaves out those whom
    /// <paramref name="skipInfected"/> knows to have been infected.
    /// </summary>
    public void Resolve(HabitDraws draws, StructList<CandidateExposure> exposures, HealthTable? skipInfected)
    {
        Habits habits = draws.Habits;
        shortlist.Clear();
        foreach (Batch batch in pendingBatches)
        {
            Shortlist(batch, draws);
            batch.Intervals.Clear();
            batch.Queries.Clear();
        }

        pendingBatches.Clear();
        pendingCandidates = 0;

        // The infected are dropped without a branch, which would be mispredicted half the time.
        Span<Candidate> candidates = shortlist.Items;
        int kept = 0;
        foreach (ref readonly Candidate candidate in candidates)
        {
            int person = habits.PersonOf(candidate.Habit);
            int keep = skipInfected?.WasEverInfected(person) == true ? 0 : 1;
            habits.Anticipate(person * keep);
            candidates[kept] = candidate;
            kept += keep;
        }

        // The exact test of presence.
        foreach (ref readonly Candidate candidate in candidates[..kept])
        {
            int person = habits.PersonOf(candidate.Habit);
            for (int day = candidate.FirstDay; day <= candidate.LastDay; day++)
            {
                Proposals proposals = draws.ProposalsOf(candidate.Habit, day, person, candidate.Site);
                while (proposals.MoveNextWithin(day, candidate.Time, candidate.Time, out double leave))
                {
                    exposures.Add() = new CandidateExposure(
                        candidate.Time,
                        candidate.SourceIndex,
                        proposals.ToVisit(candidate.Habit, day, person, candidate.Site, leave),
                        candidate.IntervalKey.With(candidate.Bits));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(byte siteType, int day, Interval interval, (int First, int Count) regulars, int count)
    {
        Batch batch = batches[(siteType * Days) + (day & (Days - 1))] ??= new Batch(siteType);
        if (batch.Intervals.Count == 0)
        {
            batch.Day = day;
            pendingBatches.Add(batch);
        }

        pendingCandidates += count;

        // More candidates than one series holds become several series, each with a key of its own.
        while (true)
        {
            batch.Intervals.Add() = interval;
            batch.Queries.Add() = new PresenceQuery<RandomRegulars>(
                new RandomRegulars(new Hash32(interval.Key), regulars.First, regulars.Count),
                Count: count < RandomRegulars.MostCandidates ? count : RandomRegulars.MostCandidates,
                FromHour: (float)(interval.From - Clock.StartOf(day)),
                SpreadHours: (float)interval.Hours);
            count -= RandomRegulars.MostCandidates;
            if (count <= 0)
            {
                return;
            }

            interval = interval with { Key = interval.Key.With(-count) };
        }
    }

    // Adds to the shortlist those of a batch's candidates that the presence bound cannot rule out.
    private void Shortlist(Batch batch, HabitDraws draws)
    {
        PresenceBound bound = draws.BoundOf(batch.SiteType, batch.Day, windowHours: 0);
        ReadOnlySpan<PresenceQuery<RandomRegulars>> queries = batch.Queries.Items;
        ReadOnlySpan<Interval> intervals = batch.Intervals.Items;
        ReadOnlySpan<uint> passed = filter.Apply(queries, bound, out ReadOnlySpan<int> queryOf);
        for (int i = 0; i < passed.Length; i++)
        {
            ref readonly Interval interval = ref intervals[queryOf[i]];
            uint habit = queries[queryOf[i]].Series.HabitOf(passed[i]);
            double time = interval.From + (interval.Hours * Hash32.Share(Hash32.Next(passed[i])));
            double hour = time - Clock.StartOf(batch.Day);
            int daysBack = bound.EarlierHash.Of(habit) <= bound.HighestEarlier(hour) ? 1 : 0;
            Prefetch.Line(in draws.Habits.PersonOf((int)habit));
            shortlist.Add() = new Candidate(
                time,
                interval.Key,
                Bits: passed[i],
                (int)habit,
                FirstDay: batch.Day - daysBack,
                LastDay: batch.Day,
                interval.Site,
                interval.SourceIndex);

            // One past the interval's end is taken back, without a branch.
            shortlist.Count -= time < interval.End ? 0 : 1;
        }
    }

    // The part of one visit's contamination that falls on one day. Its candidates are spread over Hours from From on,
    // and dropped from End on.
    private readonly record struct Interval(double From, double Hours, double End, RandomKey Key, int Site, int SourceIndex);

    // A candidate that passed the filter, waiting for the memory that says whose habit it is. A visit that covers it
    // would have been proposed from FirstDay to LastDay.
    private readonly record struct Candidate(
        double Time, RandomKey IntervalKey, uint Bits, int Habit, int FirstDay, int LastDay, int Site, int SourceIndex);

    // The intervals at sites of one type on one day, which share a presence bound. Each has its query at the same position.
    private sealed class Batch(int siteType)
    {
        public int SiteType => siteType;

        public int Day { get; set; }

        public StructList<Interval> Intervals { get; } = new();

        public StructList<PresenceQuery<RandomRegulars>> Queries { get; } = new();
    }
}
