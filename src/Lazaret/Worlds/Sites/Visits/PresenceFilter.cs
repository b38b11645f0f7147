using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Lazaret.Mobility;

/// <summary>
/// Asks whether each of the first <paramref name="Count"/> candidates of a series may be present. A candidate's window
/// begins at <paramref name="FromHour"/> + <paramref name="SpreadHours"/> × a uniform share drawn from its bits, on the
/// clock of the <see cref="PresenceBound"/>.
/// </summary>
internal readonly record struct PresenceQuery<TSeries>(TSeries Series, int Count, float FromHour, float SpreadHours)
    where TSeries : struct, ICandidateSeries;

/// <summary>
/// Drops, eight at a time, most habits that have no visit at a given time. It errs only towards keeping, and scalar
/// code judges what is kept, so results are the same with and without vectors.
/// </summary>
/// <remarks>
/// A <see cref="Epidemics.Workspace"/> owns it, so one thread uses it at a time. Its buffers grow to twice the most
/// candidates of any one call, which are a batch of the <see cref="CandidateSampler"/> or one site's regulars.
/// </remarks>
internal sealed class PresenceFilter
{
    /// <summary>How many habits <see cref="SlotsBelow"/> judges in one call.</summary>
    public const int SlotsPerBlock = 64;

    // The candidates that pass the test by hash, and where each query's end among them.
    private uint[] passedByHash = [];
    private int[] queryEnds = [];

    // The candidates that pass every test, and the position of each one's query.
    private uint[] passed = [];
    private int[] queryOfPassed = [];

    /// <summary>Whether vectors are used. Tests and benchmarks switch them off to compare.</summary>
    public bool UsesVectors { get; set; } = Vector128.IsHardwareAccelerated;

    /// <summary>
    /// As bits, those of a person's habits in the block from slot <paramref name="first"/> on whose hash may be below
    /// <paramref name="factor"/> times their limit. The limits come in whole vectors, and each must have a habit to read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong SlotsBelow(ref readonly int habits, float[] limits, int first, Hash32 day, float factor)
    {
        factor *= 1 + ProposalBounds.ShareMargin;
        int end = Math.Min(limits.Length, first + SlotsPerBlock);
        if (!UsesVectors)
        {
            return SlotsBelowScalar(MemoryMarshal.CreateReadOnlySpan(in habits, end), limits, first, day, factor);
        }

        ulong found = 0;
        Hash32.Wide wide = day.Widen();
        for (nuint i = (nuint)first; i < (nuint)end; i += Lanes.Count)
        {
            Vector256<uint> hashes = wide.OfScrambled(Hash32.Scramble(Vector256.LoadUnsafe(in habits, i).AsUInt32()));
            Vector256<float> limit = Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(limits), i) * factor;
            found |= (ulong)Vector256.LessThanOrEqual(Hash32.Share(hashes), limit).ExtractMostSignificantBits() << (int)i;
        }

        return found;
    }

    /// <summary>
    /// The queries' candidates that may be present, in order, and for each the position of its query. Both are valid until
    /// the next call.
    /// </summary>
    public ReadOnlySpan<uint> Apply<TSeries>(
        ReadOnlySpan<PresenceQuery<TSeries>> queries, in PresenceBound bound, out ReadOnlySpan<int> queryOf)
        where TSeries : struct, ICandidateSeries
    {
        MakeRoom(queries);

        // A float cannot tell when the proposals of a very busy habit end.
        double chanceOfNone = Math.Min(bound.Earlier.ChanceOfNone, bound.Later.ChanceOfNone);
        int kept;
        if (UsesVectors && chanceOfNone > 100 * ProposalBounds.ShareMargin)
        {
            FilterByHash(queries, bound);
            kept = FilterByTime(queries, bound);
        }
        else
        {
            kept = FilterByHashScalar(queries, bound);
        }

        queryOf = queryOfPassed.AsSpan(0, kept);
        return passed.AsSpan(0, kept);
    }

    private static ulong SlotsBelowScalar(ReadOnlySpan<int> habits, float[] limits, int first, Hash32 day, float factor)
    {
        ulong found = 0;
        for (int i = first; i < habits.Length; i++)
        {
            found |= Hash32.Share(day.Of((uint)habits[i])) <= limits[i] * factor ? 1UL << i : 0;
        }

        return found;
    }

    // The vector loops write whole vectors without checking bounds, and rely on this.
    private void MakeRoom<TSeries>(ReadOnlySpan<PresenceQuery<TSeries>> queries)
        where TSeries : struct, ICandidateSeries
    {
        int room = Lanes.Count + queries.Length;
        foreach (ref readonly PresenceQuery<TSeries> query in queries)
        {
            room += query.Count;
        }

        if (room > passedByHash.Length)
        {
            passedByHash = new uint[2 * room];
            queryEnds = new int[2 * room];
            passed = new uint[2 * room];
            queryOfPassed = new int[2 * room];
        }
    }

    private int FilterByHashScalar<TSeries>(ReadOnlySpan<PresenceQuery<TSeries>> queries, in PresenceBound bound)
        where TSeries : struct, ICandidateSeries
    {
        int kept = 0;
        uint highestLater = bound.HighestLater;
        for (int position = 0; position < queries.Length; position++)
        {
            (TSeries series, int count, float fromHour, _) = queries[position];
            uint highestEarlier = bound.HighestEarlier(fromHour);
            for (uint number = 0; number < count; number++)
            {
                uint candidate = series.CandidateAt(number);
                uint habit = series.HabitOf(candidate);
                passed[kept] = candidate;
                queryOfPassed[kept] = position;
                kept += bound.EarlierHash.Of(habit) <= highestEarlier | bound.LaterHash.Of(habit) <= highestLater ? 1 : 0;
            }
        }

        return kept;
    }

    // The first pass keeps habits that propose anything on the later day, or something long on the earlier.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FilterByHash<TSeries>(ReadOnlySpan<PresenceQuery<TSeries>> queries, in PresenceBound bound)
        where TSeries : struct, ICandidateSeries
    {
        ref uint output = ref MemoryMarshal.GetArrayDataReference(passedByHash);
        Hash32.Wide earlierHash = bound.EarlierHash.Widen();
        Hash32.Wide laterHash = bound.LaterHash.Widen();
        var highestLater = Vector256.Create(bound.HighestLater);
        nuint kept = 0;
        for (int position = 0; position < queries.Length; position++)
        {
            TSeries series = queries[position].Series;
            nuint count = (nuint)queries[position].Count;
            var highestEarlier = Vector256.Create(bound.HighestEarlier(queries[position].FromHour));
            for (nuint i = 0; i < count; i += Lanes.Count)
            {
                Vector256<uint> candidates = series.CandidatesFrom(i);
                Vector256<uint> scrambled = Hash32.Scramble(series.HabitOf(candidates));
                Vector256<uint> passes = Lanes.AtMost(earlierHash.OfScrambled(scrambled), highestEarlier)
                    | Lanes.AtMost(laterHash.OfScrambled(scrambled), highestLater);
                uint lanes = passes.ExtractMostSignificantBits() & Lanes.Before(i, count);
                kept = Lanes.Append(candidates, lanes, ref output, kept);
            }

            queryEnds[position] = (int)kept;
        }
    }

    // The second pass keeps, of those, the ones with a proposal that may overlap their window.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int FilterByTime<TSeries>(ReadOnlySpan<PresenceQuery<TSeries>> queries, in PresenceBound bound)
        where TSeries : struct, ICandidateSeries
    {
        ref uint input = ref MemoryMarshal.GetArrayDataReference(passedByHash);
        ref uint output = ref MemoryMarshal.GetArrayDataReference(passed);
        ref int outputQueries = ref MemoryMarshal.GetArrayDataReference(queryOfPassed);
        Hash32.Wide earlierHash = bound.EarlierHash.Widen();
        Hash32.Wide laterHash = bound.LaterHash.Widen();
        var earlier = new ProposalBounds(bound.Earlier, midnight: -24, bound.WindowHours, followed: 1);
        var later = new ProposalBounds(bound.Later, midnight: 0, bound.WindowHours, bound.Later.UsualMost);
        nuint kept = 0;
        nuint start = 0;
        for (int position = 0; position < queries.Length; position++)
        {
            ref readonly PresenceQuery<TSeries> query = ref queries[position];
            nuint end = (nuint)queryEnds[position];
            for (nuint i = start; i < end; i += Lanes.Count)
            {
                Vector256<uint> candidates = Vector256.LoadUnsafe(ref input, i);
                Vector256<uint> scrambled = Hash32.Scramble(query.Series.HabitOf(candidates));
                Vector256<float> shares = Hash32.Share(Hash32.Next(candidates));
                Vector256<float> moments = Vector256.Create(query.FromHour) + (shares * query.SpreadHours);
                Vector256<float> passes = earlier.MayOverlap(earlierHash.OfScrambled(scrambled), moments)
                    | later.MayOverlap(laterHash.OfScrambled(scrambled), moments);
                Vector256.Create(position).StoreUnsafe(ref outputQueries, kept);
                uint lanes = passes.ExtractMostSignificantBits() & Lanes.Before(i, end);
                kept = Lanes.Append(candidates, lanes, ref output, kept);
            }

            start = end;
        }

        return (int)kept;
    }
}
